;; Dynamic scope
;; WHO sees the NAME of whoever calls it.

DEFINE (((WHO (LAMBDA () NAME))
         (ASK (LAMBDA (NAME) (WHO)))))

ASK (MCCARTHY)
; expect MCCARTHY
