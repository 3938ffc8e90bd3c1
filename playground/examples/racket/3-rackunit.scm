#lang racket
;; Tests with RackUnit

(require rackunit)

(define (palindrome? text)
  (define letters (string->list text))
  (equal? letters (reverse letters)))

(check-true (palindrome? "level"))
(check-false (palindrome? "lever"))
(check-equal? (filter palindrome? '("noon" "night"))
              '("noon"))
