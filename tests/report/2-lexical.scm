;; R7RS 2 and 7.1.1: identifiers, comments, labels and the edges of tokens.
(define (read-all text)
  (let ((port (open-input-string text)))
    (let loop ()
      (let ((datum (read port))) (if (eof-object? datum) '() (cons datum (loop)))))))
(define (unreadable? text) (guard (e (#t (read-error? e))) (read-all text) #f))

(map symbol? (read-all ".. .a +.a -.. +@ -- +- @a a@ +in -inf.1 +nan +ia ^_~ $%&")) ; expect (#t #t #t #t #t #t #t #t #t #t #t #t #t #t #t)
(map symbol->string '(|\t\x9;| |a\\b| |\"| |\a\b\n\r| |\X41;|)) ; expect ("\t\t" "a\\b" "\"" "\a\b\n\r" "A")
(read-all "a|b c|d\"e\"f;g\n1(2)#t(#\\a)#\\b;") ; expect (a |b c| d "e" f 1 (2) #t (#\a) #\b)
(read-all "a;b\rc;d\r\ne") ; expect (a c e)
(read-all "#T #FALSE #U8(1) #X1f #E1E2 #\\X41 \"\\X41;\"") ; expect (#t #f #u8(1) 31 100 #\A "A")
(read-all "#\\  #\\) #\\; #\\| #\\\" #\\# #\\\\ #\\x0000041") ; expect (#\space #\) #\; #\| #\" #\# #\\ #\A)
(read-all "\"a\r\nb\rc\"") ; expect ("a\nb\nc")
(read-all "\"a\\ \t\r\n\t b\" \"\\|\" \"a\\\n\nb\"") ; expect ("ab" "|" "a\nb")
(read-all "#||# #|#||#|# #| | # |# #|\"|# a #; ;x\n b '#;c d (e #;f) (g . h #;i) #(#;j) #u8(#;k 1)") ; expect (a (quote d) (e) (g . h) #() #u8(1))
(read-all "a #;b") ; expect (a)

;; Folding belongs to the port, and spares characters and strings.
(read-all "#!fold-case Straße #\\A #\\NewLine \"A\" #!no-fold-case B") ; expect (strasse #\A #\newline "A" B)
(list (read-all "#!fold-case") (read-all "A")) ; expect (() (A))
(read-all "(#!fold-case) A") ; expect (() a)

(read-all "(#01=a #1#) (#1=#2=(b) #2# #1#) #3='#3#") ; expect ((a a) ((b) (b) (b)) #0=(quote #0#))
(let ((both (car (read-all "(#0=\"a\" #0#)")))) (eq? (car both) (cadr both))) ; expect #t
(map unreadable? '("#0=a #0#" "(#0# #0=a)" "#(a . b)" "#u8(1.0)" "#u8(a)" "#\\Space" "#\\xD800" "#tr"))
; expect (#t #t #t #t #t #t #t #t)
(map unreadable? '("#|" "#;" "(#;)" "|a" "#(" "#u8(1" "#\\" "#" "\"\\x41\"" "\"\\x110000;\"" "." "#0="))
; expect (#t #t #t #t #t #t #t #t #t #t #t #t)
