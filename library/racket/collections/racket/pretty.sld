;;; The part of racket/pretty that Evlis has.
(define-library (racket collections racket pretty)
  (export (import (racket runtime pretty))))
