;;; R6RS's operations on fixnums. `fx+`, `fx-` and `fx*` take more operands than R6RS requires.
(define-library (rnrs arithmetic fixnums)
  (export fixnum-width least-fixnum greatest-fixnum fxdiv-and-mod fxdiv0 fxmod0 fxdiv0-and-mod0
          fx+/carry fx-/carry fx*/carry fxnot fxif fxbit-count fxlength fxfirst-bit-set fxbit-set?
          fxcopy-bit fxbit-field fxcopy-bit-field fxrotate-bit-field fxreverse-bit-field
          (rename %r6rs:fx=? fx=?) (rename %r6rs:fx<? fx<?) (rename %r6rs:fx>? fx>?)
          (rename %r6rs:fx<=? fx<=?) (rename %r6rs:fx>=? fx>=?) (rename %r6rs:fxzero? fxzero?)
          (rename %r6rs:fxpositive? fxpositive?) (rename %r6rs:fxnegative? fxnegative?)
          (rename %r6rs:fxodd? fxodd?) (rename %r6rs:fxeven? fxeven?) (rename %r6rs:fxmin fxmin)
          (rename %r6rs:fxmax fxmax) (rename %r6rs:fx+ fx+) (rename %r6rs:fx- fx-)
          (rename %r6rs:fx* fx*) (rename %r6rs:fxdiv fxdiv) (rename %r6rs:fxmod fxmod)
          (rename %r6rs:fxand fxand) (rename %r6rs:fxior fxior) (rename %r6rs:fxxor fxxor)
          (rename %r6rs:fxarithmetic-shift fxarithmetic-shift)
          (rename %r6rs:fxarithmetic-shift-left fxarithmetic-shift-left)
          (rename %r6rs:fxarithmetic-shift-right fxarithmetic-shift-right)
          (rename %fixnum? fixnum?))
  (import (%system) (srfi 151) (private number-checks))
  (begin
    ;; (fixnum? object): Whether the object is an exact integer that fits in 61 bits.

    ;; (fixnum-width): How many bits a fixnum has, which is 61.
    (define (fixnum-width) width)

    ;; (least-fixnum): The smallest fixnum, which is -2^60.
    (define (least-fixnum) least)

    ;; (greatest-fixnum): The largest fixnum, which is 2^60 - 1.
    (define (greatest-fixnum) greatest)

    ;;; Division

    (define-syntax check-division
      (syntax-rules ()
        ((_ who n d)
         (begin
           (check-fixnum who n d)
           (when (eq? d 0) (%wrong-type 'who "a divisor other than zero" d))))))

    (define (centred-remainder n d)
      (let ((left (%r6rs:fxmod n d)))
        (if (< left (- (abs d) left)) left (- left (abs d)))))

    ;; (fxdiv-and-mod dividend divisor): Gives two values: the results of `fxdiv` and `fxmod`.
    (define (fxdiv-and-mod n d)
      (check-division fxdiv-and-mod n d)
      (let ((left (%r6rs:fxmod n d)))
        (values (fixnum-result fxdiv-and-mod (quotient (- n left) d)) left)))

    ;; (fxdiv0 dividend divisor): Divides two fixnums, and rounds so that what is left is as near to
    ;; zero as it can be.
    (define (fxdiv0 n d)
      (check-division fxdiv0 n d)
      (fixnum-result fxdiv0 (quotient (- n (centred-remainder n d)) d)))

    ;; (fxmod0 dividend divisor): What is left after `fxdiv0`. Exactly half of the divisor is left
    ;; as a negative number.
    (define (fxmod0 n d)
      (check-division fxmod0 n d)
      (centred-remainder n d))

    ;; (fxdiv0-and-mod0 dividend divisor): Gives two values: the results of `fxdiv0` and `fxmod0`.
    (define (fxdiv0-and-mod0 n d)
      (check-division fxdiv0-and-mod0 n d)
      (let ((left (centred-remainder n d)))
        (values (fixnum-result fxdiv0-and-mod0 (quotient (- n left) d)) left)))

    ;;; Arithmetic with a carry

    (define (low-part-and-carry n)
      (if (%fixnum? n)
          (values n 0)
          (let ((carry (arithmetic-shift (- n least) (- width))))
            (values (- n (arithmetic-shift carry width)) carry))))

    ;; (fx+/carry a b c): Gives two fixnums: the low 61 bits of the sum, and the carry.
    (define (fx+/carry a b c)
      (check-fixnum fx+/carry a b c)
      (low-part-and-carry (+ a b c)))

    ;; (fx-/carry a b c): Gives two fixnums: the low 61 bits of `(- a b c)`, and the carry.
    (define (fx-/carry a b c)
      (check-fixnum fx-/carry a b c)
      (low-part-and-carry (- a b c)))

    ;; (fx*/carry a b c): Gives two fixnums: the low 61 bits of `(+ (* a b) c)`, and the carry.
    (define (fx*/carry a b c)
      (check-fixnum fx*/carry a b c)
      (low-part-and-carry (+ (* a b) c)))

    ;;; Bits

    ;; (fxnot n): `n` with every bit flipped.
    (define (fxnot n)
      (if (%fixnum? n) (%r6rs:fx- -1 n) (%wrong-type 'fxnot "a fixnum" n)))

    ;; (fxif mask a b): The bits of `a` where `mask` is set, and those of `b` elsewhere.
    (define (fxif mask a b)
      (check-fixnum fxif mask a b)
      (bitwise-if mask a b))

    ;; (fxbit-count n): How many bits of `n` are 1. For a negative `n`, it is -1 minus how many are
    ;; 0.
    (define (fxbit-count n)
      (check-fixnum fxbit-count n)
      (signed-bit-count n))

    ;; (fxlength n): How many bits `n` needs, not counting one for the sign.
    (define (fxlength n)
      (check-fixnum fxlength n)
      (integer-length n))

    ;; (fxfirst-bit-set n): The index of the lowest set bit of `n`, or -1 if `n` is zero.
    (define (fxfirst-bit-set n)
      (check-fixnum fxfirst-bit-set n)
      (first-set-bit n))

    ;; (fxbit-set? n index): Whether bit `index` of `n` is set, where bit 0 is the lowest.
    (define (fxbit-set? n index)
      (check-fixnum fxbit-set? n index)
      (check-index fxbit-set? index)
      (odd? (arithmetic-shift n (- index))))

    ;; (fxcopy-bit n index bit): `n` with bit `index` replaced by `bit`, which is 0 or 1.
    (define (fxcopy-bit n index bit)
      (check-fixnum fxcopy-bit n)
      (check-index fxcopy-bit index width)
      (check-bit fxcopy-bit bit)
      (fixnum-result fxcopy-bit (copy-bit index n (= bit 1))))

    ;; (fxbit-field n start end): The bits of `n` from `start` up to `end`, shifted down to bit 0.
    (define (fxbit-field n start end)
      (check-fixnum fxbit-field n)
      (check-field fxbit-field start end width)
      (bit-field n start end))

    ;; (fxcopy-bit-field n start end source): `n` with the bits from `start` up to `end` taken from
    ;; the lowest bits of `source`.
    (define (fxcopy-bit-field n start end source)
      (check-fixnum fxcopy-bit-field n source)
      (check-field fxcopy-bit-field start end width)
      (bit-field-replace n source start end))

    ;; (fxrotate-bit-field n start end count): `n` with the bits from `start` up to `end` rotated
    ;; upwards by `count` places.
    (define (fxrotate-bit-field n start end count)
      (check-fixnum fxrotate-bit-field n)
      (check-field fxrotate-bit-field start end width)
      (check-index fxrotate-bit-field count (+ (- end start) 1))
      (bit-field-rotate n count start end))

    ;; (fxreverse-bit-field n start end): `n` with the bits from `start` up to `end` in reverse
    ;; order.
    (define (fxreverse-bit-field n start end)
      (check-fixnum fxreverse-bit-field n)
      (check-field fxreverse-bit-field start end width)
      (bit-field-reverse n start end))))
