;;; R6RS's bitwise operations. They are those of SRFI 151, with other names and argument orders.
(define-library (rnrs arithmetic bitwise)
  (export bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-if bitwise-bit-count
          bitwise-length bitwise-first-bit-set bitwise-bit-set? bitwise-copy-bit bitwise-bit-field
          bitwise-copy-bit-field bitwise-rotate-bit-field bitwise-reverse-bit-field
          (rename %r6rs:bitwise-arithmetic-shift bitwise-arithmetic-shift)
          (rename %r6rs:bitwise-arithmetic-shift-left bitwise-arithmetic-shift-left)
          (rename %r6rs:bitwise-arithmetic-shift-right bitwise-arithmetic-shift-right))
  (import (%system) (srfi 151) (private number-checks))
  (begin
    ;; (bitwise-bit-count n): How many bits of `n` are 1. For a negative `n`, it is -1 minus how
    ;; many are 0.
    (define (bitwise-bit-count n)
      (check-integer bitwise-bit-count n)
      (signed-bit-count n))

    ;; (bitwise-length n): How many bits `n` needs, not counting one for the sign.
    (define (bitwise-length n)
      (check-integer bitwise-length n)
      (integer-length n))

    ;; (bitwise-first-bit-set n): The index of the lowest set bit of `n`, or -1 if `n` is zero.
    (define (bitwise-first-bit-set n)
      (check-integer bitwise-first-bit-set n)
      (first-set-bit n))

    ;; (bitwise-bit-set? n index): Whether bit `index` of `n` is set, where bit 0 is the lowest.
    (define (bitwise-bit-set? n index)
      (check-integer bitwise-bit-set? n)
      (check-index bitwise-bit-set? index)
      (odd? (%r6rs:bitwise-arithmetic-shift-right n index)))

    ;; (bitwise-copy-bit n index bit): `n` with bit `index` replaced by `bit`, which is 0 or 1.
    (define (bitwise-copy-bit n index bit)
      (check-integer bitwise-copy-bit n)
      (check-index bitwise-copy-bit index)
      (check-bit bitwise-copy-bit bit)
      (copy-bit index n (= bit 1)))

    ;; (bitwise-bit-field n start end): The bits of `n` from `start` up to `end`, shifted down to
    ;; bit 0.
    (define (bitwise-bit-field n start end)
      (check-integer bitwise-bit-field n)
      (check-field bitwise-bit-field start end)
      (bit-field n start end))

    ;; (bitwise-copy-bit-field n start end source): `n` with the bits from `start` up to `end` taken
    ;; from the lowest bits of `source`.
    (define (bitwise-copy-bit-field n start end source)
      (check-integer bitwise-copy-bit-field n source)
      (check-field bitwise-copy-bit-field start end)
      (bit-field-replace n source start end))

    ;; (bitwise-rotate-bit-field n start end count): `n` with the bits from `start` up to `end`
    ;; rotated upwards by `count` places.
    (define (bitwise-rotate-bit-field n start end count)
      (check-integer bitwise-rotate-bit-field n)
      (check-field bitwise-rotate-bit-field start end)
      (check-index bitwise-rotate-bit-field count)
      (bit-field-rotate n count start end))

    ;; (bitwise-reverse-bit-field n start end): `n` with the bits from `start` up to `end` in
    ;; reverse order.
    (define (bitwise-reverse-bit-field n start end)
      (check-integer bitwise-reverse-bit-field n)
      (check-field bitwise-reverse-bit-field start end)
      (bit-field-reverse n start end))))
