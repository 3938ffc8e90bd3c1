;;; SRFI 162: ready-made comparators, and the least and greatest of some objects.
;;; It passes on SRFI 128, which it extends.
(define-library (srfi 162)
  (export (import (srfi 128))))
