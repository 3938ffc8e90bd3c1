(define-library (rnrs control)
  (export case-lambda do unless when)
  (import (%system)))
