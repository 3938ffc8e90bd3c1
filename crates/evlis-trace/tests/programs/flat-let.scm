#lang wyas
(define (area r)
  (define (square x) (* x x))
  (let (pi 3 s (square r)) (* pi s)))
(area (cadr '(1 2)))
