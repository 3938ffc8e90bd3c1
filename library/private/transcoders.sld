;;; The settings of R6RS's ports: file options, buffer modes and transcoders.
(define-library (private transcoders)
  (export buffer-mode buffer-mode? codec-name eol-style error-handling-mode file-options
          file-option-names latin-1-codec make-transcoder native-eol-style native-transcoder
          no-file-options transcoder-codec transcoder-eol-style transcoder-error-handling-mode
          transcoder? utf-16-codec utf-8-codec)
  (import (%system) (rnrs enums))
  (begin
    (define (one-of? symbols) (lambda (object) (and (memq object symbols) #t)))

    ;; The transformer of a macro that quotes its operand, which must be a name that is `valid?`.
    (define (quoting valid? complaint)
      (%operator-macro
       (lambda (form)
         (syntax-case form ()
           ((_ name) (valid? (syntax->datum #'name)) #''name)
           (_ (syntax-violation #f complaint form))))))

    (define standard-options '(no-create no-fail no-truncate))

    (define option-set (enum-set-constructor (make-enumeration standard-options)))

    (define no-file-options (option-set '()))

    (define (known-options names) (option-set (filter (one-of? standard-options) names)))

    ;; (file-options option ...): The set of these options for opening a file, out of `no-create`,
    ;; `no-fail` and `no-truncate`. Other names have no effect.
    (define-syntax file-options
      (%operator-macro
       (lambda (form)
         (syntax-case form ()
           ((_ name ...)
            (not (memq #f (map identifier? #'(name ...))))
            #'(known-options '(name ...)))
           (_ (syntax-violation #f "each file option must be a name" form))))))

    (define (file-option-names who options)
      (if (%record? (%record-type-of no-file-options) options)
          (enum-set->list options)
          (%wrong-type who "file options" options)))

    ;; (buffer-mode? object): Whether the object is one of the symbols `none`, `line` and `block`.
    (define (buffer-mode? object) (and (memq object '(none line block)) #t))

    ;; (buffer-mode name): The symbol `none`, `line` or `block`, which says when a port is flushed.
    (define-syntax buffer-mode (quoting buffer-mode? "expected `none`, `line` or `block`"))

    (define eol-style? (one-of? '(lf cr crlf nel crnel ls none)))

    ;; (eol-style name): The symbol `lf`, `cr`, `crlf`, `nel`, `crnel`, `ls` or `none`, which says
    ;; how lines are ended. With any but `none`, every ending is read as a line feed.
    (define-syntax eol-style
      (quoting eol-style? "expected `lf`, `cr`, `crlf`, `nel`, `crnel`, `ls` or `none`"))

    ;; (native-eol-style): The symbol for this system's line ending.
    (define (native-eol-style) (if (memq 'windows (features)) 'crlf 'lf))

    (define error-handling-mode? (one-of? '(ignore raise replace)))

    ;; (error-handling-mode name): The symbol `ignore`, `raise` or `replace`, which says what a
    ;; transcoder does with what it cannot translate.
    (define-syntax error-handling-mode
      (quoting error-handling-mode? "expected `ignore`, `raise` or `replace`"))

    (define-record-type codec (make-codec name) codec? (name codec-name))

    (define latin-1 (make-codec 'latin-1))
    (define utf-8 (make-codec 'utf-8))
    (define utf-16 (make-codec 'utf-16))

    ;; (latin-1-codec): The codec for ISO 8859-1.
    (define (latin-1-codec) latin-1)

    ;; (utf-8-codec): The codec for UTF-8. It skips a byte-order mark at the start of its input.
    (define (utf-8-codec) utf-8)

    ;; (utf-16-codec): The codec for UTF-16. It writes a mark and big-endian units, and reads in the
    ;; order that the mark gives, if there is one.
    (define (utf-16-codec) utf-16)

    ;; (transcoder-codec transcoder): The transcoder's codec.
    ;; (transcoder-eol-style transcoder): The transcoder's end-of-line style.
    ;; (transcoder-error-handling-mode transcoder): The transcoder's error-handling mode.
    (define-record-type transcoder (new-transcoder codec eol-style handling-mode) transcoder?
      (codec transcoder-codec)
      (eol-style transcoder-eol-style)
      (handling-mode transcoder-error-handling-mode))

    ;; (make-transcoder codec [eol-style] [handling-mode]): A way to translate between bytes and
    ;; text. By default it has the native line ending, and replaces what it cannot translate.
    (define make-transcoder
      (case-lambda
        ((codec) (make-transcoder codec (native-eol-style)))
        ((codec style) (make-transcoder codec style 'replace))
        ((codec style mode)
         (%require make-transcoder codec? "a codec" codec)
         (%require make-transcoder eol-style? "an end-of-line style" style)
         (%require make-transcoder error-handling-mode? "an error-handling mode" mode)
         (new-transcoder codec style mode))))

    (define native (make-transcoder utf-8))

    ;; (native-transcoder): The transcoder for UTF-8 with the native line ending.
    (define (native-transcoder) native)))
