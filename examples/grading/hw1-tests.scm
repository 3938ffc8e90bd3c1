;;; The tests of an assignment. `evlis test` runs them on the model answer beside them, and
;;; `evlis grade examples/grading/hw1-tests.scm examples/grading/class` on the whole class.
(load "hw1.scm")

;; question: fact (4 points)
(fact 0)  ; expect 1
(fact 5)  ; expect 120

;; question: flatten
(flatten '())  ; expect ()
;; case: nested lists (2 points)
(equal? (flatten '(a (b (c)) d)) '(a b c d))  ; expect #t

;; question: count-change
(count-change 10 '(5 1))  ; expect 3
;; case: a dollar (2 points, hidden)
(count-change 100 '(50 25 10 5 1))  ; expect 292
