(define (sign n)
  (cond (< n 0) 'negative
        else 'positive))
