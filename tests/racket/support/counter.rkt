#| A block comment may come
   before the language. |#
#lang racket/base
(provide (except-out (all-defined-out) step))

(define total 0)
(define step 1)
(define (count!) (set! total (+ total step)))
(define-syntax-rule (with-step) step)
