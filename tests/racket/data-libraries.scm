;; Racket's collections can be imported from R7RS, and work at sizes that fill their tries.
(import (except (scheme base) equal?) (racket data equality) (racket data boxes)
        (racket data hashes) (racket data sets) (prefix (racket data lists) racket:)
        (scheme case-lambda) (racket data functions))

(define keys (racket:range -300 300))
(define squares (racket:foldl (lambda (n table) (hash-set table n (* n n))) (hash) keys))
(list (hash-count squares) (hash-ref squares -17) (hash-ref squares 300 'no)) ; expect (600 289 no)
(hash-count (racket:foldl (lambda (n table) (hash-remove table n)) squares keys)) ; expect 0
(equal? squares (make-immutable-hash (reverse (hash->list squares)))) ; expect #t
(set-count (list->set (racket:cartesian-product (racket:range 20) '(a "b" 1.5)))) ; expect 60
(hash-ref (make-hash (list (cons (list (box 1)) 'found))) (list (box 1))) ; expect found

(define (ring . items)
  (let* ((end (mcons (car items) '())) (start (racket:foldl mcons end (cdr items))))
    (set-mcdr! end start)
    start))
(list (equal? (ring 1) (ring 1 1 1)) (equal? (ring 1) (ring 2 1 1))) ; expect (#t #f)
(= (equal-hash-code (ring 1)) (equal-hash-code (ring 1 1))) ; expect #t

;; A procedure's arity covers all its clauses, in the library and among the primitives.
(procedure-arity (case-lambda ((a) 1) ((a b c) 3))) ; expect (1 3)
(list (procedure-arity car) (procedure-arity hash-ref)) ; expect (1 (2 3))
(arity-at-least-value (procedure-arity (case-lambda ((a) 1) ((a b . c) 2)))) ; expect 1
(list (procedure-arity-includes? + 100) (procedure-arity-includes? apply 1)) ; expect (#t #f)
