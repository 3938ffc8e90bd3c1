;;; Racket's R5RS language. Its pairs are the usual ones, which Evlis can change.
(define-library (racket collections r5rs)
  (export (rename %racket:require #%require) (rename %racket:provide #%provide)
          (import (scheme r5rs)))
  (import (%system)))
