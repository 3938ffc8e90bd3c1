(import (scheme base) (only (evlis mit) sort) (srfi 95))

(sort '((2 . a) (1 . b) (2 . c) (1 . d)) < car) ; expect ((1 . b) (1 . d) (2 . a) (2 . c))
(sort #(1 -3 2) > abs) ; expect #(-3 2 1)
(sort "stable" char<?) ; expect "abelst"
(sort #u8(9 0 4) <) ; expect #u8(0 4 9)
(define (sorted-in-place items less?) (and (eq? (sort! items less?) items) items))
(map sorted-in-place
     (list (list 3 1 2) (vector 2 1) (string #\b #\a) (bytevector 2 1) '())
     (list < < char<? < <))
; expect ((1 2 3) #(1 2) "ab" #u8(1 2) ())
(list (sorted? '(1 1 2) <) (sorted? #(2 1) <) (sorted? "ab" char<?) (sorted? '(1 -2) < abs))
; expect (#t #f #t #t)
(merge '((1 . a) (3 . a)) '((1 . b) (2 . b)) < car) ; expect ((1 . a) (1 . b) (2 . b) (3 . a))
(let ((items '(1 2))) (eq? (merge '() items <) items)) ; expect #f
(let ((a (list 2 4)) (b (list 1 3))) (merge! a b <) (list a b)) ; expect ((2 3 4) (1 2 3 4))
(let ((a (list 1 2))) (merge! a a <)) ; expect (1 1 2 2)

(define (key-calls use)
  (let ((calls 0)) (use (lambda (item) (set! calls (+ calls 1)) item)) calls))
(key-calls (lambda (key) (sort! (list 5 3 4 1 2) < key))) ; expect 5
(key-calls (lambda (key) (merge '(1 5) '(2 3 4) < key))) ; expect 5
(key-calls (lambda (key) (sorted? '(1 2 3) < key))) ; expect 3

(sort 5 <) ; expect error: sort: expected a list, vector, string or bytevector, got 5
(sort! (list 1) < 'car) ; expect error: sort!: expected a procedure, got car
(merge #(1) '() <) ; expect error: merge: expected a list, got #(1)
(sorted? '() < car cdr) ; expect error: sorted?: too many arguments…
