(define (square x) (* x x))
(+ 1 square(4))
