(import (scheme base) (rnrs arithmetic flonums) (rnrs conditions))

(define-syntax all (syntax-rules () ((_ form) (call-with-values (lambda () form) list))))
(define (answers x . tests) (map (lambda (test) (test x)) tests))

(map flonum? '(1.0 1e300 1 1/2 1.0+2.0i)) ; expect (#t #t #f #f #f)
(list (real->flonum 1/4) (real->flonum (expt 10 400)) (fixnum->flonum -3)) ; expect (0.25 +inf.0 -3.0)
(list (fl=? 0.0 -0.0) (fl<? 1.0 2.0 2.0) (fl>? 2.0 1.0) (fl<=? 1.0 1.0) (fl>=? +nan.0 1.0)) ; expect (#t #f #t #t #f)
(answers -0.0 flzero? flpositive? flnegative? flinteger? flodd? fleven?) ; expect (#t #f #f #t #f #t)
(answers -3.0 flzero? flpositive? flnegative? flfinite? flodd? fleven?) ; expect (#f #f #t #t #t #f)
(answers -inf.0 flinteger? flfinite? flinfinite? flnan?) ; expect (#f #f #t #f)
(answers +nan.0 flinteger? flfinite? flinfinite? flnan?) ; expect (#f #f #f #t)
(list (flmax 1.0 3.0 2.0) (flmin 2.0 1.0) (flmax 1.0 +nan.0 2.0) (flmin +nan.0 1.0)) ; expect (3.0 1.0 +nan.0 +nan.0)

(list (fl+) (fl+ -0.0) (fl+ 1.0 2.0 0.5) (fl*) (fl* 1.5 4.0)) ; expect (0.0 -0.0 3.5 1.0 6.0)
(list (fl- 0.0) (fl- 5.0 1.0 1.0) (fl/ 4.0) (fl/ -1.0 0.0) (flabs -2.5)) ; expect (-0.0 3.0 0.25 -inf.0 2.5)
(all (fldiv-and-mod -7.5 2.0)) ; expect (-4.0 0.5)
(all (fldiv0-and-mod0 7.5 -2.0)) ; expect (-4.0 -0.5)
(list (fldiv 1.0 0.1) (flmod 7.0 -2.0) (fldiv0 7.0 2.0) (flmod0 7.0 2.0)) ; expect (9.0 1.0 4.0 -1.0)
(map flnumerator '(-2.5 -0.0 -inf.0 +nan.0)) ; expect (-5.0 -0.0 -inf.0 +nan.0)
(map fldenominator '(-2.5 0.0 -inf.0 +nan.0)) ; expect (2.0 1.0 1.0 +nan.0)
(answers -2.5 flfloor flceiling fltruncate flround) ; expect (-3.0 -2.0 -2.0 -2.0)

(answers 0.0 flexp fllog flsin flcos fltan flasin flatan) ; expect (1.0 -inf.0 0.0 1.0 0.0 0.0 0.0)
(list (flacos -1.0) (flatan 0.0 -1.0)) ; expect (3.141592653589793 3.141592653589793)
(list (fllog 1000.0 10.0) (fllog 16.0 4.0) (flexpt -2.0 3.0) (flsqrt 6.25)) ; expect (3.0 2.0 -8.0 2.5)

;; Where the generic procedure gives a complex number, these give a NaN.
(answers -4.0 flsqrt fllog flasin flacos (lambda (x) (flexpt x 0.5))) ; expect (+nan.0 +nan.0 +nan.0 +nan.0 +nan.0)

(define kinds (list no-infinities-violation? no-nans-violation? implementation-restriction-violation?))
(apply answers (make-no-infinities-violation) kinds) ; expect (#t #f #t)
(apply answers (make-no-nans-violation) kinds) ; expect (#f #t #t)

(fl+ 1.0 1) ; expect error: fl+: expected a flonum, got 1
(fl<? 1.0 0) ; expect error: fl<?: expected a flonum, got 0
(flzero? 0) ; expect error: flzero?: expected a flonum, got 0
(flodd? 1.5) ; expect error: flodd?: expected a whole flonum…
(fldiv0 1 2.0) ; expect error: fldiv0: expected a flonum…
(real->flonum +i) ; expect error: real->flonum: expected a real number…
(fixnum->flonum 1.0) ; expect error: fixnum->flonum: expected a fixnum…
