(define (area radius)
  (* 3.14 radius raduis))
(area 2)
