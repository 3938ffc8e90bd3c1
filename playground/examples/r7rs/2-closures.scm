;; A closure with state
;; Each account has a frame of its own.

(define (make-account balance)
  (lambda (amount)
    (set! balance (+ balance amount))
    balance))

(define ada (make-account 100))
(define bob (make-account 20))

(ada -30)
; expect 70

(bob 5)
; expect 25
