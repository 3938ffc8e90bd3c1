;;; The part of racket/string that Evlis has.
(define-library (racket collections racket string)
  (export
   (import
    (only (racket data strings) non-empty-string? string-append* string-contains? string-join
      string-normalize-spaces string-prefix? string-replace string-split string-suffix?
      string-trim))))
