;; R7RS 6.13: ports.
(define (reading text procedure) (call-with-port (open-input-string text) procedure))
(reading "λb c" (lambda (p) (list (peek-char p) (read-char p) (read-string 2 p) (char-ready? p) (read p) (read-char p))))
; expect (#\λ #\λ "b " #t c #<eof>)
(reading "a\n\nb" (lambda (p) (list (read-line p) (read-line p) (read-line p) (read-line p))))  ; expect ("a" "" "b" #<eof>)
(reading "\xfeff;a" (lambda (p) (char->integer (read-char p))))  ; expect 65279
(let ((p (open-input-bytevector #u8(1 2 3 4 5))) (target (make-bytevector 4 0)))
  (list (peek-u8 p) (read-u8 p) (read-bytevector 2 p) (read-bytevector! target p 1) target (read-u8 p)))
; expect (1 1 #u8(2 3) 2 #u8(0 4 5 0) #<eof>)
(let ((p (open-output-bytevector))) (write-u8 1 p) (write-bytevector #u8(2 3 4) p 1) (get-output-bytevector p))  ; expect #u8(1 3 4)
(let ((p (open-input-string "a")))
  (close-port p)
  (list (input-port? p) (textual-port? p) (binary-port? p) (input-port-open? p)))  ; expect (#t #t #f #f)
(read-char (reading "a" values))  ; expect error: read-char: the port is closed
(write-u8 1 (open-output-string))  ; expect error: write-u8: expected a binary output port, got #<textual-output-port string>
(guard (e ((file-error? e) (error-object-irritants e))) (open-input-file "no such file"))  ; expect ("no such file")

(begin (display '("a" #\b |c d|)) (write-string "xyz" (current-output-port) 1 2) (write-char #\λ))  ; expect (a b c d)yλ
(define part (list 1))
(write (list part part))  ; expect ((1) (1))
(write-shared (list part part))  ; expect (#0=(1) #0#)
(display '#0=(1 #0# . #0#))  ; expect #0=(1 #0# . #0#)
