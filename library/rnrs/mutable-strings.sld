(define-library (rnrs mutable-strings)
  (export string-fill! string-set!)
  (import (%system)))
