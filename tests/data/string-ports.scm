;; Writing and reading text where the quick cases end: at the end of a buffer or of the input,
;; outside ASCII, and on the wrong port.
(define (written procedure)
  (let ((port (open-output-string)))
    (procedure port)
    (get-output-string port)))

;; Each kind of write is tried with every amount of room left in the buffer.
(define (fits-anywhere? procedure text)
  (let loop ((length 0))
    (or (= length 140)
        (let ((before (make-string length #\.)))
          (and (string=? (written (lambda (port)
                                    (string-for-each (lambda (c) (write-char c port)) before)
                                    (procedure port)
                                    (write-char #\! port)))
                         (string-append before text "!"))
               (loop (+ length 1)))))))
(fits-anywhere? (lambda (port) (write-string "plain text" port)) "plain text")  ; expect #t
(fits-anywhere? (lambda (port) (write-string "aé€😀z" port)) "aé€😀z")  ; expect #t
(fits-anywhere? (lambda (port) (write-string "😀😀😀" port 1)) "😀😀")  ; expect #t
(fits-anywhere? (lambda (port) (write-string "" port)) "")  ; expect #t
(fits-anywhere? (lambda (port) (display "\x7f;\x80;\x141;" port)) "\x7f;\x80;\x141;")  ; expect #t
(fits-anywhere? (lambda (port) (display #\€ port) (display #\a port)) "€a")  ; expect #t
(fits-anywhere? (lambda (port) (display '|a λ| port) (write '|a λ| port)) "a λ|a λ|")  ; expect #t
(fits-anywhere? (lambda (port) (display (make-string 64 #\😀) port)) (make-string 64 #\😀))  ; expect #t
(fits-anywhere? (lambda (port) (write-string (make-string 65 #\😀) port)) (make-string 65 #\😀))  ; expect #t
(fits-anywhere? (lambda (port) (display -1234567 port) (write 2.5 port)) "-12345672.5")  ; expect #t
(fits-anywhere? (lambda (port) (write '("λ" #\a 1) port)) "(\"λ\" #\\a 1)")  ; expect #t

(define closed (open-output-string))
(write-string "kept" closed)
(close-port closed)
(write-string "a" closed)  ; expect error: write-string: the port is closed
(write-string "" closed)  ; expect error: write-string: the port is closed
(write-char #\a closed)  ; expect error: write-char: the port is closed
(write-char #\λ closed)  ; expect error: write-char: the port is closed
(display "a" closed)  ; expect error: display: the port is closed
(display #\a closed)  ; expect error: display: the port is closed
(write 1 closed)  ; expect error: write: the port is closed
(get-output-string closed)  ; expect "kept"

(define binary (open-output-bytevector))
(write-u8 1 binary)
(write-string "a" binary)  ; expect error: write-string: expected a textual output port, got #<binary-output-port bytevector>
(write-char #\a binary)  ; expect error: write-char: expected a textual output port, got #<binary-output-port bytevector>
(display 1.5 binary)  ; expect error: display: expected a textual output port, got #<binary-output-port bytevector>
(display "a" (open-input-string "a"))  ; expect error: display: expected a textual output port, got #<textual-input-port string>
(written (lambda (port) (newline port) (write-u8 200 port)))  ; expect error: write-u8: expected a binary output port, got #<textual-output-port string>
(get-output-bytevector binary)  ; expect #u8(1)

(define (read-all procedure text)
  (let ((port (open-input-string text)))
    (let loop ((parts '()))
      (let ((part (procedure port)))
        (if (eof-object? part) (reverse parts) (loop (cons part parts)))))))
(read-all read-line "a\r\nb\rc\n\n\r\r\nλ😀\nlast")  ; expect ("a" "b" "c" "" "" "" "λ😀" "last")
(read-all read-line "a\r")  ; expect ("a")
(read-all read-line "\n")  ; expect ("")
(read-all read-line "")  ; expect ()
(read-all read-char "aé€😀")  ; expect (#\a #\é #\€ #\😀)
(map char->integer (read-all read-char "\x7f;\x80;\x7ff;\x800;\xffff;\x10000;\x10ffff;"))
; expect (127 128 2047 2048 65535 65536 1114111)
(read-all (lambda (port) (read-string 2 port)) "abcé€😀z")  ; expect ("ab" "cé" "€😀" "z")
(read-all (lambda (port) (read-string 100 port)) "é€")  ; expect ("é€")
(read-string 0 (open-input-string ""))  ; expect ""

(define finished (open-input-string "a\nb\n"))
(close-port finished)
(read-line finished)  ; expect error: read-line: the port is closed
(read-string 1 finished)  ; expect error: read-string: the port is closed
(peek-char finished)  ; expect error: peek-char: the port is closed
(read-line (open-input-bytevector #u8(97 10)))  ; expect error: read-line: expected a textual input port, got #<binary-input-port bytevector>
(read-char (open-input-bytevector #u8(97)))  ; expect error: read-char: expected a textual input port, got #<binary-input-port bytevector>
(read-char (open-output-string))  ; expect error: read-char: expected a textual input port, got #<textual-output-port string>
(read-u8 (open-input-string "a"))  ; expect error: read-u8: expected a binary input port, got #<textual-input-port string>

;; A port keeps its place while it is read in other ways, and while other ports are used.
(define one (open-input-string "abλc line\n(1 2)defgh"))
(define other (open-input-string "uvwxyz"))
(let* ((a (read-char one)) (u (read-char other)) (b (read-char one)) (v (peek-char other))
       (wide (read-char one)) (c (read-char one)) (line (read-line one)) (open (peek-char one))
       (datum (read one)) (d (read-char one)) (ef (read-string 2 one)))
  (list a u b v wide c line open datum d ef))
; expect (#\a #\u #\b #\v #\λ #\c " line" #\( (1 2) #\d "ef")
(begin (read-char one) (read-u8 one))  ; expect error: read-u8: expected a binary input port, got #<textual-input-port string>
(begin (peek-char one) (write-char #\a one))  ; expect error: write-char: expected a textual output port, got #<textual-input-port string>
(begin (peek-char one) (read-char 1))  ; expect error: read-char: expected a textual input port, got 1
(begin (peek-char one) (read-char finished))  ; expect error: read-char: the port is closed
(begin (peek-char one) (close-port one) (read-char one))  ; expect error: read-char: the port is closed
(parameterize ((current-input-port other)) (read-char) (read-char) (peek-char))  ; expect #\x

;; It also keeps its place when a collection moves it.
(let ((port (open-input-string "0123456789")))
  (do ((digits '() (cons (read-char port) digits)))
      ((eof-object? (peek-char port)) (list->string digits))
    (do ((i 0 (+ i 1))) ((= i 100)) (set! one (make-vector 1000)))))
; expect "9876543210"
