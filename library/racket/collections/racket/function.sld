;;; The part of racket/function that Evlis has.
(define-library (racket collections racket function)
  (export
   (import
    (only (racket forms functions) thunk thunk*)
    (only (racket data functions) conjoin const curry curryr disjoin identity negate))))
