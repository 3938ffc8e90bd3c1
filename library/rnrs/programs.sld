(define-library (rnrs programs)
  (export command-line exit)
  (import (%system)))
