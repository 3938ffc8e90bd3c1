#lang racket/base
(require rackunit)

(define again #f)
(define seen '())
(define (note! value) (set! seen (cons value seen)))

(note! (let/cc k (set! again k) 'first))
(note! 'between)
(note! (list 'abandoned (again 'second)))
(again 'third)

(check-equal? (reverse seen) '(first between second third))
