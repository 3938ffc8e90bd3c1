;;; What `evlis test` reads after a file has run.
(define-library (racket collections rackunit log)
  (export (import (only (racket testing running) test-results))))
