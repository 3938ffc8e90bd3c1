;;; Raising and handling exceptions.

;; (with-exception-handler handler thunk): Calls `thunk` with no arguments. If it raises an object,
;; `handler` is called with that object, at the place where it was raised.
(define (with-exception-handler handler thunk)
  (%require with-exception-handler procedure? "a procedure" handler)
  (%call-with-state-part 1 (cons handler (vector-ref (%dynamic-state) 1)) thunk))

;; Removes the current handler from the dynamic state, and returns it.
(define (%pop-handler! raised)
  (let* ((state (%dynamic-state))
         (handlers (vector-ref state 1)))
    (when (null? handlers) (%uncaught raised))
    (%set-dynamic-state! (%state-with state 1 (cdr handlers)))
    (car handlers)))

;; (raise-continuable object): Passes the object to the current exception handler, and gives what
;; the handler returns.
(define (raise-continuable raised)
  (let* ((state (%dynamic-state))
         (result ((%pop-handler! raised) raised)))
    (%set-dynamic-state! state)
    result))

;; (raise object): Passes the object to the current exception handler, and never returns. Catch it
;; with `guard`.
(define (raise raised)
  ((%pop-handler! raised) raised)
  (raise (%make-condition
          'non-continuable
          "an exception handler returned, which `raise` does not allow; it was handling"
          (list raised))))

;; (error message irritant ...): Raises an error object with the message and the irritants, which
;; are the values at fault.
(define (error message . irritants)
  (raise (%make-error message irritants)))

;; Fails as a primitive does, so that R6RS sees an `&assertion`.
(define (%assertion-violation who message . irritants)
  (raise (%make-condition 'general (string-append (symbol->string who) ": " message) irritants)))

;; `choose` runs in the extent of the `guard`. It takes the raised object, and a thunk that goes
;; back to where that was raised and offers it to the outer handlers.
(define (%guard body choose)
  ((call/cc
    (lambda (leave)
      (define (handler raised)
        ((call/cc
          (lambda (go-back)
            (define (decline) (go-back (lambda () (raise-continuable raised))))
            (leave (lambda () (choose raised decline)))))))
      (let ((result (with-exception-handler handler body)))
        (lambda () result))))))

;; (guard (variable clause ...) body ...): Runs the body, and if that raises an object, binds it to
;; `variable` and tries the clauses as `cond` does. If none applies, the object is raised again.
(define-syntax guard
  (syntax-rules (else)
    ((_ (raised clause ... (else last ...)) first body ...)
     (%guard (lambda () first body ...)
             (lambda (raised decline) (cond clause ... (else last ...)))))
    ((_ (raised clause ...) first body ...)
     (%guard (lambda () first body ...)
             (lambda (raised decline) (cond clause ... (else (decline))))))))
