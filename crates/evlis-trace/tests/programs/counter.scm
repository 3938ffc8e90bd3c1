#lang cis352
(let ([from (lambda (n) (lambda () (begin (set! n (add1 n)) n)))])
  (let ([tick (from 5)])
    (cons (tick) (tick))))
