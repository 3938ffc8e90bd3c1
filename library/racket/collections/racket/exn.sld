;;; Exceptions as text.
(define-library (racket collections racket exn)
  (export exn->string)
  (import (scheme base) (racket runtime exn) (racket runtime format))
  (begin
    ;; (exn->string exception): The exception's message, with a newline after it.
    (define (exn->string raised)
      (if (exn? raised) (format "~a\n" (exn-message raised)) (format "~s\n" raised)))))
