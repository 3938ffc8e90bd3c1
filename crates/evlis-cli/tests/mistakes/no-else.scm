(define (grade score)
  (cond ((> score 90) 4)
        ((> score 80) 3)))
(+ (grade 95) (grade 50))
