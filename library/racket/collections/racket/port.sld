;;; The part of racket/port that Evlis has.
(define-library (racket collections racket port)
  (export
   (import
    (only (racket data output) display-lines)
    (only (racket data ports) call-with-input-string call-with-output-string copy-port
      open-output-nowhere port->lines port->list port->string with-input-from-string
      with-output-to-string))))
