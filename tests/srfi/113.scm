(import (scheme base) (only (srfi 95) sort) (srfi 113) (srfi 128))

(define (show value)
  (cond ((set? value) (sort (set->list value) <))
        ((bag? value) (sort (bag->list value) <))
        (else value)))
(define (shown . all) (map show all))
(define-syntax results (syntax-rules () ((_ form) (call-with-values (lambda () form) shown))))
(define (less-one n) (- n 1))
(define (changed update! original . arguments)
  (let ((copy (if (set? original) (set-copy original) (bag-copy original))))
    (apply update! copy arguments)
    copy))

;;; Sets

(define (set-of . elements) (list->set real-comparator elements))
(define odd-set (set real-comparator 1 3 3 5))
(define low-set (set-of 1 2 3))

(shown odd-set (set-copy low-set)) ; expect ((1 3 5) (1 2 3))
(shown (set-unfold real-comparator zero? - less-one 2)
       (set-unfold zero? - less-one 1 real-comparator))
; expect ((-2 -1) (-1))
(list (set? odd-set) (set? '()) (set-empty? odd-set) (set-contains? odd-set 3.0) (set-size odd-set))
; expect (#t #f #f #t 3)
(list (set-disjoint? odd-set low-set) (set-disjoint? odd-set (set-of 2))) ; expect (#f #t)
(list (set-member odd-set 3.0 'none) (set-member odd-set 4 'none)) ; expect (3 none)
(eq? (set-element-comparator odd-set) real-comparator) ; expect #t
(shown (set-adjoin low-set 3.0 4) (changed set-adjoin! low-set 0) (changed list->set! low-set '(9)))
; expect ((1 2 3 4) (0 1 2 3) (1 2 3 9))
(shown (set-replace low-set 4) (changed set-replace! odd-set 3.0)) ; expect ((1 2 3) (1 3.0 5))
(shown (set-delete odd-set 3 4) (changed set-delete! low-set 1)) ; expect ((1 5) (2 3))
(shown (set-delete-all odd-set '(3 3)) (changed set-delete-all! low-set '(1 2)))
; expect ((1 5) (3))
(results (set-search! (set-of) 1 (lambda (insert ignore) (insert 'new)) list)) ; expect ((1) new)
(results (set-search! (set-of) 1 (lambda (insert ignore) (ignore 'same)) list)) ; expect (() same)
(results (set-search! (set-of 1) 1.0 list (lambda (old update remove) (update 2 old))))
; expect ((2) 1)
(results (set-search! (set-of 1) 1 list (lambda (old update remove) (remove old)))) ; expect (() 1)
(list (set-find even? low-set list) (set-find even? odd-set list) (set-count odd? odd-set))
; expect (2 () 3)
(list (set-any? even? low-set) (set-every? odd? low-set) (set-every? odd? odd-set))
; expect (#t #f #t)
(shown (set-map real-comparator (lambda (n) (quotient n 2)) low-set)
       (set-map - real-comparator low-set))
; expect ((0 1) (-3 -2 -1))
(let ((sum 0))
  (set-for-each (lambda (n) (set! sum (+ sum n))) odd-set)
  (list sum (set-fold * 1 odd-set)))
; expect (9 15)
(shown (set-filter odd? low-set) (set-remove odd? low-set)) ; expect ((1 3) (2))
(let ((a (set-copy low-set)) (b (set-copy low-set)))
  (set-filter! odd? a)
  (set-remove! odd? b)
  (shown a b))
; expect ((1 3) (2))
(results (set-partition odd? low-set)) ; expect ((1 3) (2))
(results (set-partition! even? (set-copy low-set))) ; expect ((2) (1 3))
(define (set-relations a b)
  (map (lambda (holds?) (holds? a b)) (list set=? set<? set<=? set>? set>=?)))
(set-relations (set-of 5 3 1) odd-set) ; expect (#t #f #t #f #t)
(set-relations low-set (set-of 2)) ; expect (#f #f #f #t #t)
(set-relations low-set odd-set) ; expect (#f #f #f #f #f)
(shown (set-union odd-set low-set) (changed set-union! (set-of 1.0) low-set (set-of 4)))
; expect ((1 2 3 5) (1.0 2 3 4))
(shown (set-intersection odd-set low-set) (changed set-intersection! low-set (set-of 2.0)))
; expect ((1 3) (2))
(shown (set-difference odd-set low-set) (changed set-difference! low-set (set-of 1) (set-of 3)))
; expect ((5) (2))
(shown (set-xor odd-set low-set) (changed set-xor! low-set low-set)) ; expect ((2 5) ())
(set-contains? (set set-comparator low-set) (set-of 3 2 1)) ; expect #t
(set-contains? (set default-comparator low-set) (set-of 3 2 1)) ; expect #t

;; A result is never its argument, so changing one leaves the other alone.
(set-adjoin! (set-union low-set) 7)
(shown low-set) ; expect ((1 2 3))

;; A comparator needs neither a hash function nor an ordering.
(set->list (set (make-comparator real? = < #f) 3 1 2 1)) ; expect (1 2 3)
(set-size (set (make-comparator real? = #f #f) 3 1 2 1)) ; expect 3

;;; Bags

(define (bag-of . elements) (list->bag real-comparator elements))
(define odd-bag (bag real-comparator 1 3 3 5))
(define low-bag (bag-of 1 2 3))

(shown odd-bag (bag-copy low-bag)) ; expect ((1 3 3 5) (1 2 3))
(shown (bag-unfold real-comparator zero? - less-one 2)
       (bag-unfold zero? - less-one 1 real-comparator))
; expect ((-2 -1) (-1))
(list (bag? odd-bag) (bag? '()) (bag-empty? odd-bag) (bag-contains? odd-bag 3.0) (bag-size odd-bag))
; expect (#t #f #f #t 4)
(list (bag-disjoint? odd-bag low-bag) (bag-disjoint? odd-bag (bag-of 2))) ; expect (#f #t)
(list (bag-member odd-bag 3.0 'none) (bag-member odd-bag 4 'none)) ; expect (3 none)
(eq? (bag-element-comparator odd-bag) real-comparator) ; expect #t
(shown (bag-adjoin low-bag 3.0 4) (changed bag-adjoin! low-bag 0) (changed list->bag! low-bag '(9)))
; expect ((1 2 3 3 4) (0 1 2 3) (1 2 3 9))
(shown (bag-replace low-bag 4) (changed bag-replace! odd-bag 3.0)) ; expect ((1 2 3) (1 3.0 3.0 5))
(shown (bag-delete odd-bag 3 4) (changed bag-delete! low-bag 1)) ; expect ((1 3 5) (2 3))
(shown (bag-delete-all odd-bag '(3 3)) (changed bag-delete-all! low-bag '(1 2)))
; expect ((1 5) (3))
(results (bag-search! (bag-of) 1 (lambda (insert ignore) (insert 'new)) list)) ; expect ((1) new)
(results (bag-search! (bag-of) 1 (lambda (insert ignore) (ignore 'same)) list)) ; expect (() same)
(results (bag-search! (bag-of 1) 1.0 list (lambda (old update remove) (update 2 old))))
; expect ((2) 1)
(results (bag-search! (bag-of 1) 1 list (lambda (old update remove) (remove old)))) ; expect (() 1)
(list (bag-find even? low-bag list) (bag-find even? odd-bag list) (bag-count odd? odd-bag))
; expect (2 () 4)
(list (bag-any? even? low-bag) (bag-every? odd? low-bag) (bag-every? odd? odd-bag))
; expect (#t #f #t)
(shown (bag-map real-comparator (lambda (n) (quotient n 2)) low-bag)
       (bag-map - real-comparator low-bag))
; expect ((0 1 1) (-3 -2 -1))
(let ((sum 0))
  (bag-for-each (lambda (n) (set! sum (+ sum n))) odd-bag)
  (list sum (bag-fold * 1 odd-bag)))
; expect (12 45)
(shown (bag-filter odd? low-bag) (bag-remove odd? low-bag)) ; expect ((1 3) (2))
(let ((a (bag-copy low-bag)) (b (bag-copy low-bag)))
  (bag-filter! odd? a)
  (bag-remove! odd? b)
  (shown a b))
; expect ((1 3) (2))
(results (bag-partition odd? low-bag)) ; expect ((1 3) (2))
(results (bag-partition! even? (bag-copy low-bag))) ; expect ((2) (1 3))
(define (bag-relations a b)
  (map (lambda (holds?) (holds? a b)) (list bag=? bag<? bag<=? bag>? bag>=?)))
(bag-relations (bag-of 5 3 1) odd-bag) ; expect (#f #t #t #f #f)
(bag-relations low-bag (bag-of 2)) ; expect (#f #f #f #t #t)
(bag-relations low-bag odd-bag) ; expect (#f #f #f #f #f)
(shown (bag-union odd-bag low-bag) (changed bag-union! (bag-of 1.0) low-bag (bag-of 4)))
; expect ((1 2 3 3 5) (1.0 2 3 4))
(shown (bag-intersection odd-bag low-bag) (changed bag-intersection! low-bag (bag-of 2.0)))
; expect ((1 3) (2))
(shown (bag-difference odd-bag low-bag) (changed bag-difference! low-bag (bag-of 1) (bag-of 3)))
; expect ((3 5) (2))
(shown (bag-xor odd-bag low-bag) (changed bag-xor! low-bag low-bag)) ; expect ((2 3 5) ())
(bag-contains? (bag bag-comparator low-bag) (bag-of 3 2 1)) ; expect #t
(bag-contains? (bag default-comparator low-bag) (bag-of 3 2 1)) ; expect #t

;; A result is never its argument, so changing one leaves the other alone.
(bag-adjoin! (bag-union low-bag) 7)
(shown low-bag) ; expect ((1 2 3))

(shown (bag-sum low-bag low-bag) (changed bag-sum! low-bag (bag-of 1)))
; expect ((1 1 2 2 3 3) (1 1 2 3))
(shown (bag-product 0 low-bag) (bag-product! 2 (bag-of 1 2))) ; expect (() (1 1 2 2))
(list (bag-unique-size odd-bag) (bag-element-count odd-bag 3) (bag-element-count odd-bag 4))
; expect (3 2 0)
(bag-fold-unique (lambda (n count sum) (+ sum (* n count))) 0 odd-bag) ; expect 12
(let ((most 0)) (bag-for-each-unique (lambda (n count) (set! most (max most count))) odd-bag) most)
; expect 2
(shown (changed bag-increment! low-bag 4 2) (changed bag-decrement! odd-bag 3 9))
; expect ((1 2 3 4 4) (1 5))
(shown (bag->set odd-bag) (set->bag low-set) (changed set->bag! low-bag odd-set))
; expect ((1 3 5) (1 2 3) (1 1 2 3 3 5))
(bag->alist (alist->bag real-comparator '((1 . 2) (1 . 5) (2 . 0)))) ; expect ((1 . 2))

(set-size low-bag) ; expect error: set-size: expected a set, got…
(set-adjoin! low-set 'a) ; expect error: set-adjoin!: the comparator does not accept a
(bag = 1) ; expect error: bag: expected a comparator…
(set-union low-set (set eqv-comparator)) ; expect error: set-union: the arguments have different…
(bag-product -1 low-bag) ; expect error: bag-product: expected a non-negative exact integer, got -1

;;; Printing shows the kind, and nothing of the representation.
(list low-set low-bag) ; expect (#<set> #<bag>)
