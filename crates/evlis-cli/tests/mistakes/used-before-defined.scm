(display (double 4))
(define (double x) (* 2 x))
