;;; SRFI 144: flonums. Where R6RS has a name with the same meaning, this has the same binding.
(define-library (srfi 144)
  (export fl-e fl-1/e fl-e-2 fl-e-pi/4 fl-log2-e fl-log10-e fl-log-2 fl-1/log-2 fl-log-3 fl-log-pi
          fl-log-10 fl-1/log-10 fl-pi fl-1/pi fl-2pi fl-pi/2 fl-pi/4 fl-pi-squared fl-degree fl-2/pi
          fl-2/sqrt-pi fl-sqrt-2 fl-sqrt-3 fl-sqrt-5 fl-sqrt-10 fl-1/sqrt-2 fl-cbrt-2 fl-cbrt-3
          fl-4thrt-2 fl-phi fl-log-phi fl-1/log-phi fl-euler fl-e-euler fl-sin-1 fl-cos-1
          fl-gamma-1/2 fl-gamma-1/3 fl-gamma-2/3 fl-greatest fl-least fl-epsilon fl-fast-fl+*
          fl-integer-exponent-zero fl-integer-exponent-nan flonum flexponent flsign-bit flonum? fl=?
          fl<? fl>? fl<=? fl>=? flunordered? flinteger? flzero? flpositive? flnegative? flodd?
          fleven? flfinite? flinfinite? flnan? flnormalized? fldenormalized? fl+ fl* fl- fl/ flabs
          flabsdiff flposdiff flsgn flnumerator fldenominator flfloor flceiling flround fltruncate
          flexp flsqrt flexpt fllog make-fllog-base flsin flcos fltan flasin flacos flatan
          (rename %srfi:fladjacent fladjacent) (rename %srfi:flcopysign flcopysign)
          (rename %srfi:make-flonum make-flonum)
          (rename %srfi:flinteger-fraction flinteger-fraction)
          (rename %srfi:flinteger-exponent flinteger-exponent)
          (rename %srfi:flnormalized-fraction-exponent flnormalized-fraction-exponent)
          (rename %srfi:fl+* fl+*) (rename %srfi:flexp2 flexp2) (rename %srfi:flexp-1 flexp-1)
          (rename %srfi:flsquare flsquare) (rename %srfi:flcbrt flcbrt)
          (rename %srfi:flhypot flhypot) (rename %srfi:fllog1+ fllog1+) (rename %srfi:fllog2 fllog2)
          (rename %srfi:fllog10 fllog10) (rename %srfi:flsinh flsinh) (rename %srfi:flcosh flcosh)
          (rename %srfi:fltanh fltanh) (rename %srfi:flasinh flasinh) (rename %srfi:flacosh flacosh)
          (rename %srfi:flatanh flatanh) (rename %srfi:flquotient flquotient)
          (rename %srfi:flremainder flremainder) (rename %srfi:flremquo flremquo)
          (rename %srfi:flgamma flgamma) (rename %srfi:flloggamma flloggamma)
          (rename %srfi:flfirst-bessel flfirst-bessel)
          (rename %srfi:flsecond-bessel flsecond-bessel) (rename %srfi:flerf flerf)
          (rename %srfi:flerfc flerfc) (rename %srfi:flmax flmax) (rename %srfi:flmin flmin)
          (rename fldenormalized? flsubnormal?))
  (import (%system) (private number-checks) (rnrs arithmetic flonums))
  (begin
    ;;; Constants

    ;; fl-e: The base of natural logarithms, e.
    (define fl-e 2.718281828459045)
    ;; fl-1/e: 1 divided by e.
    (define fl-1/e 0.36787944117144233)
    ;; fl-e-2: The square of e.
    (define fl-e-2 7.38905609893065)
    ;; fl-e-pi/4: The power pi/4 of e.
    (define fl-e-pi/4 2.1932800507380152)
    ;; fl-log2-e: The logarithm of e to base 2.
    (define fl-log2-e 1.4426950408889634)
    ;; fl-log10-e: The logarithm of e to base 10.
    (define fl-log10-e 0.4342944819032518)
    ;; fl-log-2: The natural logarithm of 2.
    (define fl-log-2 0.6931471805599453)
    ;; fl-1/log-2: 1 divided by the natural logarithm of 2.
    (define fl-1/log-2 1.4426950408889634)
    ;; fl-log-3: The natural logarithm of 3.
    (define fl-log-3 1.0986122886681098)
    ;; fl-log-pi: The natural logarithm of pi.
    (define fl-log-pi 1.1447298858494002)
    ;; fl-log-10: The natural logarithm of 10.
    (define fl-log-10 2.302585092994046)
    ;; fl-1/log-10: 1 divided by the natural logarithm of 10.
    (define fl-1/log-10 0.4342944819032518)
    ;; fl-pi: The length of half a circle whose radius is 1.
    (define fl-pi 3.141592653589793)
    ;; fl-1/pi: 1 divided by pi.
    (define fl-1/pi 0.3183098861837907)
    ;; fl-2pi: Twice pi.
    (define fl-2pi 6.283185307179586)
    ;; fl-pi/2: Half of pi.
    (define fl-pi/2 1.5707963267948966)
    ;; fl-pi/4: A quarter of pi.
    (define fl-pi/4 0.7853981633974483)
    ;; fl-pi-squared: The square of pi.
    (define fl-pi-squared 9.869604401089358)
    ;; fl-degree: One degree, in radians.
    (define fl-degree 0.017453292519943295)
    ;; fl-2/pi: 2 divided by pi.
    (define fl-2/pi 0.6366197723675814)
    ;; fl-2/sqrt-pi: 2 divided by the square root of pi.
    (define fl-2/sqrt-pi 1.1283791670955126)
    ;; fl-sqrt-2: The square root of 2.
    (define fl-sqrt-2 1.4142135623730951)
    ;; fl-sqrt-3: The square root of 3.
    (define fl-sqrt-3 1.7320508075688772)
    ;; fl-sqrt-5: The square root of 5.
    (define fl-sqrt-5 2.23606797749979)
    ;; fl-sqrt-10: The square root of 10.
    (define fl-sqrt-10 3.1622776601683795)
    ;; fl-1/sqrt-2: 1 divided by the square root of 2.
    (define fl-1/sqrt-2 0.7071067811865476)
    ;; fl-cbrt-2: The cube root of 2.
    (define fl-cbrt-2 1.2599210498948732)
    ;; fl-cbrt-3: The cube root of 3.
    (define fl-cbrt-3 1.4422495703074083)
    ;; fl-4thrt-2: The fourth root of 2.
    (define fl-4thrt-2 1.189207115002721)
    ;; fl-phi: The golden ratio.
    (define fl-phi 1.618033988749895)
    ;; fl-log-phi: The natural logarithm of the golden ratio.
    (define fl-log-phi 0.48121182505960347)
    ;; fl-1/log-phi: 1 divided by the natural logarithm of the golden ratio.
    (define fl-1/log-phi 2.0780869212350277)
    ;; fl-euler: Euler's constant, gamma.
    (define fl-euler 0.5772156649015329)
    ;; fl-e-euler: The number e, raised to the power of Euler's constant.
    (define fl-e-euler 1.781072417990198)
    ;; fl-sin-1: The sine of 1.
    (define fl-sin-1 0.8414709848078965)
    ;; fl-cos-1: The cosine of 1.
    (define fl-cos-1 0.5403023058681398)
    ;; fl-gamma-1/2: The gamma function of 1/2.
    (define fl-gamma-1/2 1.772453850905516)
    ;; fl-gamma-1/3: The gamma function of 1/3.
    (define fl-gamma-1/3 2.6789385347077475)
    ;; fl-gamma-2/3: The gamma function of 2/3.
    (define fl-gamma-2/3 1.3541179394264005)
    ;; fl-greatest: The largest finite flonum.
    (define fl-greatest 1.7976931348623157e308)
    ;; fl-least: The smallest positive flonum.
    (define fl-least 5e-324)
    ;; fl-epsilon: The gap between 1.0 and the next flonum.
    (define fl-epsilon 2.220446049250313e-16)
    ;; fl-fast-fl+*: Whether `fl+*` is as fast as `fl*` followed by `fl+`, which it is not.
    (define fl-fast-fl+* #f)
    ;; fl-integer-exponent-zero: What `flinteger-exponent` gives for zero.
    (define fl-integer-exponent-zero (%srfi:flinteger-exponent 0.0))
    ;; fl-integer-exponent-nan: What `flinteger-exponent` gives for `+nan.0`.
    (define fl-integer-exponent-nan (%srfi:flinteger-exponent +nan.0))

    (define least-normal 2.2250738585072014e-308)

    ;;; Procedures

    ;; (flonum number): The flonum that is nearest to the number, or `+nan.0` if it is not real.
    (define (flonum z)
      (%require flonum number? "a number" z)
      (if (real? z) (inexact z) +nan.0))

    ;; (flexponent x): The binary exponent of `x`, as a flonum.
    (define (flexponent x)
      (check-flonum flexponent x)
      (cond ((flzero? x) -inf.0)
            ((flfinite? x) (inexact (%srfi:flinteger-exponent x)))
            (else (flabs x))))

    ;; (flsign-bit x): 1 if `x` is negative or -0.0, and otherwise 0.
    (define (flsign-bit x)
      (check-flonum flsign-bit x)
      (if (flnegative? (flsgn x)) 1 0))

    ;; (flsgn x): 1.0 or -1.0, whichever has the sign of `x`.
    (define (flsgn x)
      (check-flonum flsgn x)
      (%srfi:flcopysign 1.0 x))

    ;; (flunordered? x y): Whether either flonum is `+nan.0`.
    (define (flunordered? x y)
      (check-flonum flunordered? x y)
      (or (flnan? x) (flnan? y)))

    ;; (flnormalized? x): Whether `x` is finite, and large enough to have full precision.
    (define (flnormalized? x)
      (check-flonum flnormalized? x)
      (fl<=? least-normal (flabs x) fl-greatest))

    ;; (fldenormalized? x): Whether `x` is not zero, but too small to have full precision.
    ;; (flsubnormal? x): Another name for `fldenormalized?`.
    (define (fldenormalized? x)
      (check-flonum fldenormalized? x)
      (fl<? 0.0 (flabs x) least-normal))

    ;; (flmax flonum ...): The largest of the flonums, or `-inf.0` if there are none. It is `+nan.0`
    ;; only if they all are.
    ;; (flmin flonum ...): The smallest of the flonums, or `+inf.0` if there are none. It is
    ;; `+nan.0` only if they all are.

    ;; (flabsdiff x y): The distance between two flonums.
    (define (flabsdiff x y)
      (check-flonum flabsdiff x y)
      (flabs (fl- x y)))

    ;; (flposdiff x y): How much greater `x` is than `y`, or 0.0 if it is not greater.
    (define (flposdiff x y)
      (check-flonum flposdiff x y)
      (if (fl<=? x y) 0.0 (fl- x y)))

    ;; (make-fllog-base base): A procedure that gives a flonum's logarithm to `base`, which is
    ;; greater than 1.0.
    (define (make-fllog-base base)
      (unless (and (flonum? base) (fl>? base 1.0))
        (%wrong-type 'make-fllog-base "a flonum greater than 1.0" base))
      (lambda (x) (fllog x base)))))
