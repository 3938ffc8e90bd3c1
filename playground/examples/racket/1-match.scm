#lang racket
;; An interpreter with match

(define (calculate expression env)
  (match expression
    [(? number?) expression]
    [(? symbol?) (hash-ref env expression)]
    [`(+ ,a ,b)
     (+ (calculate a env) (calculate b env))]
    [`(with ,name ,value ,body)
     (define known (calculate value env))
     (calculate body (hash-set env name known))]))

(calculate '(with x (+ 1 2) (+ x x)) (hash))
; expect 6
