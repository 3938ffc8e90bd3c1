;; Bytevector and string ports, by R6RS's procedures and by R7RS's.
(import (except (rnrs) read write display) (only (scheme base) get-output-bytevector get-output-string
                                                 open-input-string open-output-bytevector
                                                 open-output-string read-line read-u8 write-string)
        (scheme write))

(define (bytes . items) (open-bytevector-input-port (u8-list->bytevector items)))

(let* ((port (bytes 1 2 3 4 5 6 7)) (target (make-bytevector 4 0))
       (a (lookahead-u8 port)) (b (get-u8 port)) (c (get-bytevector-n port 2))
       (d (get-bytevector-n! port target 1 2)) (e (port-position port)) (f (get-bytevector-some port)))
  (list a b c d target e f (port-eof? port) (get-bytevector-all port) (get-bytevector-n port 0)))
; expect (1 1 #u8(2 3) 2 #u8(0 4 5 0) 5 #u8(6 7) #t #<eof> #u8())
(let ((port (bytes 1 2 3)))
  (get-bytevector-all port)
  (set-port-position! port 1)
  (get-bytevector-all port)) ; expect #u8(2 3)
(guard (e ((i/o-invalid-position-error? e) (list (i/o-error-position e) (i/o-port-error? e))))
  (set-port-position! (bytes 1) 2)) ; expect (2 #t)

(let* ((port (open-string-input-port "λb\r\nc\nrest")) (target (make-string 3 #\-))
       (a (lookahead-char port)) (b (get-char port)) (place (port-position port))
       (c (get-line port)) (d (get-string-n! port target 1 1)) (e (get-line port))
       (f (get-string-n port 9)) (g (get-line port)))
  (set-port-position! port place)
  (list a b c d target e f g (get-string-all port)))
; expect (#\λ #\λ "b\r" 1 "-c-" "" "rest" #<eof> "b\r\nc\nrest")
(set-port-position! (open-input-string "λ") 1) ; expect error: set-port-position!: the port has no position 1

;; Extraction gives everything, wherever the position is, and empties the port.
(let-values (((port take) (open-bytevector-output-port)))
  (put-u8 port 1)
  (put-bytevector port #vu8(2 3 4))
  (put-bytevector port #vu8(9 5 6) 1)
  (set-port-position! port 1)
  (put-bytevector port #vu8(9 0 9) 1 1)
  (let* ((place (port-position port)) (first (take)))
    (put-u8 port 7)
    (list place first (take) (output-port-buffer-mode port)))) ; expect (2 #u8(1 0 3 4 5 6) #u8(7) block)
(let-values (((port take) (open-string-output-port)))
  (put-string port "aλcd")
  (set-port-position! port 1)
  (put-char port #\b)
  (put-string port "xé€λ" 1 1)
  (let ((middle (get-output-string port)))
    (write-string "12" port)
    (list middle (port-position port) (take)))) ; expect ("abéd" 5 "abé12")
(call-with-string-output-port (lambda (port) (put-string port "abc" 1))) ; expect "bc"
(call-with-bytevector-output-port (lambda (port) (put-u8 port 3))) ; expect #u8(3)

;; A port of either standard is a port of the other.
(let ((port (open-output-string))) (put-datum port 'a) (get-output-string port)) ; expect "a"
(read-u8 (bytes 8)) ; expect 8
(read-line (transcoded-port (bytes 233 10) (make-transcoder (latin-1-codec)))) ; expect "é"
(let* ((binary (open-output-bytevector))
       (port (begin (put-u8 binary 1) (transcoded-port binary (make-transcoder (latin-1-codec))))))
  (write-string "é" port)
  (get-output-bytevector binary)) ; expect #u8(1 233)

(let ((port (standard-output-port)))
  (display "a")
  (put-u8 port 98)
  (display "c")
  (flush-output-port port)
  (close-port port)
  (put-string (transcoded-port (standard-output-port) (native-transcoder)) "d")) ; expect abcd
(map (lambda (port) (list (binary-port? port) (input-port? port) (port-has-port-position? port)))
     (list (standard-input-port) (standard-error-port) (current-input-port)))
; expect ((#t #t #f) (#t #f #f) (#f #t #f))

(get-string-n (bytes 1) 1) ; expect error: get-string-n: expected an open textual input port, got #<binary-input-port bytevector>
(get-bytevector-n (bytes 1) -1) ; expect error: get-bytevector-n: expected a non-negative exact integer, got -1
(put-string (current-output-port) "ab" 1 2) ; expect error: put-string: expected a start and a count within length 2, got (1 2)
(get-line (bytes 1)) ; expect error: get-line: expected a textual input port, got #<binary-input-port bytevector>
(port-position (call-with-port (bytes) values)) ; expect error: port-position: expected an open port, got #<binary-input-port closed>
(port-position (standard-output-port)) ; expect error: port-position: expected a port that has a position, got #<binary-output-port console>
