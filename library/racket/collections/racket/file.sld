;;; The part of racket/file that Evlis has.
(define-library (racket collections racket file)
  (export
   (import
    (only (racket data output) display-lines-to-file display-to-file write-to-file)
    (only (racket data ports) file->lines file->list file->string file->value))))
