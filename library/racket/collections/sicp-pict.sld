;;; The picture language of SICP.
(define-library (racket collections sicp-pict)
  (export (import (evlis picture))))
