;;; RackUnit.
(define-library (racket collections rackunit)
  (export (import (racket testing checks) (racket testing cases)
                  (only (racket testing running)
                        exn:test:check? fail-check make-check-info test-suite? with-check-info*))))
