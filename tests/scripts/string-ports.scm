(import (scheme base) (scheme read) (scheme write) (evlis script))

(with-output-to-string (lambda () (display "ab"))) ; expect "ab"
(with-output-to-string) ; expect ""
(call-with-output-string (lambda (port) (display "cd" port))) ; expect "cd"
(with-error-to-string (lambda () (display "ef" (current-error-port)))) ; expect "ef"
(with-input-from-string "(1 2)" read) ; expect (1 2)
(call-with-input-string "a b" read) ; expect a
(with-input-from-port (open-input-string "x") read-char) ; expect #\x

;; An escape puts the outer port back.
(begin (call/cc (lambda (leave) (with-output-to-string (lambda () (display 1) (leave 0)))))
       (display 2)) ; expect 2

(with-output-to-string 5) ; expect error: with-output-to-string: expected a procedure, got 5
(with-output-to-port 5 list) ; expect error: with-output-to-port: expected an output port, got 5
