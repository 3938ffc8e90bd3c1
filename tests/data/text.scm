;; R7RS 6.6 and 6.7: characters and strings.
(list (char-upcase #\ß) (char-downcase #\Σ) (char-foldcase #\ς) (digit-value #\x664) (digit-value #\a))  ; expect (#\ß #\σ #\σ 4 #f)
(map (lambda (test) (test #\λ)) (list char-alphabetic? char-numeric? char-whitespace? char-lower-case?))  ; expect (#t #f #f #t)
(list (char<? #\a #\b #\c) (char-ci=? #\a #\A) (char->integer #\λ) (integer->char 955))  ; expect (#t #t 955 #\λ)
(integer->char #xD800)  ; expect error: integer->char: expected a Unicode scalar value, got 55296
(list (string<? "ab" "abc" "b") (string=? "a" "a" "b") (string-ci<? "a" "B") (string-downcase "ΟΔΟΣ"))  ; expect (#t #f #t "οδος")
(let ((text (make-string 3 #\-))) (string-set! text 1 #\😀) (list text (string-length text)))  ; expect ("-😀-" 3)
(list (substring "hello" 1 3) (string-append "a" "" "λ") (string->list "abc" 1) (string-copy "abc" 1 2))  ; expect ("el" "aλ" (#\b #\c) "b")
(let ((text (string-copy "abcde"))) (string-copy! text 1 text 0 3) (string-fill! text #\z 4) text)  ; expect "aabcz"
(string-map (lambda (a b) (if (char<? a b) a b)) "adc" "bb")  ; expect "ab"
(string-for-each display "abc")  ; expect abc
(substring "abc" 2 1)  ; expect error: substring: 2 to 1 is not a range within length 3
(list->string '(#\a 1))  ; expect error: list->string: expected a list of characters, got (#\a 1)
(map char-upcase (list #\x1F80 #\x1FB3)) ; expect (#\ᾈ #\ᾼ)
