;;; The names of Racket's `sicp` language: R5RS, and what the book takes for granted.
(define-library (racket collections sicp)
  (export amb error identity inc dec
          (import (srfi 216) (racket collections r5rs)))
  (import (%system))
  (begin
    ;; A procedure for each choice that has not been tried, in the order in which they will be.
    (define alternatives (list '()))

    (define (choose thunks)
      ((call/cc
        (lambda (return)
          (define (retrying thunk) (lambda () (return thunk)))
          (let ((all (append (map retrying thunks) (car alternatives))))
            (when (null? all) (error "amb tree exhausted"))
            (set-car! alternatives (cdr all))
            ((car all)))))))

    ;; (amb expression ...): The value of the first expression. A later `(amb)` comes back here to
    ;; try the next.
    (define-syntax amb
      (syntax-rules ()
        ((_ expression ...) (choose (list (lambda () expression) ...)))))))
