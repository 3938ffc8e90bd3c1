;;; The part of racket/sequence that Evlis has.
(define-library (racket collections racket sequence)
  (export
   (import
    (only (racket runtime sequences) sequence->list sequence-append sequence-filter
      sequence-fold sequence-for-each sequence-length sequence-map sequence-ref))))
