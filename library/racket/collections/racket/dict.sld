;;; The part of racket/dict that Evlis has.
(define-library (racket collections racket dict)
  (export (import (racket data dicts))))
