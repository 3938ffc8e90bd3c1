;;; The part of racket/format that Evlis has.
(define-library (racket collections racket format)
  (export
   (import
    (racket runtime padding)
    (only (racket data numbers) ~r))))
