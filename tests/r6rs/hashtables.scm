(import (scheme base) (scheme char) (rnrs hashtables) (rnrs sorting)
        (only (srfi 69) hash-table-ref/default hash-table-set! hash-table-update!/default))

(define table (make-eqv-hashtable 100))
(hashtable-set! table 1 'one)
(hashtable-set! table 2.5 'other)
(hashtable-update! table 3 list 'none)
(hashtable-update! table 1 list 'none)
(map (lambda (key) (hashtable-ref table key #f)) '(1 2.5 3 4)) ; expect ((one) other (none) #f)
(hashtable-delete! table 2.5)
(list (hashtable-size table) (hashtable-contains? table 2.5)) ; expect (2 #f)
(vector-sort < (hashtable-keys table)) ; expect #(1 3)
(let-values (((keys items) (hashtable-entries table)))
  (equal? items (vector-map (lambda (key) (hashtable-ref table key #f)) keys))) ; expect #t
(list (hashtable? table) (hashtable? '())) ; expect (#t #f)
(hash-table-ref/default table 1 #f) ; expect (one)

;; A copy is immutable by default, whichever library's procedure tries to change it.
(define frozen (hashtable-copy table))
(map hashtable-mutable? (list table frozen (hashtable-copy frozen #t))) ; expect (#t #f #t)
(hashtable-set! frozen 1 0) ; expect error: hashtable-set!: expected a mutable hash table…
(hashtable-delete! frozen 9) ; expect error: hashtable-delete!: expected a mutable hash table…
(hashtable-update! frozen 1 car 0) ; expect error: hashtable-update!: expected a mutable hash table…
(hashtable-clear! frozen) ; expect error: hashtable-clear!: expected a mutable hash table…
(hash-table-set! frozen 1 0) ; expect error: hash-table-set!: expected a mutable hash table…
(hash-table-update!/default frozen 1 car 0) ; expect error: hash-table-update!/default: expected a mut…
(hashtable-clear! table 10)
(list (hashtable-size table) (hashtable-ref frozen 1 #f)) ; expect (0 (one))

(define words (make-hashtable string-ci-hash string-ci=?))
(hashtable-set! words "Maß" 1)
(hashtable-update! words "MASS" - 0)
(hashtable-ref (hashtable-copy words) "mass" #f) ; expect -1

(define (functions table)
  (list (hashtable-hash-function table) (hashtable-equivalence-function table)))
(equal? (functions (make-eq-hashtable)) (list #f eq?)) ; expect #t
(equal? (functions (make-eqv-hashtable)) (list #f eqv?)) ; expect #t
(equal? (functions (hashtable-copy words)) (list string-ci-hash string-ci=?)) ; expect #t
(equal? (functions (make-hashtable symbol-hash eq? 5)) (list symbol-hash eq?)) ; expect #t
(equal? (functions (make-hashtable string-hash equal?)) (list string-hash equal?)) ; expect #t

(let ((huge (make-hashtable (lambda (n) (expt 10 (+ 30 (modulo n 2)))) =)))
  (for-each (lambda (n) (hashtable-set! huge n n)) '(1 2 3 1))
  (list (hashtable-size huge) (hashtable-ref huge 3 #f))) ; expect (3 3)
(= (equal-hash '#0=(a . #0#)) (equal-hash '#1=(a a . #1#))) ; expect #t

(make-eq-hashtable -1) ; expect error: make-eq-hashtable: expected a non-negative exact integer…
(make-hashtable 1 eq?) ; expect error: make-hashtable: expected a procedure…
(hashtable-ref (make-hashtable list =) 1 2) ; expect error: make-hashtable: expected an exact integer…
(hashtable-ref '() 1 2) ; expect error: hashtable-ref: expected…
