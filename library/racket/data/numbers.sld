;;; Racket's numbers, with racket/math.
(define-library (racket data numbers)
  (export + - < <= = > >= abs acos add1 arithmetic-shift asin bitwise-and bitwise-bit-field
          bitwise-bit-set? bitwise-ior bitwise-not bitwise-xor ceiling complex? conjugate cos cosh
          degrees->radians denominator even? exact->inexact exact-ceiling exact-floor
          exact-integer? exact-nonnegative-integer? exact-positive-integer? exact-round
          exact-truncate exact? exp fixnum? floor flonum? imag-part inexact->exact inexact-real?
          inexact? infinite? integer-length integer-sqrt integer-sqrt/remainder integer? magnitude
          make-polar make-rectangular max min nan? natural? negative-integer? negative?
          nonnegative-integer? nonpositive-integer? number? numerator odd? pi positive-integer?
          positive? quotient/remainder radians->degrees random random-seed rational? rationalize
          real->double-flonum real-part real? round sgn sin sinh sqr sqrt string->number sub1 tan
          tanh truncate zero?
          (rename flonum? double-flonum?)
          (import (racket data arithmetic) (racket data numerals)))
  (import (%system) (racket data arithmetic) (racket data checks))
  (begin
    ;;; Kinds of number

    ;; (fixnum? object): Whether the object is an exact integer of at most 61 bits.
    (define (fixnum? object) (%fixnum? object))

    ;; (flonum? object): Whether the object is a floating-point number.
    (define (flonum? object) (and (real? object) (inexact? object)))

    ;; (double-flonum? object): The same as `flonum?`.
    ;; (inexact-real? object): The same as `flonum?`.
    (define (inexact-real? object) (flonum? object))

    ;; (exact-nonnegative-integer? object): Whether the object is an exact integer of 0 or more.
    (define (exact-nonnegative-integer? object) (%count? object))

    ;; (natural? object): The same as `exact-nonnegative-integer?`.
    (define (natural? object) (%count? object))

    ;; (exact-positive-integer? object): Whether the object is an exact integer of 1 or more.
    (define (exact-positive-integer? object) (and (exact-integer? object) (> object 0)))

    ;; (positive-integer? object): Whether the object is an integer above 0, exact or not.
    (define (positive-integer? object) (and (integer? object) (> object 0)))

    ;; (negative-integer? object): Whether the object is an integer below 0, exact or not.
    (define (negative-integer? object) (and (integer? object) (< object 0)))

    ;; (nonpositive-integer? object): Whether the object is an integer of 0 or less, exact or not.
    (define (nonpositive-integer? object) (and (integer? object) (<= object 0)))

    ;; (nonnegative-integer? object): Whether the object is an integer of 0 or more, exact or not.
    (define (nonnegative-integer? object) (and (integer? object) (>= object 0)))

    ;; (real->double-flonum number): The floating-point number nearest to a real one.
    (define (real->double-flonum x)
      (%require real->double-flonum real? "a real number" x)
      (inexact x))

    ;;; Integers

    (define (exactly who round x)
      (if (rational? x) (exact (round x)) (%wrong-type who "a finite real number" x)))

    ;; (exact-round number): The nearest integer, as an exact one.
    (define (exact-round x) (exactly 'exact-round round x))

    ;; (exact-floor number): The number rounded down, as an exact integer.
    (define (exact-floor x) (exactly 'exact-floor floor x))

    ;; (exact-ceiling number): The number rounded up, as an exact integer.
    (define (exact-ceiling x) (exactly 'exact-ceiling ceiling x))

    ;; (exact-truncate number): The number rounded towards zero, as an exact integer.
    (define (exact-truncate x) (exactly 'exact-truncate truncate x))

    ;; (quotient/remainder integer divisor): The quotient and the remainder, as two values.
    (define (quotient/remainder a b) (values (quotient a b) (remainder a b)))

    ;; (integer-sqrt integer): The square root, rounded towards zero.
    (define (integer-sqrt n)
      (%require integer-sqrt integer? "an integer" n)
      (cond ((negative? n) (make-rectangular 0 (integer-sqrt (- n))))
            ((inexact? n) (inexact (integer-sqrt (exact n))))
            (else (let-values (((root rest) (exact-integer-sqrt n))) root))))

    ;; (integer-sqrt/remainder integer): Its `integer-sqrt`, and what the square of that leaves.
    (define (integer-sqrt/remainder n)
      (let ((root (integer-sqrt n))) (values root (- n (* root root)))))

    ;; (bitwise-not integer): The integer with every bit flipped.
    (define (bitwise-not n) (%require bitwise-not exact-integer? "an exact integer" n) (- -1 n))

    ;; (bitwise-bit-set? integer index): Whether the bit at the index is 1.
    (define (bitwise-bit-set? n index)
      (check-count 'bitwise-bit-set? index)
      (odd? (arithmetic-shift n (- index))))

    ;; (bitwise-bit-field integer start end): The bits from `start` up to `end`, shifted down.
    (define (bitwise-bit-field n start end)
      (check-range 'bitwise-bit-field start end end)
      (bitwise-and (arithmetic-shift n (- start)) (- (arithmetic-shift 1 (- end start)) 1)))

    ;;; racket/math

    ;; pi: The ratio of a circle's circumference to its diameter.
    (define pi 3.141592653589793)

    ;; (sqr number): The number times itself.
    (define (sqr n) (square n))

    ;; (sgn number): 1, -1 or 0 for a positive, negative or zero number, with its exactness.
    (define (sgn x)
      (%require sgn real? "a real number" x)
      (cond ((positive? x) (if (exact? x) 1 1.0))
            ((negative? x) (if (exact? x) -1 -1.0))
            (else x)))

    ;; (conjugate number): The number with its imaginary part negated.
    (define (conjugate z) (make-rectangular (real-part z) (- (imag-part z))))

    ;; (degrees->radians number): The angle in radians.
    (define (degrees->radians x) (* x (/ pi 180)))

    ;; (radians->degrees number): The angle in degrees.
    (define (radians->degrees x) (* x (/ 180 pi)))

    ;; (sinh number): The hyperbolic sine.
    (define (sinh z)
      (cond ((eq? z 0) 0)
            ((real? z) (%srfi:flsinh (inexact z)))
            (else (/ (- (exp z) (exp (- z))) 2))))

    ;; (cosh number): The hyperbolic cosine.
    (define (cosh z) (if (real? z) (%srfi:flcosh (inexact z)) (/ (+ (exp z) (exp (- z))) 2)))

    ;; (tanh number): The hyperbolic tangent.
    (define (tanh z)
      (cond ((eq? z 0) 0) ((real? z) (%srfi:fltanh (inexact z))) (else (/ (sinh z) (cosh z)))))

    ;;; Random numbers

    ;; (random [low] [limit]): An integer from `low`, or 0, up to but not including `limit`. With no
    ;; arguments, a float between 0 and 1.
    (define random
      (case-lambda
        (() (%random-fraction %random-state))
        ((limit)
         (unless (and (exact-integer? limit) (<= 1 limit 4294967087))
           (%wrong-type 'random "an exact integer from 1 to 4294967087" limit))
         (%random-below %random-state limit))
        ((low limit)
         (%require random exact-integer? "an exact integer" low)
         (+ low (random (- limit low))))))

    ;; (random-seed seed): Makes `random` repeat itself for each seed, though not as Racket's does.
    (define (random-seed seed)
      (unless (and (%count? seed) (< seed 2147483648))
        (%wrong-type 'random-seed "an exact integer from 0 to 2147483647" seed))
      (%seed! %random-state seed)
      (if #f #f))))
