(import (scheme base) (srfi 143)
        (except (rnrs arithmetic fixnums) fxbit-count fxbit-set? fxcopy-bit fxbit-field))

(list fx-width (= fx-greatest (greatest-fixnum)) (= fx-least (least-fixnum))) ; expect (61 #t #t)
(list (fxneg 4) (fxabs -4) (fxsquare -4) (fxquotient -17 5) (fxremainder -17 5)) ; expect (-4 4 16 -3 -2)
(call-with-values (lambda () (fxsqrt 50)) list) ; expect (7 1)

;; These take their operands, and count their bits, as SRFI 151 does and R6RS does not.
(list (fxbit-count -13) (fxbit-set? 2 4) (fxcopy-bit 1 8 #t) (fxfirst-set-bit 40)) ; expect (2 #t 10 3)
(list (fxbit-field #xABC 4 fx-width) (fxbit-field-rotate #b1001 -1 0 3)) ; expect (171 12)
(fxbit-field-reverse #b10011 0 4) ; expect 28

(fxneg fx-least) ; expect error: fxneg: the result is not a fixnum
(fxabs fx-least) ; expect error: fxabs: the result is not a fixnum
(fxsquare fx-greatest) ; expect error: fxsquare: the result is not a fixnum
(fxquotient fx-least -1) ; expect error: fxquotient: the result is not a fixnum
(fxremainder 1 0) ; expect error: fxremainder: division by zero…
(fxsqrt -1) ; expect error: fxsqrt: expected a non-negative…
(fxcopy-bit 8 1 1) ; expect error: fxcopy-bit: expected a boolean…
