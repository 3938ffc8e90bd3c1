(import (scheme base) (scheme char) (srfi 125) (srfi 128) (srfi 132))
(define default (make-default-comparator))
(define (table . contents) (apply hash-table default contents))
(define (entries table) (list-sort (lambda (a b) (<? default a b)) (hash-table->alist table)))

(entries (hash-table-unfold zero? (lambda (n) (values n (- n))) (lambda (n) (- n 1)) 2 default))
; expect ((1 . -1) (2 . -2))
(entries (alist->hash-table '((1 . first) (1.0 . second)) default 100)) ; expect ((1 . first))
(entries (hash-table-map - (table 'a 1))) ; expect ((a . -1))
(let ((caseless (make-comparator string? string-ci=? #f string-ci-hash)))
  (hash-table-ref (hash-table-map - caseless (table "a" 1)) "A")) ; expect -1
(let ((counts (table 'a 1)))
  (hash-table-update! counts 'a - (lambda () 0) (lambda (n) (* n 10)))
  (hash-table-intern! counts 'b (lambda () 2))
  (hash-table-intern! counts 'b (lambda () 3))
  (hash-table-map! list counts)
  (entries counts)) ; expect ((a a -10) (b b 2))
(let*-values (((one) (table 'a 1)) ((key value) (hash-table-pop! one)))
  (list key value (hash-table-empty? one))) ; expect (a 1 #t)
(list (hash-table-find (lambda (key n) (and (even? n) key)) (table 'a 1 'b 2) list)
      (hash-table-count < (table 1 2 4 3))
      (hash-table-fold list 0 (table 'a 1))) ; expect (b 1 (a 1 0))
(map (lambda (combine!) (entries (combine! (table 1 'a 2 'b) (table 2 'c 3 'd))))
     (list hash-table-union! hash-table-intersection! hash-table-difference!))
; expect (((1 . a) (2 . b) (3 . d)) ((2 . b)) ((1 . a)))

(hash-table-pop! (table)) ; expect error: hash-table-pop!: it is empty
(table 'a 1 'b) ; expect error: hash-table-set!: no value for the key b
