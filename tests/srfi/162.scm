(import (scheme base) (srfi 128) (srfi 162))

(comparator-max real-comparator 2 7.5 3) ; expect 7.5
(comparator-min string-comparator "pear" "fig" "plum") ; expect "fig"
(comparator-max-in-list char-comparator '(#\a #\Z)) ; expect #\a
(comparator-min-in-list char-ci-comparator '(#\Z #\a)) ; expect #\a
(<? boolean-comparator #f #t) ; expect #t
(<? boolean-comparator #t #t) ; expect #f
(=? string-ci-comparator "Fig" "fIG") ; expect #t
(= (comparator-hash real-comparator 2) (comparator-hash real-comparator 2.0)) ; expect #t
(<? pair-comparator '(1 . b) '(1 . c) '(2 . a)) ; expect #t
(<? list-comparator '(1 2) '(1 2 0) '(3)) ; expect #t
(<? vector-comparator #(3) #(1 2)) ; expect #t
(comparator-test-type list-comparator '(1 . 2)) ; expect #f
(map (lambda (comparator) (=? comparator (list 1) (list 1)))
     (list eq-comparator eqv-comparator equal-comparator default-comparator))
; expect (#f #f #t #t)

(comparator-max-in-list real-comparator '()) ; expect error: comparator-max-in-list: expected a non…
(comparator-min < 1 2) ; expect error: comparator-min: expected a comparator…
