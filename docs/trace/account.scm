(define (make-account balance)
  (lambda (amount)
    (set! balance (+ balance amount))
    balance))

(define ann (make-account 100))
(define bob (make-account 50))
(ann -30)
