;;; The part of racket/vector that Evlis has.
(define-library (racket collections racket vector)
  (export
   (import
    (except (racket data vectors) build-vector list->vector make-vector vector
      vector->immutable-vector vector->list vector->values vector-copy! vector-fill!
      vector-immutable vector-length vector-ref vector-set! vector?))))
