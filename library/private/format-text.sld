;;; The pieces of text that the directives of `format` are made of.
(define-library (private format-text)
  (export text-of padded sign-of grouped round-half-up fixed scientific)
  (import (%system))
  (begin
    (define (text-of print object)
      (let ((port (open-output-string)))
        (print object port)
        (get-output-string port)))

    (define (padded text width filler)
      (string-append (make-string (max 0 (- width (string-length text))) filler) text))

    (define (sign-of x always?)
      (cond ((or (negative? x) (eqv? x -0.0)) "-") (always? "+") (else "")))

    (define (grouped digits separator size)
      (let loop ((end (string-length digits)) (groups '()))
        (if (and separator (> end size))
            (loop (- end size)
                  (cons (string separator) (cons (substring digits (- end size) end) groups)))
            (apply string-append (substring digits 0 end) groups))))

    ;; The exact value of the shortest decimal that stands for `x`, so that 0.1 has no stray digits.
    (define (decimal-value x)
      (if (exact? x) x (string->number (string-append "#e" (number->string x)))))

    (define (round-half-up x) (floor (+ x 1/2)))

    ;; A finite number that is not negative, with `places` digits after the point. If that is #f, it
    ;; has as many as it needs.
    (define (fixed x places round)
      (if places
          (let* ((units (round (* (decimal-value x) (expt 10 places))))
                 (digits (padded (number->string units) (+ places 1) #\0))
                 (point (- (string-length digits) places)))
            (string-append (string-copy digits 0 point) "." (string-copy digits point)))
          (let ((x (decimal-value (if (or (integer? x) (> x 1e300)) (round x) (inexact x)))))
            (do ((places 1 (+ places 1)))
                ((integer? (* x (expt 10 places))) (fixed x places round))))))

    ;; As `fixed`, with one digit before the point. It also gives the power of ten.
    (define (scientific x places round)
      (let ((x (decimal-value x)))
        (let search ((power (if (zero? x) 0 (- (exact (floor (log x 10))) 1))))
          (let ((digits (fixed (/ x (expt 10 power)) places round)))
            (if (eqv? (string-ref digits 1) #\.)
                (values digits power)
                (search (+ power 1)))))))))
