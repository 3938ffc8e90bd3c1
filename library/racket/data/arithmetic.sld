;;; The operations whose exactness differs between Racket and R7RS. In Racket, an exact 0 or 1 that
;;; settles a result makes it exact, so `(* 0 1.5)` is 0.
(define-library (racket data arithmetic)
  (export * / angle atan expt gcd lcm log modulo quotient remainder)
  (import (%system)
          (prefix (only (%system) * / angle atan expt gcd lcm log modulo quotient remainder)
                  plain-))
  (begin
    ;; (* number ...): The product, which is exactly 0 if any of the numbers is.
    (define *
      (case-lambda
        ((a b) (let ((product (plain-* a b))) (if (or (eq? a 0) (eq? b 0)) 0 product)))
        ((a b c) (* (* a b) c))
        (numbers (fold-left * 1 numbers))))

    ;; (/ number more ...): The first number divided by the others, or the reciprocal of one alone.
    (define /
      (case-lambda
        ((a b)
         (cond ((and (eq? b 0) (number? a)) (plain-/ 1 0))
               ((and (eq? a 0) (number? b)) 0)
               (else (plain-/ a b))))
        ((a) (/ 1 a))
        ((a . others) (fold-left / a others))))

    ;; (quotient integer divisor): The quotient, rounded towards zero.
    (define (quotient a b) (let ((result (plain-quotient a b))) (if (eq? a 0) 0 result)))

    (define (divides-exactly? a b) (or (eq? a 0) (eq? b 1) (eq? b -1)))

    ;; (remainder integer divisor): The remainder, with the sign of the integer.
    (define (remainder a b)
      (let ((result (plain-remainder a b))) (if (divides-exactly? a b) 0 result)))

    ;; (modulo integer divisor): The remainder, with the sign of the divisor.
    (define (modulo a b)
      (let ((result (plain-modulo a b))) (if (divides-exactly? a b) 0 result)))

    (define (over-rationals who of-numerators of-denominators numbers)
      (for-each (lambda (n) (unless (rational? n) (%wrong-type who "a rational number" n))) numbers)
      (/ (apply of-numerators (map numerator numbers))
         (if (null? numbers) 1 (apply of-denominators (map denominator numbers)))))

    (define-syntax define-divisor
      (syntax-rules ()
        ((_ name same opposite)
         (define name
           (case-lambda
             ((a b)
              (if (and (integer? a) (integer? b))
                  (same a b)
                  (over-rationals 'name same opposite (list a b))))
             (numbers (over-rationals 'name same opposite numbers)))))))

    ;; (gcd rational ...): The greatest common divisor.
    (define-divisor gcd plain-gcd plain-lcm)

    ;; (lcm rational ...): The least common multiple.
    (define-divisor lcm plain-lcm plain-gcd)

    ;; (expt base power): The base raised to the power.
    (define (expt base power)
      (cond ((not (and (number? base) (number? power))) (plain-expt base power))
            ((or (eq? power 0) (eq? base 1)) 1)
            ((exact-integer? power) (plain-expt base power))
            ((and (eq? base 0) (positive? (real-part power))) 0)
            ((and (eq? base 0) (negative? (real-part power))) (plain-expt 0 -1))
            ((eqv? power 1/2) (sqrt base))
            (else (plain-expt base (inexact power)))))

    ;; (log number [base]): The logarithm, which is natural unless a base is given.
    (define log
      (case-lambda
        ((n) (if (eq? n 0) (error "log: division by zero") (plain-log n)))
        ((n base) (/ (log n) (log base)))))

    ;; (atan number [x]): The arc tangent, or the angle of the point at `x` and `number`.
    (define atan
      (case-lambda
        ((n) (plain-atan n))
        ((y x)
         (cond ((and (eq? y 0) (eq? x 0)) (error "atan: undefined for 0 and 0"))
               ((and (eq? y 0) (real? x) (positive? x)) 0)
               (else (plain-atan y x))))))

    ;; (angle number): The angle of a complex number, which is exactly 0 for a positive real one.
    (define (angle n)
      (cond ((eq? n 0) (error "angle: division by zero"))
            ((and (real? n) (or (positive? n) (eqv? n 0.0))) 0)
            (else (plain-angle n))))))
