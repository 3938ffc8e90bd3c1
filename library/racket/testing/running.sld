;;; How RackUnit runs checks, test cases and suites, and reports on them.
;;;
;;; A test is a test case, or else a check that is in no test case.
(define-library (racket testing running)
  (export run-check fail-check with-check-info* make-check-info exn:test:check? run-test-case
          make-suite test-suite? run-suite-part run-tests)
  (import (%system) (private test-runner) (racket structs)
          (only (racket runtime exn) current-continuation-marks exn-message exn? struct:exn:fail)
          (only (racket runtime format) eprintf format fprintf)
          (only (racket runtime handlers) catching raise))
  (begin
    (define failure-type (make-structure-type 'exn:test:check '(stack) struct:exn:fail #t '()))

    ;; (exn:test:check? object): Whether the object is what a failed check raises.
    (define (exn:test:check? object) (%record? failure-type object))

    ;; What the report of a failure would list, newest first. Each is a name and a text.
    (define current-infos (make-parameter '()))

    ;; #f outside a test, and otherwise a list of the line of its latest check, or of #f.
    (define current-case (make-parameter #f))

    ;; The names of the running suites, innermost first.
    (define current-suites (make-parameter '()))

    ;; While `run-tests` runs, a vector that counts successes, failures and errors.
    (define current-tally (make-parameter #f))

    ;; (make-check-info name value): A line for `with-check-info*` to add to a report.
    (define (make-check-info name value) (cons name (format "~s" value)))

    ;; (with-check-info* infos thunk): Calls `thunk`, adding the lines to the report of a failure.
    (define (with-check-info* infos thunk)
      (parameterize ((current-infos (append (reverse infos) (current-infos)))) (thunk)))

    ;; (fail-check [message]): Makes the running check fail.
    (define (fail-check . message)
      (raise (%make-record failure-type (if (pair? message) (car message) "")
                           (current-continuation-marks) (current-infos))))

    (define (info-lines infos)
      (let* ((names (map (lambda (info) (format "~a:" (car info))) infos))
             (width (+ 2 (apply max 10 (map string-length names)))))
        (apply string-append
               (map (lambda (name info)
                      (let ((padding (make-string (- width (string-length name)) #\space)))
                        (if (> (+ width (string-length (cdr info))) 79)
                            (format "~a\n  ~a\n" name (cdr info))
                            (format "~a~a~a\n" name padding (cdr info)))))
                    names
                    infos))))

    (define (report-of raised infos)
      (cond ((exn:test:check? raised)
             (format "FAILURE\n~a~a"
                     (info-lines (reverse (%record-ref failure-type raised 2 'report)))
                     (if (string=? (exn-message raised) "") ""
                         (format "\n~a\n" (exn-message raised)))))
            ((exn? raised)
             (format "ERROR\n~a\n~a\n" (info-lines (reverse infos)) (exn-message raised)))
            (else (format "ERROR\n\nA value other than an exception was raised: ~v\n" raised))))

    (define (heading name)
      (cond ((pair? (current-suites))
             (fold-right (lambda (suite rest) (format "~a > ~a" suite rest))
                         (format "~a\n" (or name "Unnamed test"))
                         (current-suites)))
            (name (format "~a\n" name))
            (else "")))

    (define (count! outcome)
      (let ((tally (current-tally)))
        (when tally (vector-set! tally outcome (+ (vector-ref tally outcome) 1)))))

    ;; A failed comparison's `expected` or `actual`, which is all that a test runner shows of it.
    (define (compared name raised)
      (let ((infos (if (exn:test:check? raised) (%record-ref failure-type raised 2 'report) '())))
        (and (assq 'expected infos) (assq 'actual infos) (not (assq 'message infos))
             (cdr (assq name infos)))))

    (define (run-test name origin thunk)
      (define latest (list #f))
      (define (run report!)
        (define (reporter raised)
          (unless (exn:test:check? raised) (note-raise!))
          (let ((infos (current-infos)))
            (lambda (raised)
              (let ((report (report-of raised infos)))
                (report! 'fail
                         (lambda () (or (compared 'expected raised) "a pass"))
                         (lambda ()
                           (cond ((compared 'actual raised))
                                 ((or (exn:test:check? raised) (not (exn? raised))) report)
                                 (else (string-append "error: " (exn-message raised)))))
                         (car latest))
                (unless (graded? origin)
                  (eprintf "--------------------\n~a~a--------------------\n" (heading name) report))
                (count! (if (exn:test:check? raised) 1 2))))))
        (catching reporter
                  (lambda ()
                    (let ((result (parameterize ((current-case latest)) (thunk))))
                      (report! 'pass #f #f #f)
                      (count! 0)
                      result))))
      (run-case origin (or name "") (reverse (current-suites)) run
                (lambda (kind) (when (eq? kind 'fail) (count! 2)))))

    (define (base-name path)
      (let search ((start (string-length path)))
        (if (or (= start 0) (char=? (string-ref path (- start 1)) #\/))
            (string-copy path start)
            (search (- start 1)))))

    ;; `place` is a list of a file, a line and a column, or #f. `origin` is what `(here)` gave.
    (define (run-check name place origin check)
      (define (described)
        (with-check-info*
         (if (assq 'name (current-infos))
             '()
             (cons (cons 'name (symbol->string name))
                   (if place
                       (list (cons 'location (format "~a:~a:~a" (base-name (car place)) (cadr place)
                                                     (- (caddr place) 1))))
                       '())))
         check)
        (if #f #f))
      (cond ((current-case)
             (when (and place (not (assq 'name (current-infos))))
               (set-car! (current-case) (cadr place)))
             (described))
            (else (run-test #f origin described))))

    (define (run-test-case name origin body)
      (unless (or (not name) (string? name)) (%wrong-type 'test-case "a string" name))
      (run-test name origin body))

    ;; (test-suite? object): Whether the object is a suite of tests.
    (define-record-type %test-suite (make-suite name before after body) test-suite?
      (name suite-name)
      (before suite-before)
      (after suite-after)
      (body suite-body))

    ;; A suite's body may hold other suites, which are run, as well as tests, which have been.
    (define (run-suite-part part)
      (when (test-suite? part)
        (parameterize ((current-suites (cons (suite-name part) (current-suites))))
          (dynamic-wind (suite-before part) (suite-body part) (suite-after part)))))

    ;; (run-tests suite [verbosity]): Runs a suite, prints a summary, and gives how many tests did
    ;; not succeed.
    (define (run-tests suite . verbosity)
      (%require run-tests test-suite? "(or/c test-case? test-suite?)" suite)
      (let ((tally (vector 0 0 0)) (quiet? (equal? verbosity '(quiet))))
        (parameterize ((current-tally tally)
                       (current-case #f)
                       (current-error-port (if quiet? (open-output-string) (current-error-port))))
          (run-suite-part suite))
        (let* ((counts (vector->list tally)) (unsuccessful (apply + (cdr counts))))
          (unless quiet?
            (apply fprintf
                   (if (= unsuccessful 0) (current-output-port) (current-error-port))
                   "~a success(es) ~a failure(s) ~a error(s) ~a test(s) run\n"
                   (append counts (list (apply + counts)))))
          unsuccessful)))))
