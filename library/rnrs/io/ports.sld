;;; R6RS's ports, which are R7RS's under other names.
(define-library (rnrs io ports)
  (export binary-port? bytevector->string call-with-bytevector-output-port call-with-port
          call-with-string-output-port close-port current-error-port current-input-port
          current-output-port eof-object eof-object? flush-output-port get-bytevector-all
          get-bytevector-n get-bytevector-n! get-bytevector-some get-char get-datum get-line
          get-string-all get-string-n get-string-n! get-u8 input-port? lookahead-char lookahead-u8
          open-bytevector-input-port open-bytevector-output-port open-file-input-port
          open-file-input/output-port open-file-output-port open-string-input-port
          open-string-output-port output-port-buffer-mode output-port? port-eof? port?
          put-bytevector put-char put-datum put-string put-u8 standard-error-port
          standard-input-port standard-output-port string->bytevector textual-port?
          (import (private io-conditions)
                  (except (private custom-ports) plain-transcoder)
                  (except (private transcoders) codec-name file-option-names no-file-options
                          transcoder?)))
  (import (%system) (only (private argument-checks) check-count check-procedure check-type)
          (private custom-ports) (private transcoders))
  (begin
    ;; More than any port can deliver into the heap.
    (define everything #xFFFFFFFFFFFFFFF)

    ;; The end of the `count` items from `start` on, in a sequence of this length.
    (define (end-of who start count length)
      (check-count who start)
      (check-count who count)
      (unless (<= (+ start count) length)
        (%wrong-type who
                     (string-append "a start and a count within length " (number->string length))
                     (list start count)))
      (+ start count))

    (define-syntax define-port-check
      (syntax-rules ()
        ((_ name contents? open? expected)
         (define (name who port)
           (if (and (contents? port) (open? port)) port (%wrong-type who expected port))))))

    (define-port-check binary-input binary-port? input-port-open? "an open binary input port")
    (define-port-check textual-input textual-port? input-port-open? "an open textual input port")
    (define-port-check binary-output binary-port? output-port-open? "an open binary output port")
    (define-port-check textual-output textual-port? output-port-open? "an open textual output port")

    ;;; Opening ports

    (define (check-transcoder who transcoder)
      (unless (or (not transcoder) (transcoder? transcoder))
        (%wrong-type who "a transcoder or #f" transcoder)))

    (define (through transcoder port) (if transcoder (transcoded-port port transcoder) port))

    ;; `open` takes the file's name, `who`, the buffer mode and a list of the options.
    (define (open-file who open name options mode transcoder)
      (check-type who buffer-mode? "a buffer mode" mode)
      (check-transcoder who transcoder)
      (through transcoder (open name who mode (file-option-names who options))))

    (define-syntax define-file-opener
      (syntax-rules ()
        ((_ who open)
         (define who
           (case-lambda
             ((name) (who name no-file-options 'block #f))
             ((name options) (who name options 'block #f))
             ((name options mode) (who name options mode #f))
             ((name options mode transcoder) (open-file 'who open name options mode transcoder)))))))

    (define (for-input name who mode options) (%open-file-for-input name who mode))
    (define (for-output name who mode options) (%open-file-for-output name who mode options #f))
    (define (for-both name who mode options) (%open-file-for-output name who mode options #t))

    ;; (open-file-input-port filename [options] [buffer-mode] [transcoder]): A port that reads a
    ;; file, as text if there is a transcoder and otherwise as bytes.
    (define-file-opener open-file-input-port for-input)

    ;; (open-file-output-port filename [options] [buffer-mode] [transcoder]): A port that writes a
    ;; file. Without `no-fail` or `no-create` among the options, it is an error if the file exists.
    (define-file-opener open-file-output-port for-output)

    ;; (open-file-input/output-port filename [options] [buffer-mode] [transcoder]): A port that
    ;; reads and writes a file, at one position.
    (define-file-opener open-file-input/output-port for-both)

    ;; (open-bytevector-input-port bytevector [transcoder]): A port that reads the bytevector, as
    ;; text if there is a transcoder.
    (define open-bytevector-input-port
      (case-lambda
        ((bytes) (open-bytevector-input-port bytes #f))
        ((bytes transcoder)
         (%require open-bytevector-input-port bytevector? "a bytevector" bytes)
         (check-transcoder 'open-bytevector-input-port transcoder)
         (through transcoder (open-input-bytevector bytes)))))

    ;; (open-string-input-port string): A port that reads the characters of the string.
    (define (open-string-input-port text)
      (%require open-string-input-port string? "a string" text)
      (open-input-string text))

    ;; (open-bytevector-output-port [transcoder]): Two values: a port that collects bytes, and a
    ;; procedure that removes them from it and gives them as a bytevector.
    (define open-bytevector-output-port
      (case-lambda
        (() (open-bytevector-output-port #f))
        ((transcoder)
         (check-transcoder 'open-bytevector-output-port transcoder)
         (let ((port (open-output-bytevector)))
           (values (through transcoder port) (lambda () (%take-output! port #f)))))))

    ;; (open-string-output-port): Two values: a port that collects text, and a procedure that removes
    ;; the text from it and gives it as a string.
    (define (open-string-output-port)
      (let ((port (open-output-string)))
        (values port (lambda () (%take-output! port #t)))))

    ;; The output stays in the port, in case the procedure returns again.
    (define (collecting who procedure port collected)
      ((check-procedure who procedure) port)
      (close-port port)
      (collected))

    ;; (call-with-bytevector-output-port procedure [transcoder]): Calls the procedure with a port,
    ;; and gives the bytes that it wrote.
    (define call-with-bytevector-output-port
      (case-lambda
        ((procedure) (call-with-bytevector-output-port procedure #f))
        ((procedure transcoder)
         (check-transcoder 'call-with-bytevector-output-port transcoder)
         (let ((port (open-output-bytevector)))
           (collecting 'call-with-bytevector-output-port procedure (through transcoder port)
                       (lambda () (get-output-bytevector port)))))))

    ;; (call-with-string-output-port procedure): Calls the procedure with a port, and gives the text
    ;; that it wrote.
    (define (call-with-string-output-port procedure)
      (let ((port (open-output-string)))
        (collecting 'call-with-string-output-port procedure port
                    (lambda () (get-output-string port)))))

    ;; (bytevector->string bytevector transcoder): The text that the transcoder decodes the bytes as.
    (define (bytevector->string bytes transcoder)
      (%require bytevector->string bytevector? "a bytevector" bytes)
      (%require bytevector->string transcoder? "a transcoder" transcoder)
      (let ((text (get-string-all (open-bytevector-input-port bytes transcoder))))
        (if (eof-object? text) (string) text)))

    ;; (string->bytevector string transcoder): The bytes that the transcoder encodes the text as.
    (define (string->bytevector text transcoder)
      (%require string->bytevector string? "a string" text)
      (%require string->bytevector transcoder? "a transcoder" transcoder)
      (call-with-bytevector-output-port (lambda (port) (write-string text port)) transcoder))

    ;; (standard-input-port): A new binary port that reads standard input.
    (define (standard-input-port)
      (define (read! target start count)
        (let ((bytes (%read-some-bytes (%console-input-port) count)))
          (cond ((eof-object? bytes) 0)
                (else (bytevector-copy! target start bytes) (bytevector-length bytes)))))
      (make-custom-binary-input-port "standard input" read! #f #f #f))

    ;; (standard-output-port): A new binary port that writes to standard output.
    (define (standard-output-port) (%standard-output-port #f))

    ;; (standard-error-port): A new binary port that writes to standard error.
    (define (standard-error-port) (%standard-output-port #t))

    ;; (output-port-buffer-mode port): When the port is flushed: `none`, `line` or `block`.
    (define (output-port-buffer-mode port)
      (%require output-port-buffer-mode output-port? "an output port" port)
      (%port-buffer-mode port))

    ;;; Input

    ;; (port-eof? port): Whether the next read of the input port will give the end-of-file object.
    (define (port-eof? port)
      (%require port-eof? input-port? "an input port" port)
      (eof-object? (if (textual-port? port) (peek-char port) (peek-u8 port))))

    ;; (get-u8 port): Reads one byte, or gives the end-of-file object.
    (define (get-u8 port) (read-u8 port))

    ;; (lookahead-u8 port): The next byte or the end-of-file object, without taking it from the port.
    (define (lookahead-u8 port) (peek-u8 port))

    ;; (get-bytevector-n port count): Reads `count` bytes, or as many as are left, as a bytevector.
    ;; Gives the end-of-file object if there are none.
    (define (get-bytevector-n port count)
      (check-count 'get-bytevector-n count)
      (read-bytevector count (binary-input 'get-bytevector-n port)))

    ;; (get-bytevector-n! port bytevector start count): Reads at most `count` bytes into the
    ;; bytevector. Gives how many, or the end-of-file object.
    (define (get-bytevector-n! port target start count)
      (%require get-bytevector-n! bytevector? "a bytevector" target)
      (read-bytevector! target (binary-input 'get-bytevector-n! port) start
                        (end-of 'get-bytevector-n! start count (bytevector-length target))))

    ;; (get-bytevector-some port): Waits for a byte, and reads all that have come. Gives a bytevector
    ;; or the end-of-file object.
    (define (get-bytevector-some port)
      (%read-some-bytes (binary-input 'get-bytevector-some port) everything))

    ;; (get-bytevector-all port): Reads all the bytes that are left, or gives the end-of-file object.
    (define (get-bytevector-all port)
      (read-bytevector everything (binary-input 'get-bytevector-all port)))

    ;; (get-char port): Reads one character, or gives the end-of-file object.
    (define (get-char port) (read-char port))

    ;; (lookahead-char port): The next character or the end-of-file object, without taking it from
    ;; the port.
    (define (lookahead-char port) (peek-char port))

    ;; (get-string-n port count): Reads `count` characters, or as many as are left, as a string.
    ;; Gives the end-of-file object if there are none.
    (define (get-string-n port count)
      (check-count 'get-string-n count)
      (read-string count (textual-input 'get-string-n port)))

    ;; (get-string-n! port string start count): Reads at most `count` characters into the string.
    ;; Gives how many, or the end-of-file object.
    (define (get-string-n! port target start count)
      (%require get-string-n! string? "a string" target)
      (end-of 'get-string-n! start count (string-length target))
      (let ((text (read-string count (textual-input 'get-string-n! port))))
        (cond ((eof-object? text) text)
              (else (string-copy! target start text) (string-length text)))))

    ;; (get-string-all port): Reads all the text that is left, or gives the end-of-file object.
    (define (get-string-all port) (read-string everything (textual-input 'get-string-all port)))

    ;; (get-line port): Reads the text up to a line feed, which it skips, or gives the end-of-file
    ;; object.
    (define (get-line port) (%get-line port))

    ;; (get-datum port): Reads one datum in R6RS's syntax, or gives the end-of-file object.
    (define (get-datum port) (%read-r6rs (textual-input 'get-datum port)))

    ;;; Output

    ;; (put-u8 port byte): Writes one byte.
    (define (put-u8 port byte) (write-u8 byte port))

    ;; (put-char port character): Writes one character.
    (define (put-char port char) (write-char char port))

    (define-syntax define-writer
      (syntax-rules ()
        ((_ who write checked-port sequence? expected length)
         (define who
           (case-lambda
             ((port items)
              (%require who sequence? expected items)
              (write items (checked-port 'who port)))
             ((port items start)
              (%require who sequence? expected items)
              (who port items start (- (length items) (end-of 'who start 0 (length items)))))
             ((port items start count)
              (%require who sequence? expected items)
              (write items (checked-port 'who port) start
                     (end-of 'who start count (length items)))))))))

    ;; (put-bytevector port bytevector [start] [count]): Writes `count` bytes from `start` on, or all.
    (define-writer put-bytevector write-bytevector binary-output
      bytevector? "a bytevector" bytevector-length)

    ;; (put-string port string [start] [count]): Writes `count` characters from `start` on, or all.
    (define-writer put-string write-string textual-output string? "a string" string-length)

    ;; (put-datum port datum): Writes the datum in R6RS's syntax, so that `get-datum` can read it.
    (define (put-datum port datum) (%write-r6rs datum (textual-output 'put-datum port)))))
