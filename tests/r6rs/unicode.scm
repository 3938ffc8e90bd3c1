(import (scheme base) (except (scheme char) char-numeric?) (rnrs unicode))

(map char-titlecase '(#\q #\ǆ #\Ǉ #\ß #\ა #\1)) ; expect (#\Q #\ǅ #\ǈ #\ß #\ა #\1)
(map char-title-case? '(#\ǅ #\D)) ; expect (#t #f)
(map char-general-category '(#\Q #\7 #\$ #\x301 #\xE000 #\x378)) ; expect (Lu Nd Sc Mn Co Cn)
(map char-numeric? '(#\7 #\½ #\Ⅷ #\x)) ; expect (#t #t #t #f)

(string-titlecase "o'neil AND the 2nd-best ǆ") ; expect "O'neil And The 2Nd-Best ǅ"
(string-titlecase "ΩΣ ΟΔΌΣ") ; expect "Ως Οδός"
(string-titlecase "") ; expect ""

(define (codes text) (map char->integer (string->list text)))
(codes (string-normalize-nfd "\xC5;\xFB01;")) ; expect (65 778 64257)
(codes (string-normalize-nfkd "\xC5;\xFB01;")) ; expect (65 778 102 105)
(codes (string-normalize-nfc "A\x30A;\xFB01;")) ; expect (197 64257)
(codes (string-normalize-nfkc "A\x30A;\xFB01;")) ; expect (197 102 105)
(codes (string-normalize-nfc "\x1112;\x1161;\x11AB;")) ; expect (54620)
(codes (string-normalize-nfd "q\x307;\x323;")) ; expect (113 803 775)

(char-titlecase "a") ; expect error: char-titlecase: expected a character…
(string-normalize-nfc 'a) ; expect error: string-normalize-nfc: expected a string…
