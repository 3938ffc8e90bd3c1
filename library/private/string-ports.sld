;;; The procedures of Chez Scheme, Guile and MIT Scheme that lend a string port to a procedure.
(define-library (private string-ports)
  (export call-with-output-string with-output-to-string with-error-to-string
          call-with-input-string with-input-from-string
          with-output-to-port with-input-from-port with-error-to-port)
  (import (%system))
  (begin
    ;; (call-with-output-string procedure): Calls the procedure with a new output port, and gives
    ;; what it wrote there as a string.
    (define (call-with-output-string procedure)
      (%require call-with-output-string procedure? "a procedure" procedure)
      (let ((port (open-output-string)))
        (procedure port)
        (get-output-string port)))

    ;; (with-output-to-string [thunk]): Calls `thunk`, and gives as a string what it wrote to the
    ;; current output port.
    (define with-output-to-string
      (case-lambda
        (() "")
        ((thunk)
         (%require with-output-to-string procedure? "a procedure" thunk)
         (call-with-output-string (lambda (port) (with-output-to-port port thunk))))))

    ;; (with-error-to-string thunk): Like `with-output-to-string`, for the current error port.
    (define (with-error-to-string thunk)
      (%require with-error-to-string procedure? "a procedure" thunk)
      (call-with-output-string (lambda (port) (with-error-to-port port thunk))))

    ;; (call-with-input-string string procedure): Calls the procedure with a port that reads the
    ;; string, and gives its result.
    (define (call-with-input-string text procedure)
      (%require call-with-input-string string? "a string" text)
      (procedure (open-input-string text)))

    ;; (with-input-from-string string thunk): Calls `thunk` while the current input port reads the
    ;; string, and gives its result.
    (define (with-input-from-string text thunk)
      (%require with-input-from-string string? "a string" text)
      (with-input-from-port (open-input-string text) thunk))

    ;; (with-output-to-port port thunk): Calls `thunk` with the port as the current output port.
    (define (with-output-to-port port thunk)
      (%require with-output-to-port output-port? "an output port" port)
      (parameterize ((current-output-port port)) (thunk)))

    ;; (with-input-from-port port thunk): Calls `thunk` with the port as the current input port.
    (define (with-input-from-port port thunk)
      (%require with-input-from-port input-port? "an input port" port)
      (parameterize ((current-input-port port)) (thunk)))

    ;; (with-error-to-port port thunk): Calls `thunk` with the port as the current error port.
    (define (with-error-to-port port thunk)
      (%require with-error-to-port output-port? "an output port" port)
      (parameterize ((current-error-port port)) (thunk)))))
