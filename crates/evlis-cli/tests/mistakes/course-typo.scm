#lang cs61a
(define (square x) (* x x))
(sqaure 3)
