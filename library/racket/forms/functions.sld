;;; The forms of racket/function and racket/bool.
(define-library (racket forms functions)
  (export thunk thunk* nand nor implies)
  (import (scheme base))
  (begin
    ;; (thunk body ...): A procedure of no arguments that runs the body.
    (define-syntax thunk
      (syntax-rules ()
        ((_ first body ...) (lambda () first body ...))))

    ;; (thunk* body ...): A procedure that ignores its arguments and runs the body.
    (define-syntax thunk*
      (syntax-rules ()
        ((_ first body ...) (lambda ignored first body ...))))

    ;; (nand test ...): The opposite of `and`.
    (define-syntax nand
      (syntax-rules ()
        ((_ test ...) (not (and test ...)))))

    ;; (nor test ...): The opposite of `or`.
    (define-syntax nor
      (syntax-rules ()
        ((_ test ...) (not (or test ...)))))

    ;; (implies premise conclusion): The conclusion if the premise is true, and otherwise `#t`.
    (define-syntax implies
      (syntax-rules ()
        ((_ premise conclusion) (if premise conclusion #t))))))
