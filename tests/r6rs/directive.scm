#!r6rs
;; The mark that starts most R6RS files works with no import, and brings their lexical syntax.
(list (bytevector-length #vu8(7 9)) (symbol->string 'a\x41;) '(a#t)) ; expect (2 "aA" (a #t))
#!r6rs #!r7rs (symbol->string 'a#t) ; expect "a#t"
