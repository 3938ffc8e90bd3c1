#lang csc4101
(define (twice f x)
  (define once (f x))
  (f once))
(define (car x) (b* x x))
(display (twice car (+ 1 2)))
