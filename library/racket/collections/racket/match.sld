;;; The part of racket/match that Evlis has.
(define-library (racket collections racket match)
  (export
   (import
    (except (racket forms match) no-match)
    (only (racket runtime exn) exn:misc:match?))))
