(import (rnrs))

(define (data text)
  (let ((port (open-string-input-port text)))
    (let next ()
      (let ((datum (get-datum port)))
        (if (eof-object? datum) '() (cons datum (next)))))))
(define (malformed? text)
  (guard (e ((and (lexical-violation? e) (i/o-read-error? e)) #t)) (data text) #f))

(write (list #vu8(1 2) #\x0 #\x1b #\xb #\xc #\delete "\x2028;\x85;"))
; expect (#vu8(1 2) #\nul #\esc #\vtab #\page #\delete "\x2028;\x85;")
(write (map string->symbol '("a b" "1+" "+" "+a" "->x" "..." "." "a#" "λ→" "\x663;\x663;" "|")))
; expect (a\x20;b \x31;+ + \x2B;a ->x ... \x2E; a\x23; λ→ \x663;٣ \x7C;)
(display (list #vu8() "a" #\b (string->symbol "c d"))) ; expect (#vu8() a b c d)
(let ((datum (list (string->symbol "-1 (\\") "\x2028;\r\n" #\x2028 #\( #vu8(0) '#(-> 1.5))))
  (equal? (list datum) (data (call-with-string-output-port (lambda (port) (put-datum port datum))))))
; expect #t

(map symbol->string (data "H\\x65;llo \\x31; a\\x20;\\x3bb;")) ; expect ("Hello" "1" "a λ")
(data "1.5|53 2|24 #e#x10 #x#e10 [a]") ; expect (1.5 2.0 16 16 (a))
(map malformed? '("#\\Alarm" "#\\xD800" "\"\\x41\"" "(a" "a\\b" "#vu8(256)" "#\\((x)"))
; expect (#t #t #t #t #t #t #f)
(read (open-string-input-port "\\x41;")) ; expect A
