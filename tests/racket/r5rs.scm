#lang r5rs
(define Items (list 'A 2))
(set-car! (cdr ITEMS) 'b)
items
(display items)  ; expect (a b)
(#%require (only racket/base error))
(error "stop")  ; expect error: stop
