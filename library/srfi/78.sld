;;; SRFI 78: lightweight testing.
(define-library (srfi 78)
  (export check check-ec check-report check-set-mode! check-reset! check-passed?)
  (import (scheme base) (scheme write) (only (srfi 42) first-ec) (private argument-checks)
          (private test-runner))
  (begin
    (define mode 'report)
    (define correct-count 0)
    (define failed-count 0)
    (define first-failure #f)

    (define-record-type <outcome>
      (make-outcome correct? expression actual expected)
      #f
      (correct? outcome-correct?)
      (expression outcome-expression)
      (actual outcome-actual)
      (expected outcome-expected))

    ;; (check-set-mode! mode): Sets how much is printed: `report` for every check, `report-failed`,
    ;; `summary`, or `off` to skip the checks.
    (define (check-set-mode! new-mode)
      (set! mode (check-type 'check-set-mode!
                             (lambda (name) (memq name '(off summary report-failed report)))
                             "off, summary, report-failed or report"
                             new-mode)))

    ;; (check-reset!): Forgets the checks that have run.
    (define (check-reset!)
      (note-reset!)
      (set! correct-count 0)
      (set! failed-count 0)
      (set! first-failure #f))

    ;; (check-passed? count): Whether no check has failed, and exactly `count` have passed.
    (define (check-passed? count)
      (and (= (check-count 'check-passed? count) correct-count) (= failed-count 0)))

    (define (checking?) (not (eq? mode 'off)))
    (define (reporting-failures?) (memq mode '(report-failed report)))
    (define (print . parts) (for-each display parts))

    (define (report outcome cases)
      (newline)
      (write (outcome-expression outcome))
      (display " => ")
      (write (outcome-actual outcome))
      (cond ((not (outcome-correct? outcome))
             (display " ; *** failed ***\n ; expected result: ")
             (write (outcome-expected outcome)))
            ((= cases 1) (display " ; correct"))
            (else (print " ; correct (" cases " cases checked)")))
      (newline))

    ;; `outcome` is that of the last of the cases, or #f if there were none.
    (define (record! outcome cases)
      (cond ((or (not outcome) (outcome-correct? outcome))
             (set! correct-count (+ correct-count 1))
             (when (and outcome (eq? mode 'report)) (report outcome cases)))
            (else
             (set! failed-count (+ failed-count 1))
             (unless first-failure (set! first-failure outcome))
             (when (reporting-failures?) (report outcome cases)))))

    (define (written value)
      (let ((port (open-output-string)))
        (write value port)
        (get-output-string port)))

    ;; `run` gives the arguments for `record!`.
    (define (run-check place run)
      (define (run-and-report report!)
        (let-values (((outcome cases) (run)))
          (report! (if (or (not outcome) (outcome-correct? outcome)) 'pass 'fail)
                   (lambda () (written (outcome-expected outcome)))
                   (lambda () (written (outcome-actual outcome)))
                   #f)
          (unless (graded? place) (record! outcome cases))))
      (when (or (checking?) (graded? place))
        (run-case place "" '() run-and-report
                  (lambda (kind) (when (eq? kind 'fail) (set! failed-count (+ failed-count 1)))))))

    ;; (check-report): Prints how many checks were correct and how many failed, and the first
    ;; failure.
    (define (check-report)
      (when (checking?)
        (print "\n; *** checks *** : " correct-count " correct, " failed-count " failed.")
        (cond ((and first-failure (reporting-failures?))
               (display " First failed example:\n")
               (report first-failure 1))
              (else (newline)))))

    (define-syntax try
      (syntax-rules ()
        ((_ shown expression equality expectation)
         (let* ((same? (check-procedure 'check equality))
                (expected expectation)
                (actual expression))
           (make-outcome (same? actual expected) shown actual expected)))))

    ;; (check expression => expected): Checks that the two values are `equal?`, and reports it.
    ;; `(=> same?)` in place of the arrow gives another equality.
    (define-syntax check
      (syntax-rules (=>)
        ((_ expression => expected) (check expression (=> equal?) expected))
        ((_ expression (=> same?) expected)
         (run-check (here) (lambda () (values (try 'expression expression same? expected) 1))))))

    (define (with-bindings names values expression)
      (if (null? names) expression (list 'let (map list names values) expression)))

    ;; (check-ec qualifier ... expression => expected [(variable ...)]): One check of every binding
    ;; that SRFI 42's qualifiers make. A failure stops it, and shows the variables.
    (define-syntax check-ec
      (syntax-rules (=>)
        ((_ part ... => expected) (check-ec part ... (=> equal?) expected ()))
        ((_ part ... (=> same?) expected) (check-ec part ... (=> same?) expected ()))
        ((_ part ... => expected shown) (check-ec part ... (=> equal?) expected shown))
        ((_ qualifier ... expression (=> same?) expected (variable ...))
         (run-check
          (here)
          (lambda ()
            (let ((latest #f) (cases 0))
              (first-ec #f
                        qualifier ...
                        (begin
                          (set! cases (+ cases 1))
                          (set! latest
                                (try (with-bindings '(variable ...) (list variable ...) 'expression)
                                     expression same? expected)))
                        (not (outcome-correct? latest))
                        #t)
              (values latest cases)))))))))
