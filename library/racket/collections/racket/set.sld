;;; The part of racket/set that Evlis has.
(define-library (racket collections racket set)
  (export
   (import
    (only (racket forms for) for*/mutable-set for*/set for/mutable-set for/set)
    (only (racket runtime sequences) in-set)
    (only (racket runtime contracts) set/c)
    (only (racket data views) set->stream)
    (racket data sets))))
