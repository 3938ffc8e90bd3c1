;;; SRFI 19's time objects and clocks. Monotonic time is on the same scale as TAI.
(define-library (private dates times)
  (export time-duration time-monotonic time-process time-tai time-thread time-utc
          current-time time-resolution make-time time? time-type time-nanosecond time-second
          set-time-type! set-time-nanosecond! set-time-second! copy-time
          time<=? time<? time=? time>=? time>? time-difference time-difference!
          add-duration add-duration! subtract-duration subtract-duration!
          time-monotonic->time-tai time-monotonic->time-tai!
          time-monotonic->time-utc time-monotonic->time-utc!
          time-tai->time-monotonic time-tai->time-monotonic! time-tai->time-utc time-tai->time-utc!
          time-utc->time-monotonic time-utc->time-monotonic! time-utc->time-tai time-utc->time-tai!
          billion check-time-of nanoseconds-of nanoseconds->time rescale)
  (import (scheme base) (scheme time)
          (only (%system) %processor-time)
          (private argument-checks) (private dates calendar))
  (begin
    ;; time-duration: The type of a length of time.
    (define time-duration 'time-duration)

    ;; time-monotonic: The type of a time from a clock that never goes back.
    (define time-monotonic 'time-monotonic)

    ;; time-process: The type of the processor time that this process has used.
    (define time-process 'time-process)

    ;; time-tai: The type of International Atomic Time, which counts leap seconds.
    (define time-tai 'time-tai)

    ;; time-thread: The type of the processor time that this thread has used.
    (define time-thread 'time-thread)

    ;; time-utc: The type of Coordinated Universal Time, in which every day has 86,400 seconds.
    (define time-utc 'time-utc)

    ;; (time? object): Whether `object` is a time.
    ;; (time-type time): The type of `time`, such as `time-utc`.
    ;; (time-nanosecond time): The nanoseconds that `time` has beyond its whole seconds.
    ;; (time-second time): The whole seconds of `time`, which for a point in time count from 1970.
    (define-record-type <time>
      (new-time type second nanosecond)
      time?
      (type time-type store-type!)
      (second time-second store-second!)
      (nanosecond time-nanosecond store-nanosecond!))

    (define billion 1000000000)

    (define clocks '(time-utc time-tai time-monotonic time-process time-thread))

    (define (check-clock who type)
      (check-type who (lambda (type) (memq type clocks)) "the time type of a clock" type))

    (define (check-time-type who type)
      (check-type who (lambda (type) (or (memq type clocks) (eq? type time-duration)))
                  "a time type" type))

    (define (check-time who value) (check-type who time? "a time" value))

    (define (check-time-of who type value)
      (if (eq? (time-type (check-time who value)) type)
          value
          (fail who (string-append "expected a " (symbol->string type) ", got") value)))

    (define (nanoseconds-of time) (+ (* (time-second time) billion) (time-nanosecond time)))

    ;; Both parts of a duration have its sign. A point in time is a second and a part of the next.
    (define (nanoseconds->time type total)
      (let-values (((second nanosecond)
                    ((if (eq? type time-duration) truncate/ floor/) total billion)))
        (new-time type second nanosecond)))

    ;; (make-time type nanosecond second): A time of `type`, such as `time-utc`.
    (define (make-time type nanosecond second)
      (nanoseconds->time (check-time-type 'make-time type)
                         (+ (* (check-integer 'make-time second) billion)
                            (check-integer 'make-time nanosecond))))

    ;; (set-time-type! time type): Changes the type of `time`, without converting it.
    (define (set-time-type! time type)
      (store-type! (check-time 'set-time-type! time) (check-time-type 'set-time-type! type)))

    ;; (set-time-nanosecond! time nanosecond): Changes the nanoseconds of `time`.
    (define (set-time-nanosecond! time nanosecond)
      (store-nanosecond! (check-time 'set-time-nanosecond! time)
                         (check-integer 'set-time-nanosecond! nanosecond)))

    ;; (set-time-second! time second): Changes the whole seconds of `time`.
    (define (set-time-second! time second)
      (store-second! (check-time 'set-time-second! time) (check-integer 'set-time-second! second)))

    ;; (copy-time time): A new time that is the same as `time`.
    (define (copy-time time)
      (check-time 'copy-time time)
      (new-time (time-type time) (time-second time) (time-nanosecond time)))

    (define (overwrite! target source)
      (store-type! target (time-type source))
      (store-second! target (time-second source))
      (store-nanosecond! target (time-nanosecond source))
      target)

    ;;; Clocks

    (define (elapsed-nanoseconds) (* (current-jiffy) (/ billion (jiffies-per-second))))

    ;; The TAI nanosecond at which the count of jiffies began, once it has been needed.
    (define origin #f)

    ;; (current-time [type]): The time now on the clock of `type`, by default `time-utc`.
    (define (current-time . rest)
      (let ((type (check-clock 'current-time (optional-argument 'current-time rest time-utc))))
        (case type
          ((time-utc) (nanoseconds->time type (* 1000 (exact (round (* (current-second) 1e6))))))
          ((time-tai) (rescale (current-time) type))
          ((time-monotonic)
           (unless origin
             (set! origin (- (nanoseconds-of (current-time time-tai)) (elapsed-nanoseconds))))
           (nanoseconds->time type (+ origin (elapsed-nanoseconds))))
          (else
           (nanoseconds->time type
                              (* 1000 (quotient (%processor-time (eq? type time-thread)) 1000)))))))

    ;; (time-resolution [type]): The nanoseconds in one tick of a clock, which is 1,000 for all.
    (define (time-resolution . rest)
      (check-clock 'time-resolution (optional-argument 'time-resolution rest time-utc))
      1000)

    ;;; Comparisons and arithmetic

    (define (nanoseconds-between who a b)
      (check-time-of who (time-type (check-time who a)) b)
      (- (nanoseconds-of a) (nanoseconds-of b)))

    ;; (time<=? a b): Whether `a` is not after `b`, which has the same type.
    (define (time<=? a b) (<= (nanoseconds-between 'time<=? a b) 0))

    ;; (time<? a b): Whether `a` is before `b`, which has the same type.
    (define (time<? a b) (< (nanoseconds-between 'time<? a b) 0))

    ;; (time=? a b): Whether `a` is the same time as `b`, which has the same type.
    (define (time=? a b) (= (nanoseconds-between 'time=? a b) 0))

    ;; (time>=? a b): Whether `a` is not before `b`, which has the same type.
    (define (time>=? a b) (>= (nanoseconds-between 'time>=? a b) 0))

    ;; (time>? a b): Whether `a` is after `b`, which has the same type.
    (define (time>? a b) (> (nanoseconds-between 'time>? a b) 0))

    ;; Defines a procedure that returns a new time, and one that stores it in its first argument.
    (define-syntax define-both
      (syntax-rules ()
        ((_ (name name! time more ...) (operation operand ...))
         (begin
           (define (name time more ...) (operation 'name operand ...))
           (define (name! time more ...) (overwrite! time (operation 'name! operand ...)))))))

    (define (difference who a b) (nanoseconds->time time-duration (nanoseconds-between who a b)))

    ;; (time-difference a b): The duration from `b` to `a`, which have the same type.
    ;; (time-difference! a b): Like `time-difference`, but changes `a` into the result.
    (define-both (time-difference time-difference! a b) (difference a b))

    (define (shift who direction time duration)
      (check-time who time)
      (check-time-of who time-duration duration)
      (nanoseconds->time (time-type time)
                         (direction (nanoseconds-of time) (nanoseconds-of duration))))

    ;; (add-duration time duration): The time that is `duration` after `time`.
    ;; (add-duration! time duration): Like `add-duration`, but changes `time`.
    (define-both (add-duration add-duration! time duration) (shift + time duration))

    ;; (subtract-duration time duration): The time that is `duration` before `time`.
    ;; (subtract-duration! time duration): Like `subtract-duration`, but changes `time`.
    (define-both (subtract-duration subtract-duration! time duration) (shift - time duration))

    ;;; Conversions

    (define (rescale time type)
      (let-values (((second nanosecond) (floor/ (nanoseconds-of time) billion)))
        (new-time type
                  (cond ((eq? (time-type time) type) second)
                        ((eq? (time-type time) time-utc) (utc->tai second))
                        ((eq? type time-utc) (tai->utc second))
                        (else second))
                  nanosecond)))

    (define (convert who time from to) (rescale (check-time-of who from time) to))

    ;; (time-monotonic->time-tai time): The TAI time for a monotonic time.
    ;; (time-monotonic->time-tai! time): Like `time-monotonic->time-tai`, but changes `time`.
    (define-both (time-monotonic->time-tai time-monotonic->time-tai! time)
      (convert time time-monotonic time-tai))

    ;; (time-monotonic->time-utc time): The UTC time for a monotonic time.
    ;; (time-monotonic->time-utc! time): Like `time-monotonic->time-utc`, but changes `time`.
    (define-both (time-monotonic->time-utc time-monotonic->time-utc! time)
      (convert time time-monotonic time-utc))

    ;; (time-tai->time-monotonic time): The monotonic time for a TAI time.
    ;; (time-tai->time-monotonic! time): Like `time-tai->time-monotonic`, but changes `time`.
    (define-both (time-tai->time-monotonic time-tai->time-monotonic! time)
      (convert time time-tai time-monotonic))

    ;; (time-tai->time-utc time): The UTC time for a TAI time.
    ;; (time-tai->time-utc! time): Like `time-tai->time-utc`, but changes `time`.
    (define-both (time-tai->time-utc time-tai->time-utc! time) (convert time time-tai time-utc))

    ;; (time-utc->time-monotonic time): The monotonic time for a UTC time.
    ;; (time-utc->time-monotonic! time): Like `time-utc->time-monotonic`, but changes `time`.
    (define-both (time-utc->time-monotonic time-utc->time-monotonic! time)
      (convert time time-utc time-monotonic))

    ;; (time-utc->time-tai time): The TAI time for a UTC time.
    ;; (time-utc->time-tai! time): Like `time-utc->time-tai`, but changes `time`.
    (define-both (time-utc->time-tai time-utc->time-tai! time) (convert time time-utc time-tai))))
