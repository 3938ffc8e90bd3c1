(import (scheme base) (srfi 128))

(define default (make-default-comparator))
(<? default '() '(1) '(1 2) '(2)) ; expect #t
(<? default #(9) #(1 1) #(1 2)) ; expect #t
(<? default #u8(9) #u8(1 1) #u8(1 2)) ; expect #t
(<? default -inf.0 1/2 1 +inf.0 +nan.0) ; expect #t
(=? default +nan.0 +nan.0) ; expect #t
(=? default '(1 #(0.5 -0.0)) '(1.0 #(1/2 0))) ; expect #t
(= (default-hash '(1 #(0.5 -0.0))) (default-hash '(1.0 #(1/2 0)))) ; expect #t
(< -1 (default-hash (make-list 100 "text")) (hash-bound)) ; expect #t
(comparator-if<=> 'pear 'apple 'less 'same 'greater) ; expect greater

;; Objects of unknown type are still totally ordered.
(eq? (<? default car cdr) (>? default car cdr)) ; expect #f

(define unordered (make-comparator number? = #f #f))
(comparator-ordered? (make-pair-comparator default unordered)) ; expect #f
(comparator-hashable? (make-list-comparator unordered list? null? car cdr)) ; expect #f
(<? unordered 1 2) ; expect error: comparator has no ordering predicate…
(make-comparator number? 5 #f #f) ; expect error: make-comparator: expected a procedure…
(comparator-check-type unordered 'a) ; expect error: comparator-check-type: …

(define lists (make-list-comparator default list? null? car cdr))
(<? lists '() '(1 2 3) '(1 3)) ; expect #t
(=? lists '(1 2) '(1 2 3)) ; expect #f

(define-record-type coin (make-coin cents) coin? (cents coin-cents))
(comparator-register-default!
 (make-comparator coin? (lambda (a b) (= (coin-cents a) (coin-cents b))) #f coin-cents))
(=? default (list (make-coin 5)) (list (make-coin 5))) ; expect #t
(=? default (make-coin 5) (make-coin 10)) ; expect #f
(default-hash (make-coin 25)) ; expect 25

(define (ring) (let ((items (list 1 2 3))) (set-cdr! (cddr items) items) items))
(default-hash (ring)) ; expect error: comparator: cannot compare or hash a circular list
(=? default (ring) (ring)) ; expect error: comparator: cannot compare or hash a circular list

;; Of two objects that a comparator tells apart, exactly one comes first.
(define (in-order? comparator a b) (not (eq? (<? comparator a b) (<? comparator b a))))
(list (in-order? (make-eq-comparator) (list 1) (list 1)) (in-order? (make-eqv-comparator) 1 1.0)
      (in-order? (make-equal-comparator) '(1) '(1.0)) (in-order? (make-equal-comparator) (list 1) (list 1)))
; expect (#t #t #t #f)
