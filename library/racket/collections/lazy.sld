;;; Lazy Racket, for a module of `racket` or `racket/base` to require.
(define-library (racket collections lazy)
  (export (import (except (racket forms lazy) lazy-apply lazy-procedure)
                  (racket runtime lazy-lists) (racket collections lazy force))))
