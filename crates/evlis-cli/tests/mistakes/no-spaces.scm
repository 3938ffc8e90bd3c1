(define (count-down n)
  (if (= n 0) 'done (count-down n-1)))
(count-down 3)
