;;; `format` and `printf`.
(define-library (racket runtime format)
  (export format printf eprintf fprintf format-for)
  (import (%system) (only (racket runtime printer) value->string))
  (begin
    (define (ill-formed who explanation)
      (%assertion-violation who (string-append "ill-formed pattern string\n  explanation: "
                                               explanation)))

    (define (in-radix radix)
      (lambda (who value)
        (unless (and (number? value) (exact? value)) (%wrong-type who "an exact number" value))
        (number->string value radix)))

    (define (in-mode mode) (lambda (who value) (value->string value mode)))

    (define (one-character who value)
      (unless (char? value) (%wrong-type who "a character" value))
      (string value))

    (define (directive who letter)
      (case (char-downcase letter)
        ((#\a) (in-mode 'display))
        ((#\s) (in-mode 'write))
        ((#\v #\e) (in-mode 'print))
        ((#\c) one-character)
        ((#\b) (in-radix 2))
        ((#\o) (in-radix 8))
        ((#\x) (in-radix 16))
        ((#\n #\%) "\n")
        ((#\~) "~")
        (else (ill-formed who (string-append "tag `~" (string letter) "` not allowed")))))

    ;; `~` before white space skips it, up to the end of a second line.
    (define (after-blanks pattern start)
      (let skip ((index start) (has-ended-line? #f))
        (let ((c (and (< index (string-length pattern)) (string-ref pattern index))))
          (if (and c (char-whitespace? c) (not (and has-ended-line? (char=? c #\newline))))
              (skip (+ index 1) (or has-ended-line? (char=? c #\newline)))
              index))))

    ;; A list of strings, and of procedures that each give the text for one argument.
    (define (pieces-of who pattern)
      (let scan ((start 0) (index 0))
        (define (then piece next)
          (cons (substring pattern start index) (cons piece (scan next next))))
        (cond ((= index (string-length pattern)) (list (substring pattern start index)))
              ((not (char=? (string-ref pattern index) #\~)) (scan start (+ index 1)))
              ((= (+ index 1) (string-length pattern)) (ill-formed who "cannot end in `~`"))
              ((char-whitespace? (string-ref pattern (+ index 1)))
               (then "" (after-blanks pattern (+ index 1))))
              ((and (char=? (string-ref pattern (+ index 1)) #\.)
                    (< (+ index 2) (string-length pattern)))
               (then (directive who (string-ref pattern (+ index 2))) (+ index 3)))
              (else (then (directive who (string-ref pattern (+ index 1))) (+ index 2))))))

    ;; Like `format`, with errors that name `who`.
    (define (format-for who pattern arguments)
      (unless (string? pattern) (%wrong-type who "a string" pattern))
      (let* ((pieces (pieces-of who pattern))
             (wanted (fold-left (lambda (n piece) (if (string? piece) n (+ n 1))) 0 pieces)))
        (unless (= wanted (length arguments))
          (%assertion-violation who (string-append "format string requires " (number->string wanted)
                                                   " arguments, given "
                                                   (number->string (length arguments)))))
        (let fill ((pieces pieces) (arguments arguments) (texts '()))
          (cond ((null? pieces) (apply string-append (reverse texts)))
                ((string? (car pieces)) (fill (cdr pieces) arguments (cons (car pieces) texts)))
                (else
                 (fill (cdr pieces) (cdr arguments)
                       (cons ((car pieces) who (car arguments)) texts)))))))

    ;; (format pattern value ...): The pattern with `~a`, `~s` and `~v` replaced by the values as
    ;; `display`, `write` and `print` show them.
    (define (format pattern . arguments) (format-for 'format pattern arguments))

    ;; (printf pattern value ...): Prints what `format` would give.
    (define (printf pattern . arguments) (write-string (format-for 'printf pattern arguments)))

    ;; (eprintf pattern value ...): Like `printf`, to the error port.
    (define (eprintf pattern . arguments)
      (write-string (format-for 'eprintf pattern arguments) (current-error-port)))

    ;; (fprintf port pattern value ...): Like `printf`, to the port.
    (define (fprintf port pattern . arguments)
      (%require fprintf output-port? "an output port" port)
      (write-string (format-for 'fprintf pattern arguments) port))))
