#lang wyas
(define (f n)
  (define (g x) (* x n))
  (define k (g 2))
  (let* ((a k) (b (+ a 1))) (if (< a b) (cons a '()) 0)))
(f 2)
(let (x 1 y 2) (+ x y))
(letrec ((f (lambda (n) (if (< n 1) 0 (f (- n 1)))))) (f 1))
(case (+ 1 1) ((1) 'a) ((2) 'b))
