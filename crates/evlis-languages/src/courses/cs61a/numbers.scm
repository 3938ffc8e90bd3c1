;;; Arithmetic, which follows Python's: there are no ratios, and a whole result is an integer.

(define (%cs61a-numbers . operands)
  (do ((rest operands (cdr rest)) (position 0 (+ position 1)))
      ((null? rest))
    (unless (number? (car rest))
      (%fail-on (car rest) "expected a number"
                "Error: operand " (number->string position) " (" (%mention (car rest))
                ") is not a number"))))

(define (%cs61a-arithmetic operation operands)
  (apply %cs61a-numbers operands)
  (let ((result (apply operation operands)))
    (if (integer? result) (exact result) (inexact result))))

(define (%cs61a-divide . operands)
  (when (member 0 (if (null? (cdr operands)) operands (cdr operands)) =)
    (%fail "Error: division by zero"))
  (apply / operands))

(define-syntax %cs61a-operator
  (syntax-rules ()
    ((_ operation formals operands)
     (case-lambda
       ((a b) (if (and (%fixnum? a) (%fixnum? b))
                  (operation a b)
                  (%cs61a-arithmetic operation (list a b))))
       (formals (%cs61a-arithmetic operation operands))))))

;; (+ number ...): The sum.
(define %cs61a:+ (%cs61a-operator + terms terms))

;; (* number ...): The product.
(define %cs61a:* (%cs61a-operator * factors factors))

;; (- number more ...): The first number minus the others, or one number's negation.
(define %cs61a:- (%cs61a-operator - (first . rest) (cons first rest)))

;; (/ number more ...): The first number divided by the others, or one number's reciprocal.
(define (%cs61a:/ first . rest) (%cs61a-arithmetic %cs61a-divide (cons first rest)))

;; A procedure that checks its operands, unless they are plainly numbers.
(define-syntax %cs61a-numeric
  (syntax-rules ()
    ((_ (operand ...) result)
     (lambda (operand ...)
       (unless (and (%fixnum? operand) ...) (%cs61a-numbers operand ...))
       result))))

(define (%cs61a-real result) (if (real? result) (inexact result) (%fail "Error: math domain error")))

(define (%cs61a-finite who x)
  (if (finite? x) x (%fail "Error: " (symbol->string who) ": " (%mention x) " is not finite")))

(define (%cs61a-truncated-quotient a b)
  (if (and (exact? a) (exact? b)) (quotient a b) (truncate (%cs61a-divide a b))))

(define (%cs61a-log x)
  (if (positive? x) (inexact (log x)) (%fail "Error: math domain error")))

;; Exact for exact powers of the base, as Python's are.
(define (%cs61a-log-base x base)
  (let* ((result (/ (%cs61a-log x) (log base))) (whole (round result)))
    (if (and (finite? whole) (= (expt base whole) x)) whole result)))

;; (= a b): Whether two numbers are equal.
(define %cs61a:= (%cs61a-numeric (a b) (= a b)))

;; (< a b): Whether `a` is less than `b`.
(define %cs61a:< (%cs61a-numeric (a b) (< a b)))

;; (> a b): Whether `a` is greater than `b`.
(define %cs61a:> (%cs61a-numeric (a b) (> a b)))

;; (<= a b): Whether `a` is at most `b`.
(define %cs61a:<= (%cs61a-numeric (a b) (<= a b)))

;; (>= a b): Whether `a` is at least `b`.
(define %cs61a:>= (%cs61a-numeric (a b) (>= a b)))

;; (zero? number): Whether the number is 0.
(define %cs61a:zero? (%cs61a-numeric (n) (zero? n)))

;; (even? number): Whether the number is an even integer.
(define %cs61a:even? (%cs61a-numeric (n) (and (integer? n) (even? n))))

;; (odd? number): Whether the number is an odd integer.
(define %cs61a:odd? (%cs61a-numeric (n) (and (integer? n) (odd? n))))

;; (abs number): The number without its sign.
(define %cs61a:abs (%cs61a-numeric (n) (abs n)))

;; (expt base power): `base` raised to `power`.
(define %cs61a:expt
  (%cs61a-numeric (base power)
    (let ((result (expt base power)))
      (if (and (exact-integer? result) (not (negative? power))) result (%cs61a-real result)))))

;; (quotient a b): `a` divided by `b`, rounded towards zero.
(define %cs61a:quotient (%cs61a-numeric (a b) (%cs61a-truncated-quotient a b)))

;; (remainder a b): What is left of `a` after `quotient`, with the sign of `a`.
(define %cs61a:remainder (%cs61a-numeric (a b) (- a (* b (%cs61a-truncated-quotient a b)))))

;; (modulo a b): What is left of `a` after dividing by `b`, with the sign of `b`.
(define %cs61a:modulo
  (%cs61a-numeric (a b)
    (if (and (integer? a) (integer? b)) (modulo a b) (- a (* b (floor (%cs61a-divide a b)))))))

;; (floor number): The greatest integer that is not above the number.
(define %cs61a:floor (%cs61a-numeric (x) (exact (floor (%cs61a-finite 'floor x)))))

;; (ceil number): The least integer that is not below the number.
(define %cs61a:ceil (%cs61a-numeric (x) (exact (ceiling (%cs61a-finite 'ceil x)))))

;; (trunc number): The number without its fraction.
(define %cs61a:trunc (%cs61a-numeric (x) (exact (truncate (%cs61a-finite 'trunc x)))))

;; (sqrt number): The square root.
(define %cs61a:sqrt (%cs61a-numeric (x) (%cs61a-real (sqrt x))))

;; (sin radians): The sine of an angle.
(define %cs61a:sin (%cs61a-numeric (x) (sin (inexact x))))

;; (cos radians): The cosine of an angle.
(define %cs61a:cos (%cs61a-numeric (x) (cos (inexact x))))

;; (tan radians): The tangent of an angle.
(define %cs61a:tan (%cs61a-numeric (x) (tan (inexact x))))

;; (asin number): The angle, in radians, that has this sine.
(define %cs61a:asin (%cs61a-numeric (x) (%cs61a-real (asin x))))

;; (acos number): The angle, in radians, that has this cosine.
(define %cs61a:acos (%cs61a-numeric (x) (%cs61a-real (acos x))))

;; (atan number): The angle, in radians, that has this tangent.
(define %cs61a:atan (%cs61a-numeric (x) (atan (inexact x))))

;; (atan2 y x): The angle of the point, in radians.
(define %cs61a:atan2 (%cs61a-numeric (y x) (atan (inexact y) (inexact x))))

;; (sinh number): The hyperbolic sine.
(define %cs61a:sinh (%cs61a-numeric (x) (%libm 'sinh (inexact x))))

;; (cosh number): The hyperbolic cosine.
(define %cs61a:cosh (%cs61a-numeric (x) (%libm 'cosh (inexact x))))

;; (tanh number): The hyperbolic tangent.
(define %cs61a:tanh (%cs61a-numeric (x) (%libm 'tanh (inexact x))))

;; (asinh number): The inverse of `sinh`.
(define %cs61a:asinh (%cs61a-numeric (x) (%libm 'asinh (inexact x))))

;; (acosh number): The inverse of `cosh`.
(define %cs61a:acosh (%cs61a-numeric (x) (%cs61a-real (and (>= x 1) (%libm 'acosh (inexact x))))))

;; (atanh number): The inverse of `tanh`.
(define %cs61a:atanh (%cs61a-numeric (x) (%cs61a-real (and (< -1 x 1) (%libm 'atanh (inexact x))))))

;; (log1p number): The natural logarithm of one more than the number.
(define %cs61a:log1p (%cs61a-numeric (x) (%cs61a-real (and (> x -1) (%libm 'log1p (inexact x))))))

;; (log number [base]): The logarithm, which is natural unless there is a base.
(define (%cs61a:log x . base)
  (apply %cs61a-numbers x base)
  (if (null? base) (%cs61a-log x) (%cs61a-divide (%cs61a-log x) (apply %cs61a-log base))))

;; (log2 number): The logarithm to base 2.
(define %cs61a:log2 (%cs61a-numeric (x) (%cs61a-log-base x 2)))

;; (log10 number): The logarithm to base 10.
(define %cs61a:log10 (%cs61a-numeric (x) (%cs61a-log-base x 10)))

;; (degrees radians): The angle in degrees.
(define %cs61a:degrees (%cs61a-numeric (x) (* x (/ 180 (acos -1)))))

;; (radians degrees): The angle in radians.
(define %cs61a:radians (%cs61a-numeric (x) (* x (/ (acos -1) 180))))

;; (copysign number model): The number with the sign of `model`.
(define %cs61a:copysign
  (%cs61a-numeric (size sign)
    (if (or (negative? sign) (eqv? sign -0.0)) (- (abs (inexact size))) (abs (inexact size)))))
