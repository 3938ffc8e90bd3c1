(define (sign n)
  (if (< n 0
      'negative
      'positive))
