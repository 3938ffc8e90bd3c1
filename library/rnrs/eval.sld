(define-library (rnrs eval)
  (export environment eval)
  (import (%system)))
