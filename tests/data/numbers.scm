;; R7RS 6.2: numbers.
(define most 1152921504606846975)
(define least (- (- most) 1))
(list (+ most 1) (- least 1) (* most 2) (- least) (abs least) (quotient least -1))
; expect (1152921504606846976 -1152921504606846977 2305843009213693950 1152921504606846976 1152921504606846976 1152921504606846976)
(eq? (- (+ most 1) 1) most)  ; expect #t
(list (+) (*) (- 5) (/ 4) (/ 6 3) (/ 6 4) (+ 1/2 1/3) (* 2/3 3/2) (+ 1/2 0.5) (- 0.0))  ; expect (0 1 -5 1/4 2 3/2 5/6 1 1.0 -0.0)
(list (/ 1.0 0.0) (/ 0.0 0.0) (* 1e300 1e300) (* 1e-200 1e-100) (+ 1e21 1e21))  ; expect (+inf.0 +nan.0 +inf.0 1.0e-300 2.0e+21)
(/ 1.0 0)  ; expect error: /: division by zero
(map (lambda (n d) (list (quotient n d) (remainder n d) (floor-quotient n d) (modulo n d))) '(7 -7 7 -7.0) '(2 2 -2 -2))
; expect ((3 1 3 1) (-3 -1 -4 1) (-3 1 -4 -1) (3.0 -1.0 3.0 -1.0))
(call-with-values (lambda () (floor/ (- (expt 10 20)) 7)) list)  ; expect (-14285714285714285715 5)
(list (gcd) (gcd 12 -18) (lcm 4 6) (lcm 0 5) (gcd 4.0 6) (numerator 6/4) (denominator 0.5))  ; expect (0 6 12 0 2.0 3 2.0)
(map round '(0.5 1.5 2.5 -2.5 5/2 7/2 -7/2 7))  ; expect (0.0 2.0 2.0 -2.0 2 4 -4 7)
(list (floor -4.5) (ceiling -9/2) (truncate -4.7) (exact 0.25) (exact 1e20) (inexact 1/3))
; expect (-5.0 -4 -4.0 1/4 100000000000000000000 0.3333333333333333)
(exact +inf.0)  ; expect error: exact: an infinity or NaN has no exact form

;; Comparison is exact, so it is transitive.
(list (= 9007199254740993 9007199254740992.0) (< 9007199254740992.0 9007199254740993) (< (expt 10 400) +inf.0))  ; expect (#f #t #t)
(list (= +nan.0 +nan.0) (< 1 +nan.0) (>= 1 +nan.0) (= 0.0 -0.0) (eqv? 0.0 -0.0) (< 1 2 3) (< 1 3 2))  ; expect (#f #f #f #t #f #t #f)
(< 2 1 'x)  ; expect error: <: expected a real number, got x
(list (max 1 2.0) (min 1 2.0) (max 1/2 1/3) (max 1 +nan.0))  ; expect (2.0 1.0 1/2 +nan.0)
(map (lambda (test) (map test '(1 1.0 1/2 +inf.0 1+i))) (list integer? rational? real? exact?))
; expect ((#t #t #f #f #f) (#t #t #t #f #f) (#t #t #t #t #f) (#t #f #t #f #t))

(list (sqrt 16) (sqrt 1/4) (sqrt -4) (sqrt 2.25) (sqrt -3+4i) (sqrt (+ (expt 10 400) 1)))  ; expect (4 1/2 +2i 1.5 1+2i 1.0e+200)
(list (expt 2 70) (expt 2 -2) (expt 2.0 3) (expt 0 0) (expt 0.0 0) (expt 4 1/2) (expt +i 2) (expt -1 (expt 10 30)))
; expect (1180591620717411303424 1/4 8.0 1 1.0 2 -1 1)
(call-with-values (lambda () (exact-integer-sqrt 17)) list)  ; expect (4 1)
(list (exp 0) (log 1) (log 8 2) (sin 0) (atan 1 0) (round (log (expt 10 400))))  ; expect (1 0 3.0 0 1.5707963267948966 921.0)
(list (* 1+2i 3-i) (/ 1+2i 1-i) (+ 1+i -i) (* 0.5+1.0i 2) (magnitude 3+4i) (make-polar 2 0))  ; expect (5+5i -1/2+3/2i 1 1.0+2.0i 5 2)
(list (rationalize 3/10 1/10) (rationalize 0.3 1/10) (rationalize -3/10 1/10))  ; expect (1/3 0.3333333333333333 -1/3)
(list (number->string 255 16) (number->string -5/3 2) (number->string 0.75 2))  ; expect ("ff" "-101/11" "0.11")
(map string->number '("1e3" "#xff" "1/2" "" "-" "1e" "1/0" "abc" "1_0"))  ; expect (1000.0 255 1/2 #f #f #f #f #f #f)

;; An exact number is finite and not zero, however a double would round it.
(list (+ (expt 10 400) -inf.0) (* (expt 10 -400) +inf.0)) ; expect (-inf.0 +inf.0)
(list (log -0.0) (tan +1000i)) ; expect (-inf.0+3.141592653589793i 0.0+1.0i)
(list (atan 0.0 0) (atan -0.0 0)) ; expect (1.5707963267948966 -1.5707963267948966)
(list (log 1000 10) (log 536870912 2)) ; expect (3.0 29.0)

;; Each is the double that is nearest to the true value, on every platform.
(exp 1)  ; expect 2.718281828459045
(log 3)  ; expect 1.0986122886681098
(log 9 3)  ; expect 2.0
(expt 10. -5)  ; expect 0.00001
(expt -1.05 10)  ; expect 1.628894626777442
(expt -1.05 11)  ; expect -1.7103393581163142
