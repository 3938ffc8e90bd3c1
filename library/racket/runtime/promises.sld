;;; racket/promise, over Scheme's promises.
(define-library (racket runtime promises)
  (export (rename delay-body delay) lazy force promise? promise-forced?)
  (import (%system))
  (begin
    ;; (delay body ...): A promise to run the body when `force` first asks for its value.
    (define-syntax delay-body
      (syntax-rules ()
        ((_ first body ...) (delay (let () first body ...)))))

    ;; (lazy body ...): Like `delay`, but if the body gives a promise, that is forced too.
    (define-syntax lazy
      (syntax-rules ()
        ((_ first body ...) (delay-force (let () first body ...)))))

    ;; (promise-forced? promise): Whether the promise has its value.
    (define (promise-forced? promise) (eq? (car (%promise-contents promise)) 'done))))
