;;; What SRFI 64, SRFI 78 and RackUnit tell `evlis test` and `evlis grade`. Without either of those,
;;; each call does nothing and gives #f.
(define-library (private test-runner)
  (export here graded? run-case note-raise! note-summary! note-reset!)
  (import (%system))
  (begin
    ;; An object that stands for the place where the enclosing macro was used. A program cannot
    ;; make one for any other place.
    (define-syntax here
      (syntax-rules ()
        ((_) (%tell-runner 'place))))

    ;; Whether the test at `place` decides a grade. It must then neither depend on the state of its
    ;; library nor leave anything there, because the graded program can import the library too.
    (define (graded? place) (and place (%tell-runner 'graded? place)))

    ;; Calls `(run report!)`, under limits of its own. That should call
    ;; `(report! kind expected actual line)`, with one of SRFI 64's kinds of result, two thunks that
    ;; give texts, and the line that failed or #f.
    ;;
    ;; `groups` are names, outermost first. If the runner leaves the test out or stops it, this calls
    ;; `(instead 'skip)` or `(instead 'fail)`. To stop a test, it returns from `begin` a second time.
    (define (run-case place name groups run instead)
      (let ((ticket (%tell-runner 'begin place name groups)))
        (if (symbol? ticket)
            (instead ticket)
            (run (lambda (kind expected actual line)
                   (when ticket
                     (if (memq kind '(fail xpass))
                         (%tell-runner 'end ticket kind (expected) (actual) line)
                         (%tell-runner 'end ticket kind "" "" line))))))))

    ;; For a handler to call, while the place of the error is still in the continuation.
    (define (note-raise!) (%tell-runner 'raise))

    (define (note-summary!) (%tell-runner 'summary))
    (define (note-reset!) (%tell-runner 'reset))))
