;;; Writing numbers as Racket does.
(define-library (racket data numerals)
  (export number->string order-of-magnitude real->decimal-string ~r)
  (import (rename (%system) (number->string plain-numeral))
          (racket data checks)
          (only (racket keywords) keyword-lambda)
          (only (srfi 13) string-pad string-trim-right))
  (begin
    (define (without-final-zeros digits) (string-trim-right digits #\0))

    (define (padded text width fill) (string-pad text (max width (string-length text)) fill))

    ;; Evlis and Racket choose the same digits, and differ in when they use an exponent.
    (define (float-numeral x)
      (let ((size (abs x)) (text (plain-numeral x)))
        (if (or (= size 0) (not (finite? x)) (and (<= 1e-4 size) (< size 1e14)))
            text
            (let* ((decimal (abs (string->number (string-append "#e" text))))
                   (exponent (order-of-magnitude decimal))
                   (digits (without-final-zeros
                            (plain-numeral (* decimal (expt 10 (- 20 exponent)))))))
              (if (<= 0 exponent (+ (string-length digits) 2))
                  text
                  (string-append (if (negative? x) "-" "")
                                 (substring digits 0 1)
                                 (if (= (string-length digits) 1) "" ".")
                                 (string-copy digits 1)
                                 (if (negative? exponent) "e" "e+")
                                 (plain-numeral exponent)))))))

    ;; (number->string number [radix]): The number as Racket writes it, in radix 2, 8, 10 or 16.
    (define number->string
      (case-lambda
        ((n) (if (exact-integer? n) (plain-numeral n) (number->string n 10)))
        ((n radix)
         (%require number->string number? "a number" n)
         (unless (memv radix '(2 8 10 16)) (%wrong-type 'number->string "2, 8, 10 or 16" radix))
         (cond ((not (real? n))
                (let ((imaginary (number->string (imag-part n) radix)))
                  (string-append (number->string (real-part n) radix)
                                 (if (memv (string-ref imaginary 0) '(#\+ #\-)) "" "+")
                                 imaginary
                                 "i")))
               ((exact? n) (plain-numeral n radix))
               ((= radix 10) (float-numeral n))
               (else (fail 'number->string "inexact numbers can only be printed in base 10:" n))))))

    (define (exponent-in base n)
      (let adjust ((guess (exact (floor (/ (- (integer-length (numerator n))
                                              (integer-length (denominator n)))
                                           (log base 2.0))))))
        (cond ((< n (expt base guess)) (adjust (- guess 1)))
              ((>= n (expt base (+ guess 1))) (adjust (+ guess 1)))
              (else guess))))

    ;; (order-of-magnitude number): The greatest integer whose power of 10 is at most the number.
    (define (order-of-magnitude n)
      (unless (and (rational? n) (positive? n))
        (%wrong-type 'order-of-magnitude "a positive, finite real number" n))
      (exponent-in 10 (exact n)))

    (define (minus? x) (or (negative? x) (eqv? x -0.0)))

    ;; (real->decimal-string number [places]): The number rounded to that many decimal places, or 2.
    (define real->decimal-string
      (keyword-lambda real->decimal-string (x (places 2)) ()
        (%require real->decimal-string rational? "a finite real number" x)
        (check-count 'real->decimal-string places)
        (let* ((scaled (round (* (abs (exact x)) (expt 10 places))))
               (digits (padded (plain-numeral scaled) (+ places 1) #\0))
               (point (- (string-length digits) places)))
          (string-append (if (minus? x) "-" "") (substring digits 0 point) "."
                         (string-copy digits point)))))

    ;;; ~r

    (define (digits-of n base upper?)
      (do ((n n (quotient n base))
           (digits '() (cons (string-ref "0123456789abcdefghijklmnopqrstuvwxyz" (remainder n base))
                             digits)))
          ((= n 0) ((if upper? string-upcase identity) (list->string digits)))))

    ;; The sizes of the groups run from the left, and the first is repeated as needed.
    (define (grouped digits sizes separator)
      (let loop ((end (string-length digits)) (sizes (reverse sizes)) (after '()))
        (if (<= end (car sizes))
            (apply string-append (substring digits 0 end) after)
            (loop (- end (car sizes))
                  (if (null? (cdr sizes)) sizes (cdr sizes))
                  (cons separator (cons (substring digits (- end (car sizes)) end) after))))))

    ;; A list of what goes before and after the digits.
    (define (sign-marks x style)
      (let* ((marks (case style
                      ((#f) '("" "" "-"))
                      ((+) '("+" "" "-"))
                      ((++) '("+" "+" "-"))
                      ((parens) '("" "" ("(" ")")))
                      (else style)))
             (mark (list-ref marks (cond ((minus? x) 2) ((zero? x) 1) (else 0)))))
        (if (string? mark) (list mark "") mark)))

    (define (exponent-text exponent base style)
      (if (procedure? style)
          (style exponent)
          (string-append (cond (style)
                               ((= base 10) "e")
                               (else (string-append "*" (plain-numeral base) "^")))
                         (if (negative? exponent) "-" "+")
                         (padded (plain-numeral (abs exponent)) 2 #\0))))

    (define (round-half-up n) (floor (+ n 1/2)))

    ;; (~r number [#:precision places] [#:min-width width] [#:pad-string pad] [#:sign style] [#:base
    ;; base] [#:notation notation] [#:format-exponent marker] [#:groups sizes] [#:group-sep text]
    ;; [#:decimal-sep text]): The number as text, with at most 6 places or `places`, or with exactly
    ;; `n` for `(= n)`.
    (define ~r
      (keyword-lambda ~r (x)
                      ((sign #f) (base 10) (precision 6) (notation 'positional) (format-exponent #f)
                       (min-width 1) (pad-string " ") (groups '(3)) (group-sep "")
                       (decimal-sep "."))
        (define radix (if (pair? base) (cadr base) base))
        (define places (if (pair? precision) (cadr precision) precision))
        (define (scaled n) (round-half-up (* n (expt radix places))))
        (define (positional n)
          (let* ((digits (padded (digits-of (scaled n) radix (pair? base)) (+ places 1) #\0))
                 (point (- (string-length digits) places))
                 (fraction ((if (pair? precision) identity without-final-zeros)
                            (string-copy digits point))))
            (string-append (grouped (substring digits 0 point) groups group-sep)
                           (if (or (pair? precision) (> (string-length fraction) 0)) decimal-sep "")
                           fraction)))
        (define (exponential n)
          (let* ((guess (if (= n 0) 0 (exponent-in radix n)))
                 (carries? (= (scaled (/ n (expt radix guess))) (scaled radix)))
                 (exponent (if carries? (+ guess 1) guess)))
            (string-append (positional (/ n (expt radix exponent)))
                           (exponent-text exponent radix format-exponent))))
        (%require ~r rational? "a finite real number" x)
        (check-count '~r places)
        (unless (and (exact-integer? radix) (<= 2 radix 36))
          (%wrong-type '~r "a base from 2 to 36" base))
        (unless (and (pair? groups) (positive? (apply min groups)))
          (%wrong-type '~r "a list of positive sizes" groups))
        (unless (= (string-length pad-string) 1)
          (%wrong-type '~r "one character to pad" pad-string))
        (let ((marks (sign-marks x sign))
              (digits (case (if (procedure? notation) (notation x) notation)
                        ((positional) (positional (abs (exact x))))
                        ((exponential) (exponential (abs (exact x))))
                        (else (%wrong-type '~r "positional or exponential" notation)))))
          (string-append (car marks) (padded digits min-width (string-ref pad-string 0))
                         (cadr marks)))))))
