(define (five) 5)
(* 2 five)
