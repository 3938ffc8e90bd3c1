#lang racket/base

;; A definition wins over any import, even one that comes after it.
(define (first items) 'mine)
(define (length items) 'mine)

(require rackunit
         "support/shapes.rkt"
         (prefix-in counter: "support/../support/counter.rkt")
         (only-in racket/string string-join [string-trim trim])
         (rename-in racket/math [sqr square])
         (except-in racket/match match*)
         (only-in srfi/1 fold))

(check-equal? (list (first '()) (length '()) (second '(1 2))) '(mine mine 2))
(check-equal? (list shown (area my-unit) (size (circle 2))) '(hidden 3 12))
(check-exn #rx"^area: contract violation" (λ () (area 1)))
(check-equal? (match (circle 1) [(circle r) r]) 1)
(check-equal? (list (trim (string-join '(" a" "b"))) (square 3) (fold + 0 '(1))) '("a b" 9 1))

;; A module runs once, and its importers share its variables.
(check-equal? (begin (counter:count!) counter:total) 2)
(check-equal? (counter:with-step) 1)

(module inner racket
  (provide/contract [half (-> even? integer?)])
  (define (half n) (/ n 2)))
(require 'inner (prefix-in again: (submod "." inner)))
(check-equal? (half (again:half 8)) 2)
(check-equal? (let () (local-require racket/bool) true) #t)

(module* main #f (error "`main` does not run under `evlis test`"))

(module+ test
  (define shown 'shadowed)
  (check-equal? last-of-all 'last))

(define last-of-all 'last)

(module+ test
  (require racket/sandbox)
  (check-equal? shown 'shadowed)
  (define evaluate (make-module-evaluator '(module m racket/base (define x 1) (display "unseen"))))
  (check-equal? (list (evaluate '(+ x 1)) ((make-evaluator 'racket '(define x 5)) 'x)) '(2 5)))

;; Two files may use one name for their submodules.
(module origin racket/base (provide origin) (define origin 'here))
(require (prefix-in support: (submod "support/inner.rkt" origin)) 'origin)
(check-equal? (list origin support:origin) '(here support))
