;; R7RS 6.13 and 6.14: input, output and the system interface.
(define-syntax all (syntax-rules () ((_ form) (call-with-values (lambda () form) list))))
(define (reading text procedure) (procedure (open-input-string text)))

(all (call-with-port (open-input-string "") (lambda (port) (values 1 2)))) ; expect (1 2)
(input-port-open? (call/cc (lambda (k) (call-with-port (open-input-string "") k)))) ; expect #t
(list (input-port-open? (open-output-string)) (output-port-open? (open-input-string ""))) ; expect (#f #f)
(map (lambda (test) (test 'other)) (list port? input-port? output-port? textual-port? binary-port?)) ; expect (#f #f #f #f #f)
(let ((port (open-output-bytevector)))
  (close-output-port port)
  (close-output-port port)
  (close-port port)
  (list (output-port-open? port) (binary-port? port))) ; expect (#f #t)
(close-input-port (open-output-string)) ; expect Error
(map (lambda (current) (textual-port? (current))) (list current-input-port current-output-port current-error-port))
; expect (#t #t #t)
(parameterize ((current-input-port (open-input-string "ab cd\nef"))) (list (read-char) (read) (read-line) (read-string 5)))
; expect (#\a b " cd" "ef")
(parameterize ((current-input-port (open-input-bytevector #u8(1 2 3))) (current-output-port (open-output-bytevector)))
  (write-u8 (read-u8))
  (write-bytevector (read-bytevector 9))
  (get-output-bytevector (current-output-port))) ; expect #u8(1 2 3)
(let ((port (open-output-string)))
  (write-char #\a port)
  (let ((early (get-output-string port))) (write-string "λbc" port 1) (list early (get-output-string port))))
; expect ("a" "abc")

(map (lambda (text) (reading text (lambda (port) (read port) (read-char port))))
     '("a b" "1)" "(a) " "\"a\"b" "|a|b" "#\\a " "#t;" "'a\n"))
; expect (#\space #\) #\space #\b #\b #\space #\; #\newline)
(reading "a\rb\r\n\r\nc\n\rd" (lambda (p) (map (lambda (n) (read-line p)) '(1 2 3 4 5 6)))) ; expect ("a" "b" "" "c" "" "d")
(reading "a\r\nb" (lambda (p) (read-line p) (peek-char p))) ; expect #\b
(reading "" (lambda (p) (list (char-ready? p) (peek-char p) (read-string 1 p) (read p) (read p) (input-port-open? p))))
; expect (#t #<eof> #<eof> #<eof> #<eof> #t)
(list (read-string 0 (open-input-string "a")) (read-bytevector 0 (open-input-bytevector #u8(1)))
      (read-bytevector! (bytevector) (open-input-bytevector #u8(1)))) ; expect ("" #u8() 0)
(let ((p (open-input-bytevector #u8()))) (list (u8-ready? p) (peek-u8 p) (read-bytevector 1 p) (read-bytevector! (bytevector 0) p)))
; expect (#t #<eof> #<eof> #<eof>)
(let ((target (bytevector 0 0 0))) (list (read-bytevector! target (open-input-bytevector #u8(1 2 3)) 1 2) target))
; expect (1 #u8(0 1 0))

(let ((part (vector 1))) (write-shared (list part part '() '())) (write-simple (list part part))) ; expect (#0=#(1) #0# () ())(#(1) #(1))
(let ((tail (list 2))) (write-shared (cons (cons 1 tail) tail))) ; expect ((1 . #0=(2)) . #0#)
(display '#0=#("a" #\b #0#)) ; expect #0=#(a b #0#)

(map (lambda (use) (guard (e (#t (file-error? e))) (use "no such folder/file")))
     (list open-binary-input-file open-output-file open-binary-output-file delete-file
           (lambda (name) (with-input-from-file name list)) (lambda (name) (call-with-output-file name list))))
; expect (#t #t #t #t #t #t)
(guard (e (#t (file-error? e))) (open-input-file ".")) ; expect #t
(list (file-exists? "no such file") (file-exists? "") (get-environment-variable "NO SUCH=NAME") (get-environment-variable ""))
; expect (#f #f #f #f)
(memq #f (map (lambda (entry) (equal? (cdr entry) (get-environment-variable (car entry)))) (get-environment-variables)))
; expect #f
(list (inexact? (current-second)) (exact-integer? (current-jiffy)) (exact-integer? (jiffies-per-second))) ; expect (#t #t #t)
