;;; The part of racket/stream that Evlis has.
(define-library (racket collections racket stream)
  (export
   (import
    (only (racket forms for) for*/stream for/stream)
    (racket runtime streams)
    (only (racket runtime sequences) in-stream))))
