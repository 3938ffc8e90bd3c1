#lang sicp
(let ((n (amb 1 2 3)))
  (if (odd? n) (amb))
  n)  ; expect 2

(define (require holds) (if (not holds) (amb)))
(let* ((a (amb 1 2 3)) (b (amb 1 2 3))) (require (= (+ a b) 5)) (list a b))  ; expect (2 3)

(#%require (only racket/base add1))
(#%require rackunit)
(check-equal? (add1 1) 2)
(display "ok")  ; expect ok

(#%require (prefix racket: racket/list) (rename racket/base say printf)
           (all-except racket/bool true))
(say "~a" (racket:range 2))  ; expect (0 1)
