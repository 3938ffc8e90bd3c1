;;; The pair and list procedures of racket/base and racket/list.
(define-library (racket data lists)
  (export (import (racket data base-lists) (racket data list-parts) (racket data list-tools)))
  (import (racket data base-lists)))
