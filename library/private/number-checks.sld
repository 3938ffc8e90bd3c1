;;; The checks and the arithmetic that the libraries for fixnums, flonums and bits share.
(define-library (private number-checks)
  (export width greatest least check-integer check-fixnum check-flonum fixnum-result check-index
          check-field check-bit signed-bit-count)
  (import (%system))
  (begin
    (define width 61)
    (define greatest (- (expt 2 (- width 1)) 1))
    (define least (- -1 greatest))

    (define-syntax check-integer
      (syntax-rules ()
        ((_ who n ...) (begin (%require who exact-integer? "an exact integer" n) ...))))

    (define-syntax check-fixnum
      (syntax-rules ()
        ((_ who n ...) (begin (%require who %fixnum? "a fixnum" n) ...))))

    (define-syntax check-flonum
      (syntax-rules ()
        ((_ who x ...) (begin (%require who %r6rs:flonum? "a flonum" x) ...))))

    (define-syntax fixnum-result
      (syntax-rules ()
        ((_ who expression) (let ((n expression)) (if (%fixnum? n) n (%fixnum-overflow 'who))))))

    ;; An index of a bit is below `limit`, if there is one.
    (define-syntax check-index
      (syntax-rules ()
        ((_ who index) (%require who %count? "a non-negative exact integer" index))
        ((_ who index limit)
         (unless (and (%fixnum? index) (< -1 index limit)) (not-an-index 'who index limit)))))

    (define (not-an-index who index limit)
      (%wrong-type who (string-append "an index from 0 to " (number->string (- limit 1))) index))

    (define-syntax check-field
      (syntax-rules ()
        ((_ who start end limit ...)
         (begin
           (check-index who start limit ...)
           (check-index who end limit ...)
           (when (< end start) (%wrong-type 'who "an end that is not before the start" end))))))

    (define-syntax check-bit
      (syntax-rules ()
        ((_ who bit) (unless (or (eq? bit 0) (eq? bit 1)) (%wrong-type 'who "0 or 1" bit)))))

    (define (signed-bit-count n) (if (< n 0) (- -1 (bit-count n)) (bit-count n)))))
