;;; SRFI 143: fixnums. Where R6RS has a name with the same meaning, this has the same binding.
(define-library (srfi 143)
  (export fx-width fx-greatest fx-least fixnum? fx=? fx<? fx>? fx<=? fx>=? fxzero? fxpositive?
          fxnegative? fxodd? fxeven? fxmax fxmin fx+ fx- fxneg fx* fxsquare fxsqrt fx+/carry
          fx-/carry fx*/carry fxnot fxand fxior fxxor fxarithmetic-shift fxarithmetic-shift-left
          fxarithmetic-shift-right fxbit-count fxlength fxif fxbit-set? fxcopy-bit fxfirst-set-bit
          fxbit-field fxbit-field-rotate fxbit-field-reverse (rename %srfi:fxquotient fxquotient)
          (rename %srfi:fxremainder fxremainder) (rename %srfi:fxabs fxabs))
  (import (%system) (srfi 151) (private number-checks) (rnrs arithmetic fixnums))
  (begin
    ;; fx-width: How many bits a fixnum has, which is 61.
    (define fx-width width)

    ;; fx-greatest: The largest fixnum, which is 2^60 - 1.
    (define fx-greatest greatest)

    ;; fx-least: The smallest fixnum, which is -2^60.
    (define fx-least least)

    ;; (fxneg n): `n` with the opposite sign.
    (define (fxneg n)
      (check-fixnum fxneg n)
      (fixnum-result fxneg (- n)))

    ;; (fxsquare n): `n` multiplied by itself.
    (define (fxsquare n)
      (check-fixnum fxsquare n)
      (fixnum-result fxsquare (* n n)))

    ;; (fxsqrt n): Gives two values: the square root of `n` rounded down, and what is left.
    (define (fxsqrt n)
      (check-fixnum fxsqrt n)
      (check-index fxsqrt n)
      (exact-integer-sqrt n))

    ;; (fxbit-count n): How many bits of `n` are 1, or how many are 0 if it is negative.
    (define (fxbit-count n)
      (check-fixnum fxbit-count n)
      (bit-count n))

    ;; (fxbit-set? index n): Whether bit `index` of `n` is set, where bit 0 is the lowest.
    (define (fxbit-set? index n)
      (check-fixnum fxbit-set? n)
      (check-index fxbit-set? index width)
      (fxodd? (fxarithmetic-shift-right n index)))

    ;; (fxcopy-bit index n set?): `n` with bit `index` set if `set?` is true, or else cleared.
    (define (fxcopy-bit index n set?)
      (check-fixnum fxcopy-bit n)
      (check-index fxcopy-bit index width)
      (%require fxcopy-bit boolean? "a boolean" set?)
      (fixnum-result fxcopy-bit (copy-bit index n set?)))

    ;; (fxfirst-set-bit n): The index of the lowest set bit of `n`, or -1 if `n` is zero.
    (define (fxfirst-set-bit n)
      (check-fixnum fxfirst-set-bit n)
      (first-set-bit n))

    ;; (fxbit-field n start end): The bits of `n` from `start` up to `end`, shifted down to bit 0.
    (define (fxbit-field n start end)
      (check-fixnum fxbit-field n)
      (check-field fxbit-field start end (+ width 1))
      (fixnum-result fxbit-field (bit-field n start end)))

    ;; (fxbit-field-rotate n count start end): `n` with the bits from `start` up to `end` rotated
    ;; upwards by `count` places.
    (define (fxbit-field-rotate n count start end)
      (check-fixnum fxbit-field-rotate n count)
      (check-field fxbit-field-rotate start end (+ width 1))
      (fixnum-result fxbit-field-rotate (bit-field-rotate n count start end)))

    ;; (fxbit-field-reverse n start end): `n` with the bits from `start` up to `end` in reverse
    ;; order.
    (define (fxbit-field-reverse n start end)
      (check-fixnum fxbit-field-reverse n)
      (check-field fxbit-field-reverse start end (+ width 1))
      (fixnum-result fxbit-field-reverse (bit-field-reverse n start end)))))
