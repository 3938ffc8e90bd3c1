;;; The part of racket/struct that Evlis has.
(define-library (racket collections racket struct)
  (export (import (only (racket forms struct) make-constructor-style-printer))))
