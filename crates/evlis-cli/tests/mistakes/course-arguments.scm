#lang csc4101
(define (area width height) (* width height))
(area 3)
