;; Square roots by successive guesses

(define (average a b) (/ (+ a b) 2))

(define (root x)
  (define (close? guess)
    (< (abs (- (* guess guess) x)) 1/1000))
  (define (try guess)
    (if (close? guess)
        guess
        (try (average guess (/ x guess)))))
  (try 1))

(root 2)
; expect 577/408

(exact->inexact (root 2))
; expect 1.4142156862745099
