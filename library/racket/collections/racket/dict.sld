;;; The part of racket/dict that Evlis has.
(define-library (racket collections racket dict)
  (export
   (import
    (racket data dicts)
    (only (racket data views) in-dict in-dict-keys in-dict-pairs in-dict-values))))
