;;; What a script requires to go on in R5RS.
(define-library (racket collections r5rs init)
  (export (import (racket collections r5rs))))
