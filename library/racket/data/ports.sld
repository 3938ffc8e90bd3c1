;;; Racket's ports, with the common parts of racket/port and racket/file. A path is a string.
(define-library (racket data ports)
  (export call-with-input-file call-with-input-file* call-with-input-string call-with-output-file
          call-with-output-file* call-with-output-string char-ready? close-input-port
          close-output-port copy-port current-error-port current-input-port current-output-port
          delete-file directory-exists? eof eof-object? file->lines file->list file->string
          file->value file-exists? file-size get-output-string input-port? newline
          open-input-file open-input-string open-output-file open-output-nowhere open-output-string
          output-port? peek-char port->lines port->list port->string port-closed? port? read
          read-char read-line read-string with-input-from-file with-input-from-string
          with-output-to-file with-output-to-string write-bytes write-char write-string
          (rename flush-output-port flush-output) (rename read-u8 read-byte)
          (rename peek-u8 peek-byte) (rename write-u8 write-byte)
          (rename read-bytevector read-bytes) (rename open-input-bytevector open-input-bytes)
          (import (racket data system)))
  (import (%system)
          (prefix (only (%system) open-input-file open-input-string open-output-string write-string)
                  plain-)
          (only (private string-ports) call-with-input-string call-with-output-string
                with-input-from-string with-output-to-string)
          (racket data checks)
          (only (racket keywords) keyword-lambda))
  (begin
    ;; (flush-output [port]): Writes out what the port has buffered.
    ;; (open-input-bytes bytes): A port that reads the bytes.
    ;; (read-byte [port]): Reads one byte, or gives `eof`.
    ;; (peek-byte [port]): The next byte or `eof`, without taking it from the port.
    ;; (read-bytes count [port]): Reads at most `count` bytes, or gives `eof`.
    ;; (write-byte byte [port]): Writes one byte.

    ;; eof: The end-of-file object.
    (define eof (eof-object))

    ;; (port-closed? port): Whether the port has been closed.
    (define (port-closed? port)
      (not (if (input-port? port) (input-port-open? port) (output-port-open? port))))

    ;;; Strings

    ;; (open-input-string string [name]): A port that reads the string.
    (define (open-input-string text . name) (plain-open-input-string text))

    ;; (open-output-string [name]): A port that collects text for `get-output-string`.
    (define (open-output-string . name) (plain-open-output-string))

    ;; (open-output-nowhere): A port whose text goes nowhere.
    (define (open-output-nowhere) (plain-open-output-string))

    ;;; Writing

    ;; (write-string string [port] [start] [end]): Writes the characters, and gives how many.
    (define write-string
      (keyword-lambda write-string (text (port (current-output-port)) (start 0) (end #f)) ()
        (check-string 'write-string text)
        (let ((end (or end (string-length text))))
          (plain-write-string text port start end)
          (- end start))))

    ;; (write-bytes bytes [port] [start] [end]): Writes the text that the bytes encode in UTF-8, and
    ;; gives how many there were.
    (define write-bytes
      (keyword-lambda write-bytes (bytes (port (current-output-port)) . range) ()
        (let ((part (apply bytevector-copy bytes range)))
          (plain-write-string (utf8->string part) port)
          (bytevector-length part))))

    ;;; Reading

    (define (read-to-ending port mode)
      (define (takes-linefeed?) (and (eqv? (peek-char port) #\newline) (read-char port)))
      (define (ends-line? c)
        (case c
          ((#\newline) (memq mode '(any any-one)))
          ((#\return) (case mode
                        ((return-linefeed) (takes-linefeed?))
                        ((any) (takes-linefeed?) #t)
                        (else #t)))
          (else (eof-object? c))))
      (if (eof-object? (peek-char port))
          eof
          (do ((c (read-char port) (read-char port)) (line '() (cons c line)))
              ((ends-line? c) (list->string (reverse line))))))

    ;; (read-line [port] [mode]): The next line without its ending, or `eof`. The ending is a
    ;; `linefeed`, unless the mode is `return`, `return-linefeed`, `any` or `any-one`.
    (define read-line
      (keyword-lambda read-line ((port (current-input-port)) (mode 'linefeed)) ()
        (%require read-line input-port? "an input port" port)
        (case mode
          ((linefeed) (%get-line port))
          ((return return-linefeed any any-one) (read-to-ending port mode))
          (else (%wrong-type 'read-line "a line mode, such as linefeed or any" mode)))))

    (define (read-all reader port close?)
      (do ((item (reader port) (reader port)) (items '() (cons item items)))
          ((eof-object? item)
           (when close? (close-input-port port))
           (reverse items))))

    (define (all-text port close?)
      (apply string-append (read-all (lambda (port) (read-string 4096 port)) port close?)))

    (define (all-lines port mode close?)
      (read-all (lambda (port) (read-line port mode)) port close?))

    ;; (port->string [port] [#:close? close?]): All the text that is left in the port.
    (define port->string
      (keyword-lambda port->string ((port (current-input-port))) ((close? #f))
        (all-text port close?)))

    ;; (port->lines [port] [#:line-mode mode] [#:close? close?]): A list of the lines that are left.
    (define port->lines
      (keyword-lambda port->lines ((port (current-input-port))) ((line-mode 'any) (close? #f))
        (all-lines port line-mode close?)))

    ;; (port->list [reader] [port]): A list of what `(reader port)` gives, up to `eof`.
    (define port->list
      (keyword-lambda port->list ((reader read) (port (current-input-port))) ()
        (read-all reader port #f)))

    ;; (copy-port from to more ...): Writes all the text that is left in `from` to the other ports.
    (define (copy-port from to . more)
      (let ((text (all-text from #f)))
        (for-each (lambda (port) (plain-write-string text port)) (cons to more))))

    ;;; Files. `#:mode` makes no difference, as in Racket on Unix.

    (define-syntax define-reader
      (syntax-rules ()
        ((_ (name path parameter ...) (keyword ...) port body)
         (define name
           (keyword-lambda name (path parameter ...) ((mode 'binary) keyword ...)
             (let ((port (plain-open-input-file path))) body))))))

    ;; (open-input-file path [#:mode mode]): A port that reads the file.
    (define-reader (open-input-file path) () port port)

    ;; (file->string path [#:mode mode]): The text of the file.
    (define-reader (file->string path) () port (all-text port #t))

    ;; (file->lines path [#:mode mode] [#:line-mode mode]): A list of the file's lines.
    (define-reader (file->lines path) ((line-mode 'any)) port (all-lines port line-mode #t))

    ;; (file->list path [reader] [#:mode mode]): A list of what `reader`, or `read`, finds in the
    ;; file.
    (define-reader (file->list path (reader read)) () port (read-all reader port #t))

    ;; (file->value path [#:mode mode]): The first value that is written in the file.
    (define-reader (file->value path) () port (call-with-port port read))

    (define (closing port procedure)
      (dynamic-wind (lambda () #f) (lambda () (procedure port)) (lambda () (close-port port))))

    ;; (call-with-input-file path procedure [#:mode mode]): Calls the procedure with a port that
    ;; reads the file, and closes the port when it returns.
    (define-reader (call-with-input-file path procedure) () port (call-with-port port procedure))

    ;; (call-with-input-file* path procedure [#:mode mode]): Like `call-with-input-file`, but an
    ;; escape closes the port too.
    (define-reader (call-with-input-file* path procedure) () port (closing port procedure))

    ;; (with-input-from-file path thunk [#:mode mode]): Calls `thunk` while the current input port
    ;; reads the file.
    (define-reader (with-input-from-file path thunk) () port
      (closing port (lambda (port) (parameterize ((current-input-port port)) (thunk)))))

    (define (open-for-writing who path exists)
      (let* ((options (case exists
                        ((error) '())
                        ((replace truncate truncate/replace) '(no-fail))
                        ((must-truncate) '(no-create))
                        ((update) '(no-create no-truncate))
                        ((append can-update) '(no-fail no-truncate))
                        (else (%wrong-type who "a choice such as replace or append" exists))))
             (port (%open-file-for-output path who 'block options #f)))
        (when (eq? exists 'append) (%set-port-position! port (file-size path)))
        (%transcoded-port port 'utf-8 'none 'replace)))

    (define-syntax define-writer
      (syntax-rules ()
        ((_ (name path parameter ...) port body)
         (define name
           (keyword-lambda name (path parameter ...) ((mode 'binary) (exists 'error))
             (let ((port (open-for-writing 'name path exists))) body))))))

    ;; (open-output-file path [#:mode mode] [#:exists choice]): A port that writes the file. One
    ;; that exists is an error, unless the choice is `replace`, `truncate`, `append` or the like.
    (define-writer (open-output-file path) port port)

    ;; (call-with-output-file path procedure [#:mode mode] [#:exists choice]): Calls the procedure
    ;; with a port that writes the file, and closes the port when it returns.
    (define-writer (call-with-output-file path procedure) port (call-with-port port procedure))

    ;; (call-with-output-file* path procedure [#:mode mode] [#:exists choice]): Like
    ;; `call-with-output-file`, but an escape closes the port too.
    (define-writer (call-with-output-file* path procedure) port (closing port procedure))

    ;; (with-output-to-file path thunk [#:mode mode] [#:exists choice]): Calls `thunk` while the
    ;; current output port writes the file.
    (define-writer (with-output-to-file path thunk) port
      (closing port (lambda (port) (parameterize ((current-output-port port)) (thunk)))))))
