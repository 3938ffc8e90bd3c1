;;; R6RS's operations on flonums, which are all the inexact real numbers.
(define-library (rnrs arithmetic flonums)
  (export &no-infinities make-no-infinities-violation no-infinities-violation? &no-nans
          make-no-nans-violation no-nans-violation?
          fldiv-and-mod fldiv0 flmod0 fldiv0-and-mod0 flnumerator fldenominator
          (rename %r6rs:real->flonum real->flonum) (rename %r6rs:flinteger? flinteger?)
          (rename %r6rs:flodd? flodd?) (rename %r6rs:fleven? fleven?) (rename %r6rs:flnan? flnan?)
          (rename %r6rs:flfinite? flfinite?) (rename %r6rs:flinfinite? flinfinite?)
          (rename %r6rs:flmax flmax) (rename %r6rs:flmin flmin) (rename %r6rs:flonum? flonum?)
          (rename %r6rs:fixnum->flonum fixnum->flonum) (rename %r6rs:fl=? fl=?)
          (rename %r6rs:fl<? fl<?) (rename %r6rs:fl>? fl>?) (rename %r6rs:fl<=? fl<=?)
          (rename %r6rs:fl>=? fl>=?) (rename %r6rs:flzero? flzero?)
          (rename %r6rs:flpositive? flpositive?) (rename %r6rs:flnegative? flnegative?)
          (rename %r6rs:fl+ fl+) (rename %r6rs:fl- fl-) (rename %r6rs:fl* fl*)
          (rename %r6rs:fl/ fl/) (rename %r6rs:flabs flabs) (rename %r6rs:fldiv fldiv)
          (rename %r6rs:flmod flmod) (rename %r6rs:flfloor flfloor)
          (rename %r6rs:flceiling flceiling) (rename %r6rs:fltruncate fltruncate)
          (rename %r6rs:flround flround) (rename %r6rs:flexp flexp) (rename %r6rs:fllog fllog)
          (rename %r6rs:flsin flsin) (rename %r6rs:flcos flcos) (rename %r6rs:fltan fltan)
          (rename %r6rs:flasin flasin) (rename %r6rs:flacos flacos) (rename %r6rs:flatan flatan)
          (rename %r6rs:flsqrt flsqrt) (rename %r6rs:flexpt flexpt))
  (import (%system) (private conditions) (private number-checks))
  (begin
    ;; &no-infinities: The type of the conditions for an infinity that cannot be represented. Evlis
    ;; never raises one.
    ;; (make-no-infinities-violation): A new `&no-infinities` condition.
    ;; (no-infinities-violation? object): Whether the object is a condition with a `&no-infinities`
    ;; part.
    ;; &no-nans: The type of the conditions for a NaN that cannot be represented. Evlis never raises
    ;; one.
    ;; (make-no-nans-violation): A new `&no-nans` condition.
    ;; (no-nans-violation? object): Whether the object is a condition with a `&no-nans` part.

    ;; (fldiv-and-mod dividend divisor): Gives two values: the results of `fldiv` and `flmod`.
    (define (fldiv-and-mod x y)
      (check-flonum fldiv-and-mod x y)
      (values (%r6rs:fldiv x y) (%r6rs:flmod x y)))

    (define (centred-remainder x y)
      (let* ((left (%srfi:flremainder x y)) (twice (* 2.0 left)))
        (cond ((>= twice (abs y)) (- left (abs y)))
              ((< twice (- (abs y))) (+ left (abs y)))
              (else (+ left 0.0)))))

    (define (centred-quotient x y) (+ (round (/ (- x (centred-remainder x y)) y)) 0.0))

    ;; (fldiv0 dividend divisor): Divides two flonums, and rounds to a whole number so that what is
    ;; left is as near to zero as it can be.
    (define (fldiv0 x y)
      (check-flonum fldiv0 x y)
      (centred-quotient x y))

    ;; (flmod0 dividend divisor): What is left after `fldiv0`. Exactly half of the divisor is left
    ;; as a negative number.
    (define (flmod0 x y)
      (check-flonum flmod0 x y)
      (centred-remainder x y))

    ;; (fldiv0-and-mod0 dividend divisor): Gives two values: the results of `fldiv0` and `flmod0`.
    (define (fldiv0-and-mod0 x y)
      (check-flonum fldiv0-and-mod0 x y)
      (values (centred-quotient x y) (centred-remainder x y)))

    ;; (flnumerator flonum): The top of the flonum as a fraction in lowest terms. An infinity is its
    ;; own numerator.
    (define (flnumerator x)
      (check-flonum flnumerator x)
      (if (< 0.0 (abs x) +inf.0) (numerator x) x))

    ;; (fldenominator flonum): The bottom of the flonum as a fraction in lowest terms. For an
    ;; infinity it is 1.0.
    (define (fldenominator x)
      (check-flonum fldenominator x)
      (cond ((%r6rs:flfinite? x) (denominator x))
            ((%r6rs:flnan? x) x)
            (else 1.0)))))
