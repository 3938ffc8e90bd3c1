;;; R6RS's simple I/O. It differs from R7RS's in the syntax of data, and in refusing to replace a
;;; file that exists.
(define-library (rnrs io simple)
  (export call-with-input-file call-with-output-file close-input-port close-output-port
          current-error-port current-input-port current-output-port display eof-object eof-object?
          input-port? newline open-input-file open-output-file output-port? peek-char read read-char
          with-input-from-file with-output-to-file write write-char
          (import (except (rnrs files) delete-file file-exists?)))
  (import (%system) (only (private custom-ports) plain-transcoder transcoded-port))
  (begin
    (define (create who name)
      (transcoded-port (%open-file-for-output name who 'block '() #f) plain-transcoder))

    ;; (open-output-file filename): A port that writes a new UTF-8 text file. It is an error if the
    ;; file exists.
    (define (open-output-file name) (create 'open-output-file name))

    ;; (call-with-output-file filename procedure): Calls the procedure with a port that writes a new
    ;; file, and closes the port when it returns. It is an error if the file exists.
    (define (call-with-output-file name procedure)
      (%require call-with-output-file procedure? "a procedure" procedure)
      (call-with-port (create 'call-with-output-file name) procedure))

    ;; (with-output-to-file filename thunk): Calls `thunk` while the current output port writes a new
    ;; file, then closes the file. It is an error if the file exists.
    (define (with-output-to-file name thunk)
      (%require with-output-to-file procedure? "a procedure" thunk)
      (call-with-port (create 'with-output-to-file name)
        (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

    ;; (read [port]): Reads one datum in R6RS's syntax, or gives the end-of-file object.
    (define read
      (case-lambda
        (() (%read-r6rs (current-input-port)))
        ((port) (%read-r6rs port))))

    ;; (write object [port]): Prints the object in R6RS's syntax, with labels for any cycles.
    (define write
      (case-lambda
        ((object) (%write-r6rs object))
        ((object port) (%write-r6rs object port))))

    ;; (display object [port]): Prints the object for people to read, with strings and characters as
    ;; plain text, and bytevectors as `#vu8(...)`.
    (define display
      (case-lambda
        ((object) (%display-r6rs object))
        ((object port) (%display-r6rs object port))))))
