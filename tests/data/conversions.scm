;; Conversions of text, on each side of where their quick cases end.
(map string->number '("0" "-0" "+7" "007" "999999999999999999" "-999999999999999999"))
; expect (0 0 7 7 999999999999999999 -999999999999999999)
(map string->number '("1152921504606846975" "1152921504606846976" "-9999999999999999999"))
; expect (1152921504606846975 1152921504606846976 -9999999999999999999)
(map string->number '("1." ".5" "-.5" "+1.5" "-0.0" "1e3" "1E-2" "1.e1" "1e400" "1e-400" "1e-300"))
; expect (1.0 0.5 -0.5 1.5 -0.0 1000.0 0.01 10.0 +inf.0 0.0 1.0e-300)
(map string->number '("0.1000000000000000055511151231257827" "1d2" "1/2" "#xff" "#e1.5" "+i" "1e1+2.i" "-inf.0"))
; expect (0.1 100.0 1/2 255 3/2 +i 10.0+2.0i -inf.0)
(map string->number '("" "+" "-" "." "e" "e1" ".e1" "1e" "1e+" "--1" "1-" "1.2.3" "1 " " 1"))
; expect (#f #f #f #f #f #f #f #f #f #f #f #f #f #f)
(map string->number '("inf" "+inf" "-infinity" "nan" "1_0" "١" "1\x131;" "1.\x131;"))
; expect (#f #f #f #f #f #f #f #f)
(list (string->number "10" 10) (string->number "10" 2) (string->number "ff" 16))  ; expect (10 2 255)
(string->number "word" 1)  ; expect error: string->number: expected a radix from 2 to 36, got 1
(string->number 1)  ; expect error: string->number: expected a string, got 1

(map number->string '(0 -1 1152921504606846975 -1152921504606846976 1152921504606846976))
; expect ("0" "-1" "1152921504606846975" "-1152921504606846976" "1152921504606846976")
(map number->string '(0. -0. 100. .1 1e-4 9.9e-5 1e-7 9e-8 +nan.0))
; expect ("0.0" "-0.0" "100.0" "0.1" "0.0001" "0.000099" "0.0000001" "9.0e-8" "+nan.0")
(map number->string '(999999999999999. 1e15 1e20 1e21))
; expect ("999999999999999.0" "1000000000000000.0" "100000000000000000000.0" "1.0e+21")
(list (number->string 10 10) (number->string -255 16) (number->string .5 2))  ; expect ("10" "-ff" "0.1")
(number->string 1 10.)  ; expect error: number->string: expected a radix from 2 to 36, got 10.0
(number->string "1")  ; expect error: number->string: expected a number, got "1"

(map string-upcase '("" "@az[`AZ{" "aß"))  ; expect ("" "@AZ[`AZ{" "ASS")
(map string-downcase '("" "@az[`AZ{" "AΣ"))  ; expect ("" "@az[`az{" "aς")
(map string-foldcase '("@AZ[" "Aß"))  ; expect ("@az[" "ass")
(map char-upcase '(#\a #\z #\{ #\é))  ; expect (#\A #\Z #\{ #\É)
(map char-downcase '(#\A #\Z #\[ #\É))  ; expect (#\a #\z #\[ #\é)
(map digit-value '(#\/ #\0 #\9 #\: #\a #\٣))  ; expect (#f 0 9 #f #f 3)

(map (lambda (name) (string=? name (symbol->string (string->symbol name))))
     (list "" "λx" "\x141;" (make-string 64 #\a) (make-string 65 #\a)))
; expect (#t #t #t #t #t)
(string-length (apply string-append (make-list 40 "aλ")))  ; expect 80

(define (ascii-codes keep?)
  (do ((code 127 (- code 1)) (codes '() (if (keep? (integer->char code)) (cons code codes) codes)))
      ((< code 0) codes)))
(ascii-codes char-whitespace?)  ; expect (9 10 11 12 13 32)
(map (lambda (keep?) (list->string (map integer->char (ascii-codes keep?))))
     (list char-numeric? char-upper-case? char-lower-case?))
; expect ("0123456789" "ABCDEFGHIJKLMNOPQRSTUVWXYZ" "abcdefghijklmnopqrstuvwxyz")
(length (ascii-codes char-alphabetic?))  ; expect 52
(list (char-whitespace? #\x85) (char-whitespace? #\x120) (char-numeric? #\x130) (char-alphabetic? #\é))
; expect (#t #f #f #t)
(char-numeric? 48)  ; expect error: char-numeric?: expected a character, got 48

(map (lambda (n) (string=? (list->string (make-list n #\λ)) (make-string n #\λ))) '(0 32 33 256 257))
; expect (#t #t #t #t #t)
(list (string=? "ab" "abc") (string=? "abc" "ab") (string=? "ab" "ac") (string=? "a" "a" "b"))
; expect (#f #f #f #f)
(string=? "a" 'a)  ; expect error: string=?: expected a string, got a
(list->string '(#\a 1))  ; expect error: list->string: expected a list of characters, got (#\a 1)
(list->string '(#\a . #\b))  ; expect error: list->string: expected a list, got (#\a . #\b)
(list->string '#0=(#\a . #0#))  ; expect error: list->string: expected a list, got #0=(#\a . #0#)
