(define (average items) (/ (apply + items) (length items)))
(average '())
