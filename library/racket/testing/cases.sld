;;; RackUnit's test cases and suites.
(define-library (racket testing cases)
  (export test-case test-begin test-suite define-test-suite define/provide-test-suite before after
          around test-check test-pred test-equal? test-eq? test-eqv? test-= test-true test-false
          test-not-false test-exn test-not-exn)
  (import (%system) (racket forms macro-tools) (racket keywords) (racket testing checks)
          (racket testing running) (only (private test-runner) here))
  (begin
    (define (case-code name body)
      (code (run-test-case ,name (here) (lambda () (if #f #f) ,@body))))

    ;; (test-case name body ...): Runs the body as one test, which ends at the first check that
    ;; fails.
    (define-syntax test-case
      (rewriter (form)
        (when (null? (cdr form)) (bad-syntax form))
        (case-code (cadr form) (cddr form))))

    ;; (test-begin body ...): Like `test-case`, with no name.
    (define-syntax test-begin (rewriter (form) (case-code #f (cdr form))))

    (define-syntax run-parts
      (syntax-rules ()
        ((_ part ...) (begin (run-suite-part part) ... #f))))

    ;; (test-suite name [#:before thunk] [#:after thunk] test ...): Tests for `run-tests` to run.
    (define-syntax test-suite
      (rewriter (form)
        (when (null? (cdr form)) (bad-syntax form))
        (let next ((rest (cddr form)) (before (code values)) (after (code values)))
          (define (option? name)
            (and (pair? rest) (eq? (car rest) (string->keyword name)) (pair? (cdr rest))))
          (cond ((option? "before") (next (cddr rest) (cadr rest) after))
                ((option? "after") (next (cddr rest) before (cadr rest)))
                (else (code (make-suite ,(cadr form) ,before ,after
                                        (lambda () (run-parts ,@rest)))))))))

    ;; (define-test-suite name test ...): Defines a suite that is named after its variable.
    (define-syntax define-test-suite
      (syntax-rules ()
        ((_ name test ...) (define name (test-suite (symbol->string 'name) test ...)))))

    ;; (define/provide-test-suite name test ...): Like `define-test-suite`, and exports the suite.
    (define-syntax define/provide-test-suite
      (syntax-rules ()
        ((_ name test ...) (begin (define-test-suite name test ...) (%racket:provide name)))))

    ;; (around first body ... last): Evaluates them in order, and `last` even if the body fails.
    (define-syntax around
      (syntax-rules ()
        ((_ first body ... last)
         (dynamic-wind (lambda () first) (lambda () body ...) (lambda () last)))))

    ;; (before first body ...): Evaluates `first` and then the body.
    (define-syntax before
      (syntax-rules ()
        ((_ first body ...) (around first body ... #f))))

    ;; (after body ... last): Evaluates the body, and then `last` even if the body fails.
    (define-syntax after
      (syntax-rules ()
        ((_ body ... last) (around #f body ... last))))

    (define-syntax define-shortcut
      (syntax-rules ()
        ((_ name check)
         (define-syntax name
           (syntax-rules ()
             ((_ title . operands) (test-case title (check . operands))))))))

    ;; (test-check name relation first second): A test case of one `check`.
    (define-shortcut test-check check)

    ;; (test-pred name predicate value): A test case of one `check-pred`.
    (define-shortcut test-pred check-pred)

    ;; (test-equal? name actual expected): A test case of one `check-equal?`.
    (define-shortcut test-equal? check-equal?)

    ;; (test-eq? name actual expected): A test case of one `check-eq?`.
    (define-shortcut test-eq? check-eq?)

    ;; (test-eqv? name actual expected): A test case of one `check-eqv?`.
    (define-shortcut test-eqv? check-eqv?)

    ;; (test-= name first second tolerance): A test case of one `check-=`.
    (define-shortcut test-= check-=)

    ;; (test-true name value): A test case of one `check-true`.
    (define-shortcut test-true check-true)

    ;; (test-false name value): A test case of one `check-false`.
    (define-shortcut test-false check-false)

    ;; (test-not-false name value): A test case of one `check-not-false`.
    (define-shortcut test-not-false check-not-false)

    ;; (test-exn name expected thunk): A test case of one `check-exn`.
    (define-shortcut test-exn check-exn)

    ;; (test-not-exn name thunk): A test case of one `check-not-exn`.
    (define-shortcut test-not-exn check-not-exn)))
