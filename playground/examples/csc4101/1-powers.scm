;; Powers in 32 bits
;; An integer that is too large wraps around.

(define (power base n)
  (if (b= n 0)
      1
      (b* base (power base (b- n 1)))))

(power 2 10)
; expect 1024

(power 2 31)
; expect -2147483648
