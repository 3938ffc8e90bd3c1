(import (scheme base) (rnrs lists) (rnrs sorting) (only (srfi 1) circular-list))

(find negative? '(7 -2 -3 . end)) ; expect -2
(filter symbol? '(a 1 b)) ; expect (a b)
(call-with-values (lambda () (partition symbol? '(a 1 b))) list) ; expect ((a b) (1))
(cons* 'a 'b '(c)) ; expect (a b c)

(list (for-all car '()) (exists car '()) (for-all < '() '()) (exists < '() '())) ; expect (#t #f #t #f)
(for-all car '((1) (2))) ; expect 2
(for-all car '((#f) . end)) ; expect #f
(for-all + '(1 2) '(10 20) '(100 200)) ; expect 222
(exists car '((#f) (5) . end)) ; expect 5
(exists > '(1 9 0) '(2 3)) ; expect #t
(for-all odd? '(1 3 . 5)) ; expect error: for-all: expected a list…
(exists even? (circular-list 1 3 5)) ; expect error: exists: expected a list…
(exists > '(1 2) '(3 4 5)) ; expect error: exists: expected lists of the same length…
(for-all 1 '()) ; expect error: for-all: expected a procedure…

;; The last call is a tail call, so it may give several values.
(call-with-values (lambda () (for-all (lambda (n) (values n n)) '(4))) list) ; expect (4 4)
(call-with-values (lambda () (exists values '(1) '(2))) list) ; expect (1 2)

(fold-left list 'z '(1 2)) ; expect ((z 1) 2)
(fold-left list 'z '(1 2) '(a b)) ; expect ((z 1 a) 2 b)
(fold-right list 'z '(1 2)) ; expect (1 (2 z))
(fold-right list 'z '(1 2) '(a b)) ; expect (1 a (2 b z))
(fold-left + 0 '(1 2) '(1)) ; expect error: fold-left: expected lists of the same length…
(fold-right + 0 '(1) 2) ; expect error: fold-right: expected a list…

(remp zero? '(0 1 0 2)) ; expect (1 2)
(remove '(x) '((x) (y))) ; expect ((y))
(remv 2.0 '(2 2.0)) ; expect (2)
(remq 'x '(x y x)) ; expect (y)
(remq 'x '(x . y)) ; expect error: remq: expected a list…

(memp string? '(1 "a" . 2)) ; expect ("a" . 2)
(memp string? '(1 2)) ; expect #f
(memp string? (circular-list 1)) ; expect error: memp: expected a list…
(assp zero? '((1 . a) (0 . b))) ; expect (0 . b)
(assp zero? '((1 . a))) ; expect #f
(assp zero? '(1)) ; expect error: assp: expected a pair…

(define (car<? a b) (< (car a) (car b)))
(list-sort car<? '((2 a) (1 b) (2 c) (1 d))) ; expect ((1 b) (1 d) (2 a) (2 c))
(vector-sort car<? #((2 a) (1 b) (2 c) (1 d))) ; expect #((1 b) (1 d) (2 a) (2 c))
(let ((items (vector 3 1 2))) (vector-sort! > items) items) ; expect #(3 2 1)
