(define (absolute n)
  (if (< n 0) (- n) (n)))
(absolute 5)
