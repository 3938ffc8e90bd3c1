;;; Raising and catching exceptions.
;;;
;;; Built-in procedures raise error objects, which become `exn` structures when they are caught. An
;;; `exn` that nothing can catch becomes an error object, so that it is reported like any other.
(define-library (racket runtime handlers)
  (export raise with-handlers (rename with-handlers with-handlers*) call-with-exception-handler
          catching)
  (import (rename (%system) (raise raise-object)) (racket runtime exn)
          (only (racket runtime printer) value->string))
  (begin
    ;; (raise value): Passes the value to the nearest handler that accepts it.
    (define (raise value . barrier?)
      (raise-object
       (cond ((or (pair? (vector-ref (%dynamic-state) 1)) (error-object? value)) value)
             ((exn? value) (%make-error (exn-message value) '()))
             (else
              (%make-error (string-append "uncaught exception: " (value->string value 'print))
                           '())))))

    (define (position-of part text)
      (let ((last (- (string-length text) (string-length part))))
        (let search ((start 0))
          (cond ((> start last) #f)
                ((string=? part (substring text start (+ start (string-length part)))) start)
                (else (search (+ start 1)))))))

    (define predicate-names
      '(("a pair" . "pair?") ("a list" . "list?") ("a number" . "number?") ("a string" . "string?")
        ("a real number" . "real?") ("an integer" . "integer?") ("a symbol" . "symbol?")
        ("a vector" . "vector?") ("a character" . "char?") ("a procedure" . "procedure?")
        ("a box" . "box?") ("a hash" . "hash?") ("a list of pairs" . "(listof pair?)")
        ("a list of characters" . "(listof char?)")
        ("a non-negative exact integer" . "exact-nonnegative-integer?")))

    (define record-phrase "a record of type ")

    (define (as-contract phrase)
      (cond ((assoc phrase predicate-names) => cdr)
            ((eqv? (position-of record-phrase phrase) 0)
             (string-append (string-copy phrase (string-length record-phrase)) "?"))
            (else phrase)))

    ;; The contract of an accessor such as `cadr`, or #f if the message is about something else.
    (define (accessor-contract message)
      (let ((end (position-of "r: " message)))
        (and end (< 2 end 6) (char=? (string-ref message 0) #\c)
             (fold-left (lambda (inner letter)
                          (case (and inner letter)
                            ((#\a) (string-append "(cons/c " inner " any/c)"))
                            ((#\d) (string-append "(cons/c any/c " inner ")"))
                            (else #f)))
                        (and (memv (string-ref message 1) '(#\a #\d)) "pair?")
                        (string->list message 2 end)))))

    ;; Rewords "who: expected a thing, got".
    (define (contract-message message given)
      (let ((start (position-of "expected " message)) (end (position-of ", got" message)))
        (and start end (< start end)
             (string-append (substring message 0 start)
                            "contract violation\n  expected: "
                            (or (accessor-contract message)
                                (as-contract (substring message (+ start 9) end)))
                            "\n  given: "
                            (value->string given 'print)))))

    (define (error->exn object)
      (let* ((message (value->string (error-object-message object) 'display))
             (irritants (error-object-irritants object))
             (first (and (pair? irritants) (car irritants)))
             (whole (fold-left (lambda (text it) (string-append text " " (value->string it 'print)))
                               message
                               irritants))
             (marks (current-continuation-marks)))
        (define (undefined why)
          (exn:fail:contract:variable
           (string-append (value->string first 'display) ": undefined;\n cannot " why) marks first))
        (case (%error-kind object)
          ((wrong-type) (exn:fail:contract (or (contract-message message first) whole) marks))
          ((not-procedure)
           (exn:fail:contract
            (string-append "application: not a procedure;\n expected a procedure that can be "
                           "applied to arguments\n  given: " (value->string first 'print))
            marks))
          ((wrong-count) (exn:fail:contract:arity whole marks))
          ((unbound) (undefined "reference an identifier before its definition"))
          ((file) (exn:fail:filesystem whole marks))
          ((read) (exn:fail:read whole marks '()))
          ((syntax) (exn:fail:syntax whole marks '()))
          (else
           (cond ((position-of "division by zero" message)
                  (exn:fail:contract:divide-by-zero whole marks))
                 ((position-of "used before its definition" message)
                  (undefined "use before initialization"))
                 (else (exn:fail:contract whole marks)))))))

    (define (as-caught raised) (if (error-object? raised) (error->exn raised) raised))

    ;; Calls `body`. If that raises a value, `choose` gives #f or else a handler for it, which is
    ;; called in place of `catching`. It chooses before any unwinding, so that an exception which
    ;; nothing accepts is still reported where it was raised.
    (define (catching choose body)
      ((call/cc
        (lambda (leave)
          (define (handler raised)
            (let* ((value (as-caught raised)) (chosen (choose value)))
              (if chosen (leave (lambda () (chosen value))) (raise raised))))
          (let ((result (with-exception-handler handler body)))
            (lambda () result))))))

    (define (chooser clauses)
      (lambda (value)
        (let search ((clauses clauses))
          (cond ((null? clauses) #f)
                (((caar clauses) value) (cdar clauses))
                (else (search (cdr clauses)))))))

    ;; (with-handlers ((accepts? handler) ...) body ...): Runs the body. If it raises a value, gives
    ;; what the first handler that accepts the value returns for it.
    (define-syntax with-handlers
      (syntax-rules ()
        ((_ ((accepts? handler) ...) first body ...)
         (catching (chooser (list (cons accepts? handler) ...)) (lambda () first body ...)))))

    ;; (call-with-exception-handler handler thunk): Calls `thunk`. The handler is called where a
    ;; value is raised, and what it returns goes to the next handler.
    (define (call-with-exception-handler handler thunk)
      (with-exception-handler (lambda (raised) (raise (handler (as-caught raised)))) thunk))))
