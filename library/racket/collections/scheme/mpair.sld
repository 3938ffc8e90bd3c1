;;; An older name of compatibility/mlist.
(define-library (racket collections scheme mpair)
  (export (import (racket collections compatibility mlist))))
