;;; R6RS's sorting, which is part of SRFI 132.
(define-library (rnrs sorting)
  (export list-sort vector-sort vector-sort!)
  (import (srfi 132)))
