;;; The clocks of MIT Scheme, Chez Scheme and Guile. All measure elapsed time.
(define-library (private script clock)
  (export real-time real-time-clock process-time-clock cpu-time system-clock current-time
          internal-time/ticks->seconds get-internal-real-time get-internal-run-time
          internal-time-units-per-second with-timings time)
  (import (%system) (private format))
  (begin
    ;; (real-time): The time since the program started, in whole milliseconds.
    (define (real-time) (quotient (* (current-jiffy) 1000) (jiffies-per-second)))
    ;; (real-time-clock): The same as `real-time`.
    (define real-time-clock real-time)
    ;; (process-time-clock): The same as `real-time`.
    (define process-time-clock real-time)
    ;; (cpu-time): The same as `real-time`, so it counts waits too.
    (define cpu-time real-time)
    ;; (internal-time/ticks->seconds ticks): A difference of `real-time-clock`, in seconds.
    (define (internal-time/ticks->seconds ticks) (/ ticks 1000.))
    ;; (system-clock): The time since the program started, in seconds.
    (define (system-clock) (/ (inexact (current-jiffy)) (jiffies-per-second)))
    ;; (current-time): The whole seconds since the start of 1970.
    (define (current-time) (exact (floor (current-second))))
    ;; (get-internal-real-time): The same as `current-jiffy`.
    (define get-internal-real-time current-jiffy)
    ;; (get-internal-run-time): The same as `current-jiffy`, so it counts waits too.
    (define get-internal-run-time current-jiffy)
    ;; internal-time-units-per-second: What `jiffies-per-second` gives.
    (define internal-time-units-per-second (jiffies-per-second))

    ;; (with-timings thunk receiver): Calls `thunk`, and gives its result after calling `receiver`
    ;; with three times in milliseconds: the time taken, 0 for the collector's share, and the first.
    (define (with-timings thunk receiver)
      (let* ((start (real-time)) (result (thunk)) (taken (- (real-time) start)))
        (receiver taken 0 taken)
        result))

    ;; (time expression): Gives the value of the expression, and prints how long that took.
    (define-syntax time (syntax-rules () ((_ expression) (timed (lambda () expression)))))

    (define (timed thunk)
      (let* ((start (system-clock)) (result (thunk)))
        (printf "~&; took ~,6f s~%" (- (system-clock) start))
        result))))
