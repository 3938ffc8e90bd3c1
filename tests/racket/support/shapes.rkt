#lang racket/base
(require racket/contract racket/list "counter.rkt")
(provide (struct-out circle)
         (rename-out [hidden shown])
         (prefix-out my- (combine-out unit))
         (all-from-out racket/list)
         (contract-out [area (-> circle? real?)] [rename area size (-> circle? any)]))

(struct circle (radius) #:transparent #:mutable)
(define (area shape) (* 3 (circle-radius shape) (circle-radius shape)))
(define hidden 'hidden)
(define unit (circle 1))
(count!)

(module+ test (error "the tests of a required module do not run"))
