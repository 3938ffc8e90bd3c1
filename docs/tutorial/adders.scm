(define (make-adder n)
  (lambda (x) (+ x n)))

(define add-5 (make-adder 5))
(define add-10 (make-adder 10))

(display (add-5 1))
