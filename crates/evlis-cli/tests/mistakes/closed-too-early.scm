(define (greet name)
  (display "Hello, "))
  (display name))
