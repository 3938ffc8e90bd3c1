;;; The part of racket/bool that Evlis has.
(define-library (racket collections racket bool)
  (export
   (import
    (except (racket forms functions) thunk thunk*)
    (only (racket data functions) boolean=? false false? symbol=? true xor))))
