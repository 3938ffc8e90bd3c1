;;; The part of racket/promise that Evlis has.
(define-library (racket collections racket promise)
  (export (import (racket runtime promises))))
