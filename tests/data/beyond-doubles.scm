;; Exact numbers that no double can hold, with inexact results that one can.
(define huge (expt 10 400))
(define tiny (/ huge))
(define (near? z expected) (< (magnitude (- z expected)) (* 1e-13 (magnitude expected))))

;;; Powers and roots
(list (expt tiny 0.25) (expt huge 1/4) (expt tiny -0.5)) ; expect (1.0e-100 1.0e+100 1.0e+200)
(list (expt huge 2.) (expt tiny 2.) (expt (- huge) 1.) (expt huge 0.)) ; expect (+inf.0 0.0 -inf.0 1.0)
(near? (expt (- tiny) 0.25) (make-polar 1e-100 (atan 1))) ; expect #t
(expt 0. tiny) ; expect 0.0
(near? (sqrt (make-rectangular huge huge)) (* 1e200 (sqrt 1+i))) ; expect #t
(near? (expt (make-rectangular tiny tiny) 0.5) (* 1e-200 (sqrt 1+i))) ; expect #t

;;; Logarithms and angles
(near? (log (make-rectangular huge huge)) (+ (log huge) (log 1+i))) ; expect #t
(log (+ 1 (expt 10 -30))) ; expect 1.0e-30
(map (lambda (x) (near? (atan x (* 2 x)) (atan 1 2))) (list huge tiny)) ; expect (#t #t)
(list (atan huge +inf.0) (atan 1e308 huge)) ; expect (0.0 1.0e-92)
(near? (angle (make-rectangular huge (* 2 huge))) (atan 2)) ; expect #t
(near? (asin huge) (make-rectangular (asin 1) (- (log (* 2 huge))))) ; expect #t
(near? (cos (acos -1e9-1e9i)) -1e9-1e9i) ; expect #t

;;; Arithmetic with a double is rounded once.
(list (* huge 1e-300) (/ huge 1e300) (/ 1e300 huge)) ; expect (1.0e+100 1.0e+100 1.0e-100)
(list (* huge 0.) (/ 0. tiny) (/ tiny -0.) (/ huge +inf.0)) ; expect (0.0 0.0 -inf.0 0.0)
(list (+ huge 1.) (* huge +nan.0)) ; expect (+inf.0 +nan.0)
