;;; SRFI 64: test suites. The simple runner prints failures and a summary; it writes no log file.
(define-library (srfi 64)
  (export test-begin test-end test-group test-group-with-cleanup
          test-assert test-eqv test-equal test-eq test-approximate test-error
          test-read-eval-string test-apply test-with-runner
          test-match-name test-match-nth test-match-any test-match-all test-skip test-expect-fail
          test-runner? test-runner-current test-runner-get test-runner-simple test-runner-null
          test-runner-create test-runner-factory test-runner-reset
          test-result-kind test-passed? test-result-ref test-result-set! test-result-remove
          test-result-clear test-result-alist
          test-runner-on-test-begin test-runner-on-test-begin!
          test-runner-on-test-end test-runner-on-test-end!
          test-runner-on-group-begin test-runner-on-group-begin!
          test-runner-on-group-end test-runner-on-group-end!
          test-runner-on-bad-count test-runner-on-bad-count!
          test-runner-on-bad-end-name test-runner-on-bad-end-name!
          test-runner-on-final test-runner-on-final!
          test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
          test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple
          test-on-final-simple
          test-runner-pass-count test-runner-fail-count test-runner-xpass-count
          test-runner-xfail-count test-runner-skip-count test-runner-test-name
          test-runner-group-path test-runner-group-stack
          test-runner-aux-value test-runner-aux-value!)
  (import (scheme base) (scheme case-lambda) (scheme eval) (scheme read) (scheme repl)
          (scheme write) (private test-runner))
  (begin
    (define (check who valid? description value)
      (unless (valid? value)
        (error (string-append who ": expected " description ", got") value)))

    (define (count? value) (and (exact-integer? value) (>= value 0)))

    ;;; Runners

    ;; (test-runner-on-test-begin runner): The procedure that `runner` calls before each test.
    ;; (test-runner-on-test-begin! runner procedure): Makes `runner` call `(procedure runner)`
    ;; before each test.
    ;; (test-runner-on-test-end runner): The procedure that `runner` calls after each test.
    ;; (test-runner-on-test-end! runner procedure): Makes `runner` call `(procedure runner)` after
    ;; each test.
    ;; (test-runner-on-group-begin runner): The procedure that `runner` calls as a group begins.
    ;; (test-runner-on-group-begin! runner procedure): Makes `runner` call
    ;; `(procedure runner name count)` as a group begins.
    ;; (test-runner-on-group-end runner): The procedure that `runner` calls as a group ends.
    ;; (test-runner-on-group-end! runner procedure): Makes `runner` call `(procedure runner)` as a
    ;; group ends.
    ;; (test-runner-on-bad-count runner): The procedure that `runner` calls when a group has the
    ;; wrong number of tests.
    ;; (test-runner-on-bad-count! runner procedure): Makes `runner` call
    ;; `(procedure runner actual expected)` when a group has the wrong number of tests.
    ;; (test-runner-on-bad-end-name runner): The procedure that `runner` calls when `test-end` names
    ;; the wrong group.
    ;; (test-runner-on-bad-end-name! runner procedure): Makes `runner` call
    ;; `(procedure runner begin-name end-name)` when `test-end` names the wrong group.
    ;; (test-runner-on-final runner): The procedure that `runner` calls after the outermost group.
    ;; (test-runner-on-final! runner procedure): Makes `runner` call `(procedure runner)` after the
    ;; outermost group.
    ;; (test-runner? object): Whether `object` is a test runner.
    ;; (test-runner-test-name runner): The name of the current test or group, or "" if it has none.
    ;; (test-result-alist runner): The properties of the latest test, as an association list.
    ;; (test-runner-aux-value runner): The value that a custom runner keeps for itself.
    ;; (test-runner-aux-value! runner value): Stores `value` for a custom runner's own use.
    (define-record-type test-runner (allocate-runner) test-runner?
      (tallies runner-tallies set-runner-tallies!)
      (groups runner-groups set-runner-groups!)
      (skips runner-skips set-runner-skips!)
      (expected-failures runner-expected-failures set-runner-expected-failures!)
      (selections runner-selections set-runner-selections!)
      (name test-runner-test-name set-runner-test-name!)
      (results test-result-alist set-runner-results!)
      (simple? runner-simple? set-runner-simple!)
      (aux-value test-runner-aux-value test-runner-aux-value!)
      (on-test-begin test-runner-on-test-begin test-runner-on-test-begin!)
      (on-test-end test-runner-on-test-end test-runner-on-test-end!)
      (on-group-begin test-runner-on-group-begin test-runner-on-group-begin!)
      (on-group-end test-runner-on-group-end test-runner-on-group-end!)
      (on-bad-count test-runner-on-bad-count test-runner-on-bad-count!)
      (on-bad-end-name test-runner-on-bad-end-name test-runner-on-bad-end-name!)
      (on-final test-runner-on-final test-runner-on-final!))

    ;; A group keeps the specifiers from outside it, so that test-end can put them back.
    (define-record-type group
      (make-group name expected-count count outer-skips outer-expected-failures owns-runner?)
      group?
      (name group-name)
      (expected-count group-expected-count)
      (count group-count set-group-count!)
      (outer-skips group-outer-skips)
      (outer-expected-failures group-outer-expected-failures)
      (owns-runner? group-owns-runner?))

    ;; (test-runner-reset runner): Clears the counts, groups, specifiers and results of `runner`.
    ;;
    ;; Call-backs and the aux value configure a runner, so they outlive a reset.
    (define (test-runner-reset runner)
      (set-runner-tallies! runner (map (lambda (kind) (cons kind 0)) '(pass fail xpass xfail skip)))
      (set-runner-groups! runner '())
      (set-runner-skips! runner '())
      (set-runner-expected-failures! runner '())
      (set-runner-selections! runner '())
      (set-runner-test-name! runner "")
      (test-result-clear runner))

    ;; (test-runner-null): A new runner that reports nothing.
    (define (test-runner-null)
      (let ((runner (allocate-runner))
            (ignore (lambda arguments #f)))
        (test-runner-reset runner)
        (set-runner-simple! runner #f)
        (test-runner-aux-value! runner #f)
        (test-runner-on-test-begin! runner ignore)
        (test-runner-on-test-end! runner ignore)
        (test-runner-on-group-begin! runner ignore)
        (test-runner-on-group-end! runner ignore)
        (test-runner-on-bad-count! runner ignore)
        (test-runner-on-bad-end-name! runner ignore)
        (test-runner-on-final! runner ignore)
        runner))

    ;; (test-runner-simple): A new runner that prints failures and a summary.
    (define (test-runner-simple)
      (let ((runner (test-runner-null)))
        (set-runner-simple! runner #t)
        (test-runner-on-test-begin! runner test-on-test-begin-simple)
        (test-runner-on-test-end! runner test-on-test-end-simple)
        (test-runner-on-group-begin! runner test-on-group-begin-simple)
        (test-runner-on-group-end! runner test-on-group-end-simple)
        (test-runner-on-bad-count! runner test-on-bad-count-simple)
        (test-runner-on-bad-end-name! runner test-on-bad-end-name-simple)
        (test-runner-on-final! runner test-on-final-simple)
        runner))

    (define (tally runner kind) (assq kind (runner-tallies (or runner finished-runner))))

    ;; (test-runner-pass-count runner): The number of tests that passed as expected.
    (define (test-runner-pass-count runner) (cdr (tally runner 'pass)))

    ;; (test-runner-fail-count runner): The number of tests that failed unexpectedly.
    (define (test-runner-fail-count runner) (cdr (tally runner 'fail)))

    ;; (test-runner-xpass-count runner): The number of tests that passed unexpectedly.
    (define (test-runner-xpass-count runner) (cdr (tally runner 'xpass)))

    ;; (test-runner-xfail-count runner): The number of tests that failed as expected.
    (define (test-runner-xfail-count runner) (cdr (tally runner 'xfail)))

    ;; (test-runner-skip-count runner): The number of tests and groups that were skipped.
    (define (test-runner-skip-count runner) (cdr (tally runner 'skip)))

    (define (tally! runner kind)
      (let ((entry (tally runner kind)))
        (set-cdr! entry (+ (cdr entry) 1))))

    ;; (test-runner-group-stack runner): The names of the open groups, innermost first.
    (define (test-runner-group-stack runner) (map group-name (runner-groups runner)))

    ;; (test-runner-group-path runner): The names of the open groups, outermost first.
    (define (test-runner-group-path runner) (reverse (test-runner-group-stack runner)))

    ;; The runner that `test-end` uninstalled last. Most test files ask for its counts afterwards, to
    ;; choose an exit status, since the SRFI's sample implementation leaves it installed.
    (define finished-runner #f)

    ;; These are not parameters because R7RS gives no way to assign one.
    (define current-runner #f)
    (define current-factory test-runner-simple)

    ;; (test-runner-current [runner]): Gives the current runner or #f, or makes `runner` current.
    (define test-runner-current
      (case-lambda
        (() current-runner)
        ((runner)
         (when runner (check "test-runner-current" test-runner? "a test runner" runner))
         (set! current-runner runner))))

    ;; (test-runner-factory [factory]): Gives or sets the thunk that makes new runners.
    (define test-runner-factory
      (case-lambda
        (() current-factory)
        ((factory)
         (check "test-runner-factory" procedure? "a procedure" factory)
         (set! current-factory factory))))

    ;; (test-runner-create): A new runner from the current factory.
    (define (test-runner-create) (current-factory))

    ;; (test-runner-get): The current runner, or an error if there is none.
    (define (test-runner-get)
      (or current-runner
          finished-runner
          (error "there is no current test runner: call test-begin first")))

    (define (call-with-runner runner thunk)
      (define (swap!)
        (let ((previous current-runner))
          (set! current-runner runner)
          (set! runner previous)))
      (check "test-with-runner" test-runner? "a test runner" runner)
      (dynamic-wind swap! thunk swap!))

    ;; (test-with-runner runner body ...): Runs the body with `runner` as the current runner.
    (define-syntax test-with-runner
      (syntax-rules ()
        ((_ runner form ...) (call-with-runner runner (lambda () form ...)))))

    ;;; Result properties

    ;; (test-result-ref runner key [default]): A property of the latest test, or else `default` or
    ;; #f.
    (define test-result-ref
      (case-lambda
        ((runner key) (test-result-ref runner key #f))
        ((runner key default)
         (let ((entry (assq key (test-result-alist runner))))
           (if entry (cdr entry) default)))))

    ;; (test-result-remove runner key): Removes a property of the latest test.
    (define (test-result-remove runner key)
      (set-runner-results! runner
                           (let without ((entries (test-result-alist runner)))
                             (cond ((null? entries) '())
                                   ((eq? (caar entries) key) (cdr entries))
                                   (else (cons (car entries) (without (cdr entries))))))))

    ;; (test-result-set! runner key value): Sets a property of the latest test.
    (define (test-result-set! runner key value)
      (test-result-remove runner key)
      (set-runner-results! runner (cons (cons key value) (test-result-alist runner))))

    ;; (test-result-clear runner): Removes all properties of the latest test.
    (define (test-result-clear runner) (set-runner-results! runner '()))

    ;; (test-result-kind [runner]): How the latest test went: `pass`, `fail`, `xpass`, `xfail`,
    ;; `skip`, or #f if there is no result.
    (define test-result-kind
      (case-lambda
        (() (and current-runner (test-result-kind current-runner)))
        ((runner) (test-result-ref runner 'result-kind))))

    ;; (test-passed? [runner]): Whether the latest test passed, expectedly or not.
    (define (test-passed? . runner)
      (and (memq (apply test-result-kind runner) '(pass xpass)) #t))

    ;;; Specifiers

    ;; (test-match-name name): A specifier that matches the tests called `name`.
    (define (test-match-name name)
      (lambda (runner) (equal? name (test-runner-test-name runner))))

    ;; (test-match-nth n [count]): A specifier that matches `count` tests, by default one, from the
    ;; `n`th that it sees.
    (define test-match-nth
      (case-lambda
        ((first) (test-match-nth first 1))
        ((first count)
         (check "test-match-nth" count? "a non-negative integer" first)
         (check "test-match-nth" count? "a non-negative integer" count)
         (let ((calls 0))
           (lambda (runner)
             (set! calls (+ calls 1))
             (<= first calls (+ first count -1)))))))

    (define (specifier->predicate specifier)
      (cond ((procedure? specifier) specifier)
            ((string? specifier) (test-match-name specifier))
            ((count? specifier) (test-match-nth 1 specifier))
            (else (error "a test specifier must be a procedure, a name or a count, got"
                         specifier))))

    ;; Predicates may count their calls, so all of them run even once the answer is known.
    (define (count-matches predicates runner)
      (let loop ((predicates predicates) (matches 0))
        (cond ((null? predicates) matches)
              (((car predicates) runner) (loop (cdr predicates) (+ matches 1)))
              (else (loop (cdr predicates) matches)))))

    (define (any-match? predicates runner) (positive? (count-matches predicates runner)))
    (define (all-match? predicates runner)
      (= (count-matches predicates runner) (length predicates)))

    ;; (test-match-any specifier ...): A specifier that matches when any of these does.
    (define (test-match-any . specifiers)
      (let ((predicates (map specifier->predicate specifiers)))
        (lambda (runner) (any-match? predicates runner))))

    ;; (test-match-all specifier ...): A specifier that matches when all of these do.
    (define (test-match-all . specifiers)
      (let ((predicates (map specifier->predicate specifiers)))
        (lambda (runner) (all-match? predicates runner))))

    ;; (test-skip specifier): Skips the matching tests in the rest of this group; a name or a count
    ;; also serves as `specifier`.
    (define (test-skip specifier)
      (let ((runner (test-runner-get)))
        (set-runner-skips! runner (cons (specifier->predicate specifier) (runner-skips runner)))))

    ;; (test-expect-fail specifier): Expects the matching tests in the rest of this group to fail.
    (define (test-expect-fail specifier)
      (let ((runner (test-runner-get)))
        (set-runner-expected-failures!
         runner (cons (specifier->predicate specifier) (runner-expected-failures runner)))))

    (define (call-with-selection runner specifiers thunk)
      (let* ((outer (runner-selections runner))
             (inner (if (null? specifiers) outer (cons (apply test-match-any specifiers) outer))))
        (dynamic-wind (lambda () (set-runner-selections! runner inner))
                      (lambda () (call-with-runner runner thunk))
                      (lambda () (set-runner-selections! runner outer)))))

    ;; (test-apply [runner] specifier ... thunk): Calls `thunk`, running only the tests that match a
    ;; specifier if any is given.
    (define (test-apply first . rest)
      (let* ((given? (and (test-runner? first) (pair? rest)))
             (reversed (reverse (if given? rest (cons first rest))))
             (specifiers (reverse (cdr reversed)))
             (thunk (car reversed)))
        (check "test-apply" procedure? "a procedure as the last argument" thunk)
        (cond (given? (call-with-selection first specifiers thunk))
              (current-runner (call-with-selection current-runner specifiers thunk))
              (else (call-with-new-runner specifiers thunk)))))

    ;; The summary comes once, at the end, however many groups the thunk opens and closes.
    (define (call-with-new-runner specifiers thunk)
      (let* ((runner (test-runner-create))
             (on-final (test-runner-on-final runner)))
        (test-runner-on-final! runner (lambda (runner) #f))
        (call-with-selection runner specifiers thunk)
        (test-runner-on-final! runner on-final)
        (on-final runner)))

    ;;; Groups

    (define (count-in-group! runner)
      (when (pair? (runner-groups runner))
        (let ((innermost (car (runner-groups runner))))
          (set-group-count! innermost (+ (group-count innermost) 1)))))

    ;; (test-begin name [count]): Opens a group, which should have `count` tests, and makes a runner
    ;; if there is none.
    (define test-begin
      (case-lambda
        ((name) (test-begin name #f))
        ((name count)
         (when count (check "test-begin" count? "a non-negative count" count))
         (let ((owns-runner? (not current-runner)))
           (when owns-runner? (test-runner-current (test-runner-create)))
           (let ((runner current-runner))
             (count-in-group! runner)
             (set-runner-test-name! runner name)
             ((test-runner-on-group-begin runner) runner name count)
             (set-runner-groups! runner
                                 (cons (make-group name count 0 (runner-skips runner)
                                                   (runner-expected-failures runner) owns-runner?)
                                       (runner-groups runner))))))))

    ;; (test-end [name]): Closes the innermost group, and reports the results after the outermost.
    (define test-end
      (case-lambda
        (() (test-end #f))
        ((name)
         (unless (and current-runner (pair? (runner-groups current-runner)))
           (error "test-end: there is no matching test-begin"))
         (let* ((runner current-runner)
                (ending (car (runner-groups runner)))
                (expected-count (group-expected-count ending)))
           (when (and name (not (equal? name (group-name ending))))
             ((test-runner-on-bad-end-name runner) runner (group-name ending) name))
           (when (and expected-count (not (= expected-count (group-count ending))))
             ((test-runner-on-bad-count runner) runner (group-count ending) expected-count))
           ((test-runner-on-group-end runner) runner)
           (set-runner-groups! runner (cdr (runner-groups runner)))
           (set-runner-skips! runner (group-outer-skips ending))
           (set-runner-expected-failures! runner (group-outer-expected-failures ending))
           (when (null? (runner-groups runner)) ((test-runner-on-final runner) runner))
           (when (group-owns-runner? ending)
             (set! finished-runner runner)
             (set! current-runner #f))))))

    (define (start-case! runner name)
      (test-result-clear runner)
      (set-runner-test-name! runner name))

    ;; `evlis test` counts only the tests of a runner that would print their results. Another may be
    ;; running tests that are meant to fail.
    (define (counted? runner)
      (or (runner-simple? runner)
          (eq? (test-runner-on-final runner) test-on-final-simple)))

    ;; Has `evlis test` count a result that belongs to a group, and not to a test.
    (define (report-of-group! runner name kind expected actual)
      (when (counted? runner)
        (run-case #f name (test-runner-group-path runner)
                  (lambda (report!) (report! kind expected actual #f))
                  values)))

    (define (run-group name thunk)
      (let ((runner current-runner))
        (when runner (start-case! runner name))
        (cond ((and runner (any-match? (runner-skips runner) runner))
               (test-result-set! runner 'result-kind 'skip)
               (count-in-group! runner)
               (tally! runner 'skip)
               (report-of-group! runner name 'skip #f #f))
              (else
               (dynamic-wind (lambda () (test-begin name)) thunk (lambda () (test-end name)))))))

    ;; (test-group name body ...): Runs the body as a group, unless that is to be skipped.
    ;;
    ;; The last expression lets a body be empty or end with a definition.
    (define-syntax test-group
      (syntax-rules ()
        ((_ name form ...) (run-group name (lambda () form ... (if #f #f))))))

    ;; (test-group-with-cleanup name body ... cleanup): Like `test-group`, but runs `cleanup`
    ;; however the body ends.
    (define-syntax test-group-with-cleanup
      (syntax-rules ()
        ((_ name form ... cleanup)
         (test-group name
           (dynamic-wind (lambda () #f) (lambda () form ... (if #f #f)) (lambda () cleanup))))))

    ;;; Test cases

    (define (kind-before-running runner)
      (let* ((selected? (all-match? (runner-selections runner) runner))
             (skipped? (any-match? (runner-skips runner) runner))
             (should-fail? (any-match? (runner-expected-failures runner) runner)))
        (cond ((or skipped? (not selected?)) 'skip)
              (should-fail? 'xfail)
              (else #f))))

    ;; The kind of the test's result. `passes?` takes the runner, to record the values that it sees.
    (define (judge runner passes?)
      (let ((forecast (test-result-kind runner)))
        (cond ((eq? forecast 'skip) 'skip)
              ((guard (raised (#t (test-result-set! runner 'actual-error raised) #f))
                 (with-exception-handler (lambda (raised) (note-raise!) (raise raised))
                                         (lambda () (passes? runner))))
               (if (eq? forecast 'xfail) 'xpass 'pass))
              (else (if (eq? forecast 'xfail) 'xfail 'fail)))))

    (define (judge-and-report place name runner passes?)
      (run-case place name (test-runner-group-path runner)
                (lambda (report!)
                  (let ((kind (judge runner passes?)))
                    (report! kind
                             (lambda () (if (eq? kind 'xpass) "a failure" (expected-text runner)))
                             (lambda () (if (eq? kind 'xpass) "a pass" (actual-text runner)))
                             #f)
                    kind))
                values))

    (define (run-test place name form passes?)
      (let* ((private? (graded? place))
             (runner (if private? (test-runner-null) (test-runner-get))))
        (start-case! runner name)
        (test-result-set! runner 'test-name name)
        (test-result-set! runner 'source-form form)
        (test-result-set! runner 'result-kind (kind-before-running runner))
        ((test-runner-on-test-begin runner) runner)
        (let ((kind (if (or private? (counted? runner))
                        (judge-and-report place name runner passes?)
                        (judge runner passes?))))
          ;; A test nested in this one's expression will have changed the name.
          (set-runner-test-name! runner name)
          (test-result-set! runner 'result-kind kind)
          (count-in-group! runner)
          (tally! runner kind)
          ((test-runner-on-test-end runner) runner))))

    (define (record! runner key value)
      (test-result-set! runner key value)
      value)

    ;; (test-assert [name] expression): Tests that `expression` is true.
    (define-syntax test-assert
      (syntax-rules ()
        ((_ expression) (test-assert "" expression))
        ((_ name expression)
         (run-test (here) name '(test-assert expression)
                   (lambda (runner) (record! runner 'actual-value expression))))))

    (define-syntax test-comparison
      (syntax-rules ()
        ((_ name form same? expected actual)
         (run-test (here) name 'form
                   (lambda (runner)
                     (let* ((wanted (record! runner 'expected-value expected))
                            (got (record! runner 'actual-value actual)))
                       (same? wanted got)))))))

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ keyword same?)
         (define-syntax keyword
           (syntax-rules ()
             ((_ expected actual) (keyword "" expected actual))
             ((_ name expected actual)
              (test-comparison name (keyword expected actual) same? expected actual)))))))

    ;; (test-eq [name] expected expression): Tests that `expression` is `eq?` to `expected`.
    (define-comparison test-eq eq?)

    ;; (test-eqv [name] expected expression): Tests that `expression` is `eqv?` to `expected`.
    (define-comparison test-eqv eqv?)

    ;; (test-equal [name] expected expression): Tests that `expression` is `equal?` to `expected`.
    (define-comparison test-equal equal?)

    (define (within tolerance)
      (lambda (expected actual) (<= (- expected tolerance) actual (+ expected tolerance))))

    ;; (test-approximate [name] expected expression tolerance): Tests that `expression` is within
    ;; `tolerance` of `expected`.
    (define-syntax test-approximate
      (syntax-rules ()
        ((_ expected actual tolerance) (test-approximate "" expected actual tolerance))
        ((_ name expected actual tolerance)
         (test-comparison name (test-approximate expected actual tolerance)
                          (within tolerance) expected actual))))

    ;; A procedure as the type is a predicate on the raised object. Portable suites put many other
    ;; things there, such as a name or a message, so any other type accepts every error.
    (define (raises? runner type thunk)
      (test-result-set! runner 'expected-error type)
      (guard (raised (#t (test-result-set! runner 'actual-error raised)
                         (or (not (procedure? type)) (type raised))))
        (call-with-values thunk
          (case-lambda
            ((value) (test-result-set! runner 'actual-value value))
            (several (test-result-set! runner 'actual-value (cons 'values several)))))
        #f))

    ;; (test-error [name] [type] expression): Tests that `expression` raises something, which must
    ;; pass `type` if that is a predicate; `name` needs a `type`, such as #t.
    (define-syntax test-error
      (syntax-rules ()
        ((_ expression) (test-error "" #t expression))
        ((_ type expression) (test-error "" type expression))
        ((_ name type expression)
         (run-test (here) name '(test-error type expression)
                   (lambda (runner) (raises? runner type (lambda () expression)))))))

    ;; (test-read-eval-string string): Reads the one datum in `string` and evaluates it.
    (define (test-read-eval-string text)
      (let* ((port (open-input-string text))
             (form (read port)))
        (when (or (eof-object? form) (not (eof-object? (read-char port))))
          (error "test-read-eval-string: expected one datum and nothing after it, got" text))
        (eval form (interaction-environment))))

    ;;; The simple runner's call-backs

    (define (print-line . items)
      (for-each display items)
      (newline))

    (define (write-raised raised)
      (cond ((error-object? raised)
             (display (error-object-message raised))
             (for-each (lambda (irritant) (display " ") (write irritant))
                       (error-object-irritants raised)))
            (else (write raised))))

    (define (write-error-type type)
      (if (eq? type #t) (display "an error") (begin (display "an error matching ") (write type))))

    (define (print-property runner key label write-value)
      (let ((entry (assq key (test-result-alist runner))))
        (when entry
          (display label)
          (write-value (cdr entry))
          (newline))))

    ;; What `write-value` prints for a property, or #f if the test has no such property.
    (define (property-text runner key write-value)
      (let ((entry (assq key (test-result-alist runner)))
            (port (open-output-string)))
        (and entry
             (parameterize ((current-output-port port))
               (write-value (cdr entry))
               (get-output-string port)))))

    (define (expected-text runner)
      (or (property-text runner 'expected-value write)
          (property-text runner 'expected-error write-error-type)
          (if (eq? (car (test-result-ref runner 'source-form '(#f))) 'test-assert)
              "a true value"
              "a pass")))

    (define (actual-text runner)
      (or (property-text runner 'actual-error
                         (lambda (raised) (display "error: ") (write-raised raised)))
          (property-text runner 'actual-value write)
          "a failure"))

    (define (print-heading runner label)
      (let ((name (test-runner-test-name runner)))
        (display label)
        (if (equal? name "") (write (test-result-ref runner 'source-form)) (display name))
        (newline)))

    ;; (test-on-test-begin-simple runner): The simple runner's call-back before a test, which does
    ;; nothing.
    (define (test-on-test-begin-simple runner) #f)

    ;; (test-on-group-begin-simple runner name count): The simple runner's call-back before a group,
    ;; which does nothing.
    (define (test-on-group-begin-simple runner name count) #f)

    ;; (test-on-group-end-simple runner): The simple runner's call-back after a group, which does
    ;; nothing.
    (define (test-on-group-end-simple runner) #f)

    ;; (test-on-test-end-simple runner): Prints the latest test if its result was unexpected.
    (define (test-on-test-end-simple runner)
      (case (test-result-kind runner)
        ((fail)
         (print-heading runner "FAIL ")
         (print-property runner 'expected-value "  expected: " write)
         (print-property runner 'expected-error "  expected: " write-error-type)
         (print-property runner 'actual-value "  actual:   " write)
         (print-property runner 'actual-error "  raised:   " write-raised)
         (newline))
        ((xpass)
         (print-heading runner "XPASS ")
         (newline))))

    ;; (test-on-bad-count-simple runner actual expected): Prints a group's wrong number of tests,
    ;; and counts it as a failure.
    ;;
    ;; A wrong count is tallied as a failure so that the summary cannot look clean.
    (define (test-on-bad-count-simple runner actual-count expected-count)
      (tally! runner 'fail)
      (let* ((names (test-runner-group-stack runner))
             (name (if (pair? names) (car names) "group")))
        (define (tests count) (lambda () (string-append (number->string count) " tests")))
        (report-of-group! runner name 'fail (tests expected-count) (tests actual-count))
        (print-line "FAIL " name))
      (print-line "  expected: " expected-count " tests")
      (print-line "  actual:   " actual-count " tests")
      (newline))

    ;; (test-on-bad-end-name-simple runner begin-name end-name): Raises an error about the two
    ;; names.
    (define (test-on-bad-end-name-simple runner begin-name end-name)
      (error "test-end: the name differs from that of test-begin:" end-name begin-name))

    ;; (test-on-final-simple runner): Prints the number of results of each kind.
    (define (test-on-final-simple runner)
      (define (print-if-any label count)
        (when (positive? count) (print-line label count)))
      (note-summary!)
      (print-line "# of expected passes      " (test-runner-pass-count runner))
      (print-if-any "# of expected failures    " (test-runner-xfail-count runner))
      (print-if-any "# of unexpected successes " (test-runner-xpass-count runner))
      (print-if-any "# of unexpected failures  " (test-runner-fail-count runner))
      (print-if-any "# of skipped tests        " (test-runner-skip-count runner)))))
