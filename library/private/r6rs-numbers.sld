;;; The numerical procedures of `(rnrs base)` that R7RS lacks, or defines otherwise.

(define-library (private r6rs-numbers)
  (export
   div div-and-mod div0 div0-and-mod0 expt integer-valued? log mod mod0 number->string
   rational-valued? real-valued? string->number)
  (import (%system) (prefix (only (%system) expt log number->string string->number) r7rs:))
  (begin
    (define (check-division who x y)
      (unless (and (real? x) (finite? x)) (%wrong-type who "a finite real number" x))
      (unless (and (real? y) (not (zero? y))) (%wrong-type who "a real number other than zero" y)))

    (define (natural-divisor? x y) (and (exact-integer? x) (exact-integer? y) (> y 0)))

    ;; (div x y): The integer `n` for which `x - n * y` is at least 0 and less than `|y|`.
    (define (div x y) (if (natural-divisor? x y) (floor-quotient x y) (any-div 'div x y)))

    ;; (mod x y): What is left of `x` after `div`. It is never negative.
    (define (mod x y) (if (natural-divisor? x y) (floor-remainder x y) (any-mod 'mod x y)))

    ;; Inexact operands are divided exactly, since a rounded quotient could be off by one.
    (define (any-div who x y)
      (check-division who x y)
      (if (finite? y)
          (let* ((ratio (/ (exact x) (exact y)))
                 (result (if (positive? y) (floor ratio) (ceiling ratio))))
            (if (and (exact? x) (exact? y)) result (inexact result)))
          (cond ((nan? y) y) ((>= x 0) 0.0) ((positive? y) -1.0) (else 1.0))))

    (define (any-mod who x y)
      (check-division who x y)
      (if (finite? y)
          (let ((result (- (exact x) (* (exact y) (any-div who (exact x) (exact y))))))
            (if (and (exact? x) (exact? y)) result (inexact result)))
          (if (or (nan? y) (< x 0)) (abs y) (inexact x))))

    ;; (div-and-mod x y): Both `div` and `mod`, as two values.
    (define (div-and-mod x y) (values (div x y) (mod x y)))

    ;; (div0-and-mod0 x y): Both `div0` and `mod0`, as two values.
    (define (div0-and-mod0 x y)
      (let ((whole (div x y)) (rest (mod x y)))
        (cond ((infinite? y) (values 0.0 (inexact x)))
              ((< (* 2 rest) (abs y)) (values whole rest))
              (else (values (if (positive? y) (+ whole 1) (- whole 1)) (- rest (abs y)))))))

    ;; (div0 x y): The integer `n` for which `x - n * y` is at least `-|y/2|` and less than `|y/2|`.
    (define (div0 x y) (let-values (((whole rest) (div0-and-mod0 x y))) whole))

    ;; (mod0 x y): What is left of `x` after `div0`.
    (define (mod0 x y) (let-values (((whole rest) (div0-and-mod0 x y))) rest))

    ;; (real-valued? object): Whether the object is a number whose imaginary part is zero.
    (define (real-valued? object) (and (number? object) (zero? (imag-part object))))

    ;; (rational-valued? object): Whether the object is a number that equals a rational one.
    (define (rational-valued? object) (and (real-valued? object) (rational? (real-part object))))

    ;; (integer-valued? object): Whether the object is a number that equals an integer.
    (define (integer-valued? object) (and (real-valued? object) (integer? (real-part object))))

    ;; (log z [base]): The logarithm of `z`, which may not be an exact zero.
    (define log
      (case-lambda
        ((z) (if (eq? z 0) (%assertion-violation 'log "undefined for" z) (r7rs:log z)))
        ((z base) (if (eq? z 0) (log z) (r7rs:log z base)))))

    ;; (expt base power): The base raised to the power.
    (define (expt base power)
      (when (and (eq? base 0) (number? power) (negative? (real-part power)))
        (raise (%make-condition 'restriction "expt: zero has no power" (list power))))
      (r7rs:expt base power))

    ;; The bits that the significand of a finite double needs.
    (define (bits-needed x)
      (let strip ((n (abs (numerator (exact x)))))
        (cond ((zero? n) 1)
              ((even? n) (strip (quotient n 2)))
              (else (string-length (r7rs:number->string n 2))))))

    (define (with-width x precision)
      (if (finite? x)
          (string-append (r7rs:number->string x) "|"
                         (r7rs:number->string (max precision (bits-needed x))))
          (r7rs:number->string x)))

    ;; (number->string z [radix [precision]]): The number as text. With `precision`, each part has a
    ;; mantissa width that is at least that, as in `1.5|53`.
    (define number->string
      (case-lambda
        ((z) (r7rs:number->string z))
        ((z radix) (r7rs:number->string z radix))
        ((z radix precision)
         (%require number->string (lambda (z) (and (number? z) (inexact? z))) "an inexact number" z)
         (%require number->string (lambda (radix) (eqv? radix 10)) "the radix 10" radix)
         (%require number->string (lambda (n) (and (exact-integer? n) (> n 0))) "a positive precision"
                   precision)
         (if (real? z)
             (with-width z precision)
             (let ((imaginary (with-width (imag-part z) precision)))
               (string-append (with-width (real-part z) precision)
                              (if (memv (string-ref imaginary 0) '(#\+ #\-)) "" "+")
                              imaginary "i"))))))

    (define (digit? c) (char<=? #\0 c #\9))

    (define (after-digits characters)
      (if (and (pair? characters) (digit? (car characters))) (after-digits (cdr characters)) characters))

    ;; The text without its mantissa widths, or `#f` if it has none. A width makes a number inexact.
    (define (without-widths text)
      (let loop ((rest (string->list text)) (kept '()) (found? #f))
        (cond ((null? rest) (and found? (list->string (reverse kept))))
              ((and (char=? (car rest) #\|) (pair? (cdr rest)) (digit? (cadr rest)) (pair? kept))
               (loop (after-digits (cdr rest)) kept #t))
              (else (loop (cdr rest) (cons (car rest) kept) found?)))))

    (define (number-with-widths text)
      (let* ((plain (without-widths text))
             (number (and plain (r7rs:string->number plain))))
        (and number
             (if (string-ci=? (substring plain 0 (min 2 (string-length plain))) "#e")
                 number
                 (inexact number)))))

    ;; (string->number string [radix]): The number that the string spells, or `#f`. It may have
    ;; mantissa widths.
    (define string->number
      (case-lambda
        ((text) (or (r7rs:string->number text) (number-with-widths text)))
        ((text radix) (if (eqv? radix 10) (string->number text) (r7rs:string->number text radix)))))))
