;;; The part of racket/hash that Evlis has.
(define-library (racket collections racket hash)
  (export (import (racket data hash-algebra))))
