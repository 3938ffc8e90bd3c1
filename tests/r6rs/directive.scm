#!r6rs
;; The mark that starts most R6RS files works with no import, and brings their lexical syntax.
(list (bytevector-length #vu8(7 9)) (symbol->string 'a\x41;)) ; expect (2 "aA")
