;;; An older name of compatibility/mlist.
(define-library (racket collections racket mpair)
  (export (import (racket collections compatibility mlist))))
