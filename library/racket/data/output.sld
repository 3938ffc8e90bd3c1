;;; The procedures of racket/port and racket/file that print values.
(define-library (racket data output)
  (export display-lines display-lines-to-file display-to-file write-to-file)
  (import (except (%system) display write)
          (racket data checks)
          (only (racket data ports) call-with-output-file*)
          (only (racket keywords) keyword-apply keyword-lambda string->keyword)
          (only (racket runtime printer) display write))
  (begin
    (define (show-lines items port separator)
      (check-list 'display-lines items)
      (for-each (lambda (item) (display item port) (display separator port)) items))

    ;; (display-lines list [port] [#:separator separator]): Displays each item, and then the
    ;; separator or a newline.
    (define display-lines
      (keyword-lambda display-lines (items (port (current-output-port))) ((separator "\n"))
        (show-lines items port separator)))

    (define-syntax define-saver
      (syntax-rules ()
        ((_ (name value keyword ...) port body)
         (define name
           (keyword-lambda name (value path) ((mode 'binary) (exists 'error) keyword ...)
             (keyword-apply call-with-output-file* (list (string->keyword "exists")) (list exists)
                            (list path (lambda (port) body))))))))

    ;; (display-to-file value path [#:mode mode] [#:exists choice]): Displays the value in the file.
    (define-saver (display-to-file value) port (display value port))

    ;; (write-to-file value path [#:mode mode] [#:exists choice]): Writes the value in the file.
    (define-saver (write-to-file value) port (write value port))

    ;; (display-lines-to-file list path [#:separator separator] [#:mode mode] [#:exists choice]):
    ;; Does what `display-lines` does, in the file.
    (define-saver (display-lines-to-file items (separator "\n")) port
      (show-lines items port separator))))
