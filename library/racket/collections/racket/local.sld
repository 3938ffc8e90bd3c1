;;; The part of racket/local that Evlis has.
(define-library (racket collections racket local)
  (export (import (only (racket forms control) local))))
