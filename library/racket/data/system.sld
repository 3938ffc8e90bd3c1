;;; Racket's procedures for time, the process and its environment.
(define-library (racket data system)
  (export collect-garbage current-command-line-arguments current-inexact-milliseconds
          current-inexact-monotonic-milliseconds current-milliseconds current-process-milliseconds
          current-seconds exit time-apply (rename get-environment-variable getenv))
  (import (rename (%system) (collect-garbage collect)))
  (begin
    ;; (getenv name): The value of an environment variable, or `#f`.

    ;; (current-inexact-milliseconds): The milliseconds since the start of 1970, as a float.
    (define (current-inexact-milliseconds) (* 1000.0 (current-second)))

    ;; (current-milliseconds): The whole milliseconds since the start of 1970.
    (define (current-milliseconds) (exact (floor (current-inexact-milliseconds))))

    ;; (current-seconds): The whole seconds since the start of 1970.
    (define (current-seconds) (exact (floor (current-second))))

    ;; (current-inexact-monotonic-milliseconds): The milliseconds since the program started.
    (define (current-inexact-monotonic-milliseconds)
      (/ (* 1000.0 (current-jiffy)) (jiffies-per-second)))

    ;; (current-process-milliseconds): The whole milliseconds of processor time that have been used.
    (define (current-process-milliseconds) (quotient (%processor-time #f) 1000000))

    ;; (time-apply procedure arguments): Calls the procedure. Gives a list of its results, and the
    ;; milliseconds of processor time, of real time and of collection, which is not measured and is
    ;; 0.
    (define (time-apply procedure arguments)
      (let* ((processor (current-process-milliseconds))
             (real (current-milliseconds))
             (results (call-with-values (lambda () (apply procedure arguments)) list)))
        (values results
                (- (current-process-milliseconds) processor)
                (- (current-milliseconds) real)
                0)))

    ;; (current-command-line-arguments): A vector of the program's arguments. It is a parameter.
    (define current-command-line-arguments (make-parameter (list->vector (cdr (command-line)))))

    ;; (collect-garbage [request]): Collects garbage now, whatever the request.
    (define (collect-garbage . request) (collect) (if #f #f))

    ;; (exit [status]): Ends the program, with the status if it is from 1 to 255, and otherwise 0.
    (define exit
      (case-lambda
        (() (exit 0))
        ((status)
         (emergency-exit (if (and (exact-integer? status) (<= 1 status 255)) status 0)))))))
