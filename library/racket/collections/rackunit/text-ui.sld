;;; Running RackUnit's suites.
(define-library (racket collections rackunit text-ui)
  (export (import (only (racket testing running) run-tests))))
