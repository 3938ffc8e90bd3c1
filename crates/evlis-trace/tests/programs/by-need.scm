#lang scheme--
(def double (lambda (n) (+ n n))
  (def relay (lambda (m) (double m))
    (relay (* 2 3))))
