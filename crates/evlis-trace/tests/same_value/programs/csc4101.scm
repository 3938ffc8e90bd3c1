#lang csc4101
(define (f n)
  (define (g x) (* x n))
  (define k (g 2))
  (cond ((= n 0) 0) (else (let ((m (- n 1))) (+ k (f m))))))
(f 1)
(map (lambda (x) (+ x 1)) '(1 2))
