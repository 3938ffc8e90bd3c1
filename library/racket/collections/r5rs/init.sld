;;; What a script requires to go on in R5RS. Its pairs are also the mutable ones.
(define-library (racket collections r5rs init)
  (export (rename cons mcons) (rename car mcar) (rename cdr mcdr) (rename pair? mpair?)
          (rename set-car! set-mcar!) (rename set-cdr! set-mcdr!)
          (import (racket collections r5rs)))
  (import (scheme base)))
