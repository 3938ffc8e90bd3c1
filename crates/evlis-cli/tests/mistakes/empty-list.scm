(define (sum items)
  (+ (car items) (sum (cdr items))))
(sum '(1 2 3))
