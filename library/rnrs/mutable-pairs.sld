(define-library (rnrs mutable-pairs)
  (export set-car! set-cdr!)
  (import (%system)))
