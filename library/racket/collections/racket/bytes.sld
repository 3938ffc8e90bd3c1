;;; The part of racket/bytes that Evlis has.
(define-library (racket collections racket bytes)
  (export (import (only (racket data bytes) bytes-append* bytes-join))))
