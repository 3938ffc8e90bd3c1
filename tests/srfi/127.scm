(import (scheme base) (only (srfi 1) circular-list) (srfi 127))

(define generated 0)
(define (naturals)
  (set! generated 0)
  (generator->lseq (lambda () (set! generated (+ generated 1)) (- generated 1))))
(define (first-three lseq) (lseq-realize (lseq-take lseq 3)))

(map lseq? (list '() '(1) (naturals) '(1 . 2) car (circular-list 1))) ; expect (#t #t #t #f #f #f)
(let ((all (naturals)))
  (list (lseq-car all) (lseq-first (lseq-cdr all)) (lseq-car (lseq-rest all)) generated))
; expect (0 1 1 2)
(lseq-ref (naturals) 5) ; expect 5
(first-three (lseq-drop (naturals) 2)) ; expect (2 3 4)
generated ; expect 5
(lseq-length (lseq-take (naturals) 4)) ; expect 4
(list (lseq=? = '(0 1) (lseq-take (naturals) 2)) (lseq=? = '(0 1) (naturals))) ; expect (#t #f)
(let ((next (lseq->generator '(a)))) (let ((item (next))) (list item (eof-object? (next)))))
; expect (a #t)
(first-three (lseq-append '() '(a) '() (naturals))) ; expect (a 0 1)
(lseq-realize (lseq-zip '(a b) (naturals))) ; expect ((a 0) (b 1))
(first-three (lseq-map square (naturals))) ; expect (0 1 4)
(first-three (let ((all (naturals))) (lseq-map + all (lseq-cdr all)))) ; expect (1 3 5)
(let ((sum 0)) (lseq-for-each (lambda (a b) (set! sum (+ sum (* a b)))) '(5 6 7) (naturals)) sum)
; expect 20
(first-three (lseq-filter odd? (naturals))) ; expect (1 3 5)
(first-three (lseq-remove odd? (naturals))) ; expect (0 2 4)
(list (lseq-find positive? (naturals)) (lseq-find odd? '(2))) ; expect (1 #f)
(lseq-find-tail odd? '(2 3 4)) ; expect (3 4)
(lseq-realize (lseq-take-while (lambda (n) (< n 2)) (naturals))) ; expect (0 1)
(list (lseq-drop-while odd? '(1 2 3)) (lseq-drop-while odd? '(1))) ; expect ((2 3) ())
(lseq-any (lambda (n) (and (> n 2) (- n))) (naturals)) ; expect -3
(list (lseq-every + '(1 2) '(3 4 5)) (lseq-every zero? (naturals)) (lseq-every odd? '()))
; expect (6 #f #t)
(list (lseq-index = '(2 2 2) (naturals)) (lseq-index odd? '())) ; expect (2 #f)
(list (lseq-member 1 '(1 2 3) <) (lseq-member "a" '("a")) (lseq-memq 'b '(a))
      (lseq-memv 1.5 '(1.5)))
; expect ((2 3) ("a") #f (1.5))

(lseq-car '()) ; expect error: lseq-car: expected a non-empty lazy sequence, got ()
(lseq-ref '(a) 1) ; expect error: lseq-ref: the sequence is too short for 1
(first-three '(a)) ; expect error: lseq-take: the sequence is too short for 3
(lseq-length '(1 . 2)) ; expect error: lseq-length: expected a lazy sequence, got 2
(lseq-map - car) ; expect error: lseq-map: expected a lazy sequence…
