(import (scheme base) (rnrs arithmetic fixnums) (rnrs conditions))

(define most (greatest-fixnum))
(define least (least-fixnum))
(define-syntax all (syntax-rules () ((_ form) (call-with-values (lambda () form) list))))

(list (fixnum-width) most least) ; expect (61 1152921504606846975 -1152921504606846976)
(map fixnum? (list most least (+ most 1) (- least 1) 1.0 'a)) ; expect (#t #t #f #f #f #f)
(list (fx=? 2 2 2) (fx<? 1 2 2) (fx>? 3 2 1) (fx<=? 1 2 2) (fx>=? 1 2)) ; expect (#t #f #t #t #f)
(map (lambda (test) (test -3))
     (list fxzero? fxpositive? fxnegative? fxodd? fxeven?)) ; expect (#f #f #t #t #f)
(list (fxmax 1 9 4) (fxmin 1 -9 4) (fx+ 7 5) (fx- 7 5) (fx- 7) (fx* 7 -5)) ; expect (9 -9 12 2 -7 -35)

(all (fxdiv-and-mod -17 5)) ; expect (-4 3)
(all (fxdiv-and-mod -17 -5)) ; expect (4 3)
(all (fxdiv0-and-mod0 18 5)) ; expect (4 -2)
(list (fxdiv 17 -5) (fxmod 17 -5) (fxdiv0 6 -4) (fxmod0 6 -4)) ; expect (-3 2 -2 -2)
(all (fx+/carry most 1 0)) ; expect (-1152921504606846976 1)
(all (fx-/carry least 0 1)) ; expect (1152921504606846975 -1)
(all (fx*/carry least least 5)) ; expect (5 576460752303423488)
(all (fx*/carry 3 4 5)) ; expect (17 0)

(list (fxnot 5) (fxand) (fxand 12 10) (fxior 12 10 1) (fxxor 12 10)) ; expect (-6 -1 8 15 6)
(fxif #b1100 #b1010 #b0101) ; expect 9
(list (fxbit-count 13) (fxbit-count -13) (fxlength 255) (fxlength -256)) ; expect (3 -3 8 8)
(list (fxfirst-bit-set 40) (fxfirst-bit-set 0) (fxfirst-bit-set least)) ; expect (3 -1 60)
(list (fxbit-set? 4 2) (fxbit-set? 4 1) (fxbit-set? -1 200)) ; expect (#t #f #t)
(list (fxcopy-bit 8 1 1) (fxcopy-bit 15 2 0) (fxbit-field #xABC 4 8)) ; expect (10 11 11)
(fxcopy-bit-field #xA0C 4 8 #x7B) ; expect 2748
(list (fxrotate-bit-field #xABC 0 8 4) (fxreverse-bit-field #b10011 0 4)) ; expect (2763 28)
(list (fxarithmetic-shift 3 2) (fxarithmetic-shift -9 -2) (fxarithmetic-shift-right -1 60)) ; expect (12 -3 -1)
(= (fxarithmetic-shift-left -1 60) least) ; expect #t

(define-syntax blame
  (syntax-rules ()
    ((_ form) (guard (e ((implementation-restriction-violation? e) (list 'limit (condition-who e)))
                        ((assertion-violation? e) (list 'mistake (condition-who e))))
                form))))
(list (blame (fx+ most 1)) (blame (fxdiv0 least -1))) ; expect ((limit fx+) (limit fxdiv0))
(list (blame (fx+ 'a 1)) (blame (fxdiv 1 0))) ; expect ((mistake fx+) (mistake fxdiv))

(fx+ most 1) ; expect error: fx+: the result is not a fixnum
(fx- least) ; expect error: fx-: the result is not a fixnum
(fx* most 2) ; expect error: fx*: the result is not a fixnum
(fxdiv least -1) ; expect error: fxdiv: the result is not a fixnum
(fxdiv0 least -1) ; expect error: fxdiv0: the result is not a fixnum
(fxarithmetic-shift-left 1 60) ; expect error: fxarithmetic-shift-left: the result is not a fixnum
(fx+ 1 1.0) ; expect error: fx+: expected a fixnum, got 1.0
(fx<? 2 1 (+ most 1)) ; expect error: fx<?: expected a fixnum…
(fxnot 1/2) ; expect error: fxnot: expected a fixnum…
(fxmod 1 0) ; expect error: fxmod: division by zero…
(fxmod0 1 0) ; expect error: fxmod0: expected a divisor other than zero…
(fxarithmetic-shift 0 61) ; expect error: fxarithmetic-shift: expected a count from -60 to 60…
(fxarithmetic-shift-right 8 -1) ; expect error: fxarithmetic-shift-right: expected a count from 0 to 60…
(fxbit-field 1 3 2) ; expect error: fxbit-field: expected an end that is not before the start…
(fxcopy-bit 1 61 0) ; expect error: fxcopy-bit: expected an index from 0 to 60…
(fxcopy-bit 1 1 #t) ; expect error: fxcopy-bit: expected 0 or 1…
(fxzero?) ; expect error: fxzero?: expected 1 argument…
