;; The pretty-printer
;; A list's first item decides its layout.

'(if (null? items) 0 (car items))
; expect (if (null? items)
; expect     0
; expect     (car items)
; expect )
