#lang racket/base
;; Keyword arguments

(define (greet name #:with [word "Hello"])
  (format "~a, ~a!" word name))

(greet "Ada")
; expect "Hello, Ada!"

(greet "Alan" #:with "Welcome")
; expect "Welcome, Alan!"
