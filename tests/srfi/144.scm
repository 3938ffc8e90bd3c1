(import (scheme base) (srfi 144) (except (rnrs arithmetic flonums) flmax flmin))

(define-syntax all (syntax-rules () ((_ form) (call-with-values (lambda () form) list))))
(define (answers x . tests) (map (lambda (test) (test x)) tests))

;; The first of each two expressions that are not the same to within a few roundings.
(define-syntax far-apart
  (syntax-rules ()
    ((_ (x y) ...) (append (if (fl<? (flabsdiff x y) (flabs (fl* 2e-15 y))) '() '(x)) ...))))

(far-apart
 (fl-e (flexp 1.0)) (fl-1/e (flexp -1.0)) (fl-e-2 (flexp 2.0)) (fl-e-pi/4 (flexp fl-pi/4))
 (fl-log2-e (fllog2 fl-e)) (fl-log10-e (fllog10 fl-e)) (fl-log-2 (fllog 2.0))
 (fl-1/log-2 (fl/ fl-log-2)) (fl-log-3 (fllog 3.0)) (fl-log-pi (fllog fl-pi))
 (fl-log-10 (fllog 10.0)) (fl-1/log-10 (fl/ fl-log-10)) (fl-pi (flacos -1.0)) (fl-1/pi (fl/ fl-pi))
 (fl-2pi (fl* 2.0 fl-pi)) (fl-pi/2 (flasin 1.0)) (fl-pi/4 (flatan 1.0))
 (fl-pi-squared (flsquare fl-pi)) (fl-degree (fl/ fl-pi 180.0)) (fl-2/pi (fl/ 2.0 fl-pi))
 (fl-2/sqrt-pi (fl/ 2.0 (flsqrt fl-pi))) (fl-sqrt-2 (flsqrt 2.0)) (fl-sqrt-3 (flsqrt 3.0))
 (fl-sqrt-5 (flsqrt 5.0)) (fl-sqrt-10 (flsqrt 10.0)) (fl-1/sqrt-2 (flsqrt 0.5))
 (fl-cbrt-2 (flcbrt 2.0)) (fl-cbrt-3 (flcbrt 3.0)) (fl-4thrt-2 (flexp2 0.25))
 (fl-phi (fl+ 1.0 (fl/ fl-phi))) (fl-log-phi (flasinh 0.5)) (fl-1/log-phi (fl/ fl-log-phi))
 (fl-e-euler (flexp fl-euler)) (fl-sin-1 (flsin 1.0)) (fl-cos-1 (flcos 1.0))
 (fl-gamma-1/2 (flsqrt fl-pi)) (fl-gamma-1/3 (flgamma (flonum 1/3)))
 (fl-gamma-2/3 (flgamma (flonum 2/3)))) ; expect ()

(far-apart
 ((flsinh fl-log-2) 0.75) ((flcosh fl-log-2) 1.25) ((fltanh fl-log-2) 0.6) ((flacosh 1.25) fl-log-2)
 ((flatanh 0.6) fl-log-2) ((flexp-1 1e-30) 1e-30) ((fllog1+ 1e-30) 1e-30) ((flhypot 3e200 4e200) 5e200)
 ((flerf 1e-20) (fl* 1e-20 fl-2/sqrt-pi)) ((flerfc 0.5) (fl- 1.0 (flerf 0.5)))
 (((make-fllog-base 3.0) 81.0) 4.0)
 ((fl- (fl* (flfirst-bessel 1 2.0) (flsecond-bessel 0 2.0))
       (fl* (flfirst-bessel 0 2.0) (flsecond-bessel 1 2.0)))
  fl-1/pi)) ; expect ()

(list (fladjacent fl-greatest +inf.0) (fladjacent fl-least 0.0)) ; expect (+inf.0 0.0)
(list (fl=? (fladjacent 1.0 2.0) (fl+ 1.0 fl-epsilon)) fl-fast-fl+*) ; expect (#t #f)
(equal? (map flinteger-exponent '(0.0 +nan.0 10.0))
        (list fl-integer-exponent-zero fl-integer-exponent-nan 3)) ; expect #t

(list (flonum 3) (flonum +i) (flcopysign 2.0 -0.0) (make-flonum 3.0 -2)) ; expect (3.0 +nan.0 -2.0 0.75)
(make-flonum 1.0 10000000000) ; expect +inf.0
(all (flinteger-fraction -2.25)) ; expect (-2.0 -0.25)
(all (flnormalized-fraction-exponent -12.0)) ; expect (-0.75 4)
(map flexponent (list 0.0 0.3 fl-least -inf.0)) ; expect (-inf.0 -2.0 -1074.0 +inf.0)
(list (flsign-bit -0.0) (flsign-bit 2.0) (flsgn -0.0)) ; expect (1 0 -1.0)
(list (flunordered? 1.0 +nan.0) (flunordered? 1.0 +inf.0)) ; expect (#t #f)
(answers fl-least flnormalized? fldenormalized? flsubnormal?) ; expect (#f #t #t)
(map flnormalized? '(1.0 0.0 +inf.0)) ; expect (#t #f #f)

;; Unlike R6RS's, these pass over a NaN.
(list (flmax) (flmin) (flmax +nan.0 1.0 2.0) (flmin 1.0 +nan.0)) ; expect (-inf.0 +inf.0 2.0 1.0)

(fl=? (fl+* 0.1 10.0 -1.0) (make-flonum 1.0 -54)) ; expect #t
(list (flposdiff 1.0 3.0) (flposdiff 3.0 1.0) (flposdiff +nan.0 1.0)) ; expect (0.0 2.0 +nan.0)
(list (flquotient -7.0 2.0) (flremainder -7.0 2.0)) ; expect (-3.0 -1.0)
(all (flremquo 7.0 -2.0)) ; expect (-1.0 -4)
(list (flgamma 6.0) (cadr (all (flloggamma -0.5))) (all (flloggamma 1.0))) ; expect (120.0 -1.0 (0.0 1.0))
(flacosh -5.0) ; expect +nan.0

(flexp2 1) ; expect error: flexp2: expected a flonum…
(flonum 'a) ; expect error: flonum: expected a number…
(make-fllog-base 1.0) ; expect error: make-fllog-base: expected a flonum greater than 1.0…
(flfirst-bessel 1.0 1.0) ; expect error: flfirst-bessel: expected an exact integer…
