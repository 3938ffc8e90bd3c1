#lang racket
;; Structures and for loops

(struct point (x y) #:transparent)

(define (on-circle? p radius)
  (= (+ (sqr (point-x p)) (sqr (point-y p)))
     (sqr radius)))

(for*/list ([x (in-range 1 5)]
            [y (in-range 1 5)]
            #:when (on-circle? (point x y) 5))
  (point x y))
; expect (list (point 3 4) (point 4 3))
