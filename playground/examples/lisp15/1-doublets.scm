;; A function, and then its arguments

CONS (A (B C))
; expect (A B C)

(LABEL LAST
       (LAMBDA (X)
               (COND ((NULL (CDR X)) (CAR X))
                     (T (LAST (CDR X))))))
((A B C))
; expect C
