;;; RackUnit's checks. Each is a macro, so that it knows its place and can catch an error in its
;;; operands, and each can also be passed on as a procedure.
(define-library (racket testing checks)
  (export check check-eq? check-eqv? check-equal? check-not-eq? check-not-eqv? check-not-equal?
          check-true check-false check-not-false check-pred check-= check-within check-exn
          check-not-exn check-regexp-match check-match fail
          define-check define-simple-check define-binary-check with-check-info)
  (import (%system) (racket forms macro-tools) (racket structs) (racket testing running)
          (only (private test-runner) here)
          (only (racket data boxes) box? mcar mcdr mpair? unbox)
          (only (racket data equality) equal?)
          (only (racket data hashes) hash-count hash-has-key? hash-keys hash-ref hash?)
          (only (racket data base-lists) andmap)
          (only (racket data regexps) regexp-match? regexp?)
          (only (racket forms match) match)
          (only (racket runtime exn) exn-message exn:fail? exn?)
          (only (racket runtime format) format)
          (only (racket runtime handlers) catching))
  (begin
    (define (check-transformer rename name procedure)
      (lambda (form)
        (if (pair? form)
            (code (run-check ',name ',(%location-of form) (here)
                             (lambda () (,(rename procedure) ,@(cdr form)))))
            (code (let ((,name (lambda arguments
                                 (run-check ',name #f (here)
                                            (lambda () (apply ,(rename procedure) arguments))))))
                    ,name)))))

    (define (printed name value) (cons name (format "~v" value)))

    (define (message-infos message)
      (if (and (pair? message) (car message)) (list (make-check-info 'message (car message))) '()))

    (define (fail-with . infos) (with-check-info* (apply append infos) fail-check))

    (define (fail-comparison actual expected message)
      (fail-with (message-infos message)
                 (list (printed 'actual actual) (printed 'expected expected))))

    (define-syntax define-own-check
      (syntax-rules ()
        ((_ name procedure formals body ...)
         (begin (define procedure (let ((name (lambda formals body ...))) name))
                (define-syntax name (check-transformer (%renamer) 'name 'procedure))))))

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ name procedure same?)
         (define-own-check name procedure (actual expected . message)
           (unless (same? actual expected) (fail-comparison actual expected message))))))

    (define-syntax define-condition
      (syntax-rules ()
        ((_ name procedure (parameter ...) test)
         (define-own-check name procedure (parameter ... . message)
           (unless test
             (fail-with (list (printed 'params (list parameter ...))) (message-infos message)))))))

    ;; (check-eq? actual expected [message]): Checks that the two are `eq?`.
    (define-comparison check-eq? expect-eq eq?)

    ;; (check-eqv? actual expected [message]): Checks that the two are `eqv?`.
    (define-comparison check-eqv? expect-eqv eqv?)

    ;; (check-equal? actual expected [message]): Checks that the two are `equal?`.
    (define-comparison check-equal? expect-equal equal?)

    ;; (check-not-eq? first second [message]): Checks that the two are not `eq?`.
    (define-condition check-not-eq? expect-not-eq (a b) (not (eq? a b)))

    ;; (check-not-eqv? first second [message]): Checks that the two are not `eqv?`.
    (define-condition check-not-eqv? expect-not-eqv (a b) (not (eqv? a b)))

    ;; (check-not-equal? first second [message]): Checks that the two are not `equal?`.
    (define-condition check-not-equal? expect-not-equal (a b) (not (equal? a b)))

    ;; (check-true value [message]): Checks that the value is `#t`.
    (define-condition check-true expect-true (value) (eq? value #t))

    ;; (check-false value [message]): Checks that the value is `#f`.
    (define-condition check-false expect-false (value) (not value))

    ;; (check-not-false value [message]): Checks that the value is not `#f`.
    (define-condition check-not-false expect-not-false (value) value)

    ;; (check-pred predicate value [message]): Checks that the value satisfies the predicate.
    (define-condition check-pred expect-satisfied (test? value) (test? value))

    ;; (check relation first second [message]): Checks that the relation holds between the two.
    (define-condition check expect-related (related? a b) (related? a b))

    ;; (check-= first second tolerance [message]): Checks that two numbers are close.
    (define-condition check-= expect-close (a b tolerance) (<= (magnitude (- a b)) tolerance))

    ;; (check-regexp-match regexp string [message]): Checks that the regexp matches in the string.
    (define-condition check-regexp-match expect-found (regexp text) (regexp-match? regexp text))

    ;; (fail [message]): A check that fails.
    (define-condition fail expect-nothing () #f)

    (define (within? a b tolerance)
      (let same? ((a a) (b b))
        (cond ((and (number? a) (number? b)) (or (eqv? a b) (<= (magnitude (- a b)) tolerance)))
              ((and (pair? a) (pair? b)) (and (same? (car a) (car b)) (same? (cdr a) (cdr b))))
              ((and (vector? a) (vector? b)) (same? (vector->list a) (vector->list b)))
              ((and (box? a) (box? b)) (same? (unbox a) (unbox b)))
              ((and (mpair? a) (mpair? b))
               (and (same? (mcar a) (mcar b)) (same? (mcdr a) (mcdr b))))
              ((and (transparent-struct? a) (transparent-struct? b))
               (same? (struct->vector a) (struct->vector b)))
              ((and (hash? a) (hash? b) (= (hash-count a) (hash-count b)))
               (andmap (lambda (key)
                         (and (hash-has-key? b key) (same? (hash-ref a key) (hash-ref b key))))
                       (hash-keys a)))
              (else (equal? a b)))))

    ;; (check-within actual expected tolerance [message]): Like `check-equal?`, but the numbers
    ;; inside need only be close.
    (define-own-check check-within expect-within (actual expected tolerance . message)
      (unless (within? actual expected tolerance) (fail-comparison actual expected message)))

    ;; A list of what the thunk raises, if anything. A failed check inside it is still a failure.
    (define (raised-by who thunk)
      (unless (procedure? thunk) (%wrong-type who "(-> any)" thunk))
      (catching (lambda (raised) (and (not (exn:test:check? raised)) list))
                (lambda () (thunk) '())))

    (define (fail-raising parameters complaint raised message)
      (fail-with (list (printed 'params parameters))
                 (message-infos (if (pair? message) message (list complaint)))
                 (map (lambda (it)
                        (make-check-info 'exn-message (if (exn? it) (exn-message it) it)))
                      raised)))

    ;; (check-exn expected thunk [message]): Checks that the thunk raises a value that satisfies the
    ;; predicate `expected`, or an `exn:fail` whose message matches that regexp.
    (define-own-check check-exn expect-raised (expected thunk . message)
      (define (wanted? raised)
        (if (regexp? expected)
            (and (exn:fail? raised) (regexp-match? expected (exn-message raised)))
            (expected raised)))
      (unless (or (procedure? expected) (regexp? expected))
        (%wrong-type 'check-exn "(or/c (-> any/c any/c) regexp?)" expected))
      (let ((raised (raised-by 'check-exn thunk)))
        (unless (and (pair? raised) (wanted? (car raised)))
          (fail-raising (list expected thunk)
                        (if (null? raised) "No exception raised" "Wrong exception raised")
                        raised message))))

    ;; (check-not-exn thunk [message]): Checks that the thunk raises nothing.
    (define-own-check check-not-exn expect-none-raised (thunk . message)
      (let ((raised (raised-by 'check-not-exn thunk)))
        (when (pair? raised) (fail-raising (list thunk) "Exception raised" raised message))))

    ;; (check-match value pattern [test]): Checks that the value matches, and that `test` is then
    ;; true.
    (define-syntax check-match
      (rewriter (form)
        (unless (<= 3 (length form) 4) (bad-syntax form))
        (code (run-check 'check-match ',(%location-of form) (here)
                         (lambda ()
                           (let ((actual ,(cadr form)))
                             (unless (match actual (,(caddr form) (and ,@(cdddr form))) (_ #f))
                               (fail-with (list (printed 'actual actual)
                                                (make-check-info 'expected ',(caddr form)))))))))))

    ;; (with-check-info ((name value) ...) body ...): Adds lines to the report of a failure in the
    ;; body.
    (define-syntax with-check-info
      (syntax-rules ()
        ((_ ((name value) ...) body ...)
         (with-check-info* (list (make-check-info name value) ...) (lambda () body ...)))))

    ;; (define-check (name parameter ...) body ...): Defines a check, which fails by `fail-check`.
    (define-syntax define-check
      (rewriter (form)
        (unless (and (> (length form) 2) (pair? (cadr form))) (bad-syntax form))
        (let ((name (caadr form)) (parameters (cdadr form)) (procedure (gensym)))
          (code (begin
                  (define-syntax ,name (check-transformer (%renamer) ',name ',procedure))
                  (define (,procedure ,@parameters . message)
                    (with-check-info* (cons (printed 'params (list ,@parameters))
                                            (message-infos message))
                                      (lambda () ,@(cddr form)))))))))

    ;; (define-simple-check (name parameter ...) body ...): Defines a check that fails if its body
    ;; gives `#f`.
    (define-syntax define-simple-check
      (syntax-rules ()
        ((_ header body ...) (define-check header (unless (let () body ...) (fail-check))))))

    ;; (define-binary-check (name [relation] actual expected) body ...): Defines a check of two
    ;; values.
    (define-syntax define-binary-check
      (syntax-rules ()
        ((_ (name related? actual expected))
         (define-binary-check (name actual expected) (related? actual expected)))
        ((_ (name actual expected) body ...)
         (define-check (name actual expected)
           (unless (let () body ...) (fail-comparison actual expected '()))))))))
