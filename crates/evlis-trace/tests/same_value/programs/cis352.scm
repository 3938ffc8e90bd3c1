#lang cis352
(let ((twice (lambda (f) (lambda (x) (f (f x))))) (l '(1 2)))
  (if (empty? l) 0 ((twice (lambda (n) (add1 n))) (car l))))
