;;; The part of racket/syntax that Evlis has.
(define-library (racket collections racket syntax)
  (export (import (only (racket forms macros) format-id))))
