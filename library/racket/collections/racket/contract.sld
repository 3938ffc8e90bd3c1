;;; The part of racket/contract that Evlis has.
(define-library (racket collections racket contract)
  (export
   (import
    (racket forms contracts)
    (only (racket runtime exn) exn:fail:contract:blame exn:fail:contract:blame?)
    (except (racket runtime contracts) blame-swapped blame-within fail-blame guarded
      make-contract projection
      set/c))))
