(define-library (rnrs exceptions)
  (export => else guard raise raise-continuable with-exception-handler)
  (import (%system)))
