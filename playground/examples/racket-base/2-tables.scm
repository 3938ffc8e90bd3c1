#lang racket/base
;; Counting with a hash table

(define (tally words)
  (for/fold ([counts (hash)]) ([word words])
    (hash-update counts word add1 0)))

(hash-ref (tally '(to be or not to be)) 'be)
; expect 2
