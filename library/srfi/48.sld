;;; SRFI 48: intermediate format strings. The text is made before any is written, so a mistake
;;; prints nothing.
(define-library (srfi 48)
  (export format)
  (import (%system) (private format-text))
  (begin
    ;; (format [port] template object ...): Fills in the template's directives, which `~h` lists.
    ;; Gives a string if `port` is `#f` or left out. `#t` is the current output port.
    (define (format port . arguments)
      (cond ((string? port) (fill-in port arguments #t))
            ((not (or (boolean? port) (output-port? port)))
             (%wrong-type 'format "a string, #t, #f or an output port" port))
            ((null? arguments) (error "format: expected a template after" port))
            ((not port) (fill-in (car arguments) (cdr arguments) #t))
            (else
             (let ((port (if (boolean? port) (current-output-port) port)))
               (write-string (fill-in (car arguments) (cdr arguments) (%mid-line? port)) port)))))

    ;; `mid-line?` tells whether a `~&` at the very start gives a newline.
    (define (fill-in template objects mid-line?)
      (%require format string? "a string" template)
      (let ((out (open-output-string)) (in (open-input-string template)))
        (define (fail problem) (error (string-append "format: " problem) template))
        (define (put text)
          (unless (string=? text "")
            (set! mid-line? (not (eqv? (string-ref text (- (string-length text) 1)) #\newline)))
            (write-string text out)))
        (define (next! wanted? expected)
          (when (null? objects) (fail "too few arguments for"))
          (let ((object (car objects)))
            (%require format wanted? expected object)
            (set! objects (cdr objects))
            object))
        (define (printed print) (text-of print (next! (lambda (object) #t) "")))
        (define (in-radix radix) (number->string (next! number? "a number") radix))
        (define (count!)
          (let loop ((count #f))
            (if (and (char? (peek-char in)) (char<=? #\0 (peek-char in) #\9))
                (loop (+ (* 10 (or count 0)) (digit-value (read-char in))))
                count)))
        (define (directive!)
          (let* ((width (count!))
                 (places (and width (eqv? (peek-char in) #\,) (read-char in)
                              (or (count!) (fail "expected a count of digits after the comma in"))))
                 (letter (read-char in)))
            (when (eof-object? letter) (fail "incomplete directive at the end of"))
            (when (and width (not (char-ci=? letter #\f))) (fail "only ~f takes a width, in"))
            (case (char-downcase letter)
              ((#\a) (printed display))
              ((#\s) (printed write))
              ((#\w) (printed write-shared))
              ((#\y) (printed pp))
              ((#\d) (in-radix 10))
              ((#\x) (in-radix 16))
              ((#\o) (in-radix 8))
              ((#\b) (in-radix 2))
              ((#\c) (string (next! char? "a character")))
              ((#\? #\k) (let ((inner (next! string? "a string")))
                           (fill-in inner (next! list? "a list") mid-line?)))
              ((#\f) (let ((object (next! number-or-string? "a number or a string")))
                       (padded (if (string? object) object (number-text object places))
                               (or width 0)
                               #\space)))
              ((#\~) "~")
              ((#\t) "\t")
              ((#\%) "\n")
              ((#\&) (if mid-line? "\n" ""))
              ((#\_) " ")
              ((#\h) help)
              (else (fail (string-append "unknown directive ~" (string letter) " in"))))))
        (do ((char (read-char in) (read-char in))) ((eof-object? char))
          (put (if (eqv? char #\~) (directive!) (string char))))
        (when (pair? objects) (fail "too many arguments for"))
        (get-output-string out)))

    (define (number-or-string? object) (or (number? object) (string? object)))

    (define (number-text z places)
      (cond ((and (exact? z) (not places)) (number->string z))
            ((real? z) (real-text (inexact z) places #f))
            (else (string-append (real-text (inexact (real-part z)) places #f)
                                 (real-text (inexact (imag-part z)) places #t)
                                 "i"))))

    ;; A tie is rounded to the even digit.
    (define (real-text x places signed?)
      (cond ((not (finite? x)) (number->string x))
            ((or (zero? x) (and (<= 1e-3 (abs x)) (< (abs x) 1e10)))
             (string-append (sign-of x signed?) (fixed (abs x) places round)))
            (else (let-values (((digits power) (scientific (abs x) places round)))
                    (string-append (sign-of x signed?) digits "e" (number->string power))))))

    (define help
      "(format [port] template object ...), where port is #t, #f or an output port
Text is Unicode, and a directive's letter may be in either case.
~a     the next object, as display prints it
~s     the next object, as write prints it
~w     the next object, as write-shared prints it
~y     the next object, pretty-printed
~d     a number in decimal
~x     a number in hexadecimal
~o     a number in octal
~b     a number in binary
~w,df  a number or a string, padded to the width w, with d digits after the point
~c     a character
~?     a template, filled in from the list that follows it
~k     the same as ~?
~~     a tilde
~t     a tab
~%     a newline
~&     a newline, unless a line has just ended
~_     a space
~h     this text
")))
