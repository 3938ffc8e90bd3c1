;;; The part of racket/sequence that Evlis has.
(define-library (racket collections racket sequence)
  (export
   (import
    (only (racket runtime sequences) in-slice sequence->list sequence-andmap sequence-append
      sequence-count sequence-filter sequence-fold sequence-for-each sequence-length sequence-map
      sequence-ormap sequence-ref sequence-tail))))
