(import (scheme base) (srfi 60) (srfi 151))

(list (logand 7 14 6) (logior 1 8) (logxor 5 1) (lognot 7)) ; expect (6 9 4 -8)
(bitwise-merge #xF0 #xAB #xCD) ; expect 173
(list (logtest 6 9) (any-bits-set? 6 3) (logbit? 2 4)) ; expect (#f #t #t)
(list (logcount 7) (logcount -8) (log2-binary-factors -48) (ash -5 -1)) ; expect (3 3 4 -3)
(copy-bit-field #xA0C #x7B 4 8) ; expect 2748
(list (rotate-bit-field #b1001 -1 0 3) (reverse-bit-field #b10011 0 4)) ; expect (12 28)

(list (integer->list 6) (integer->list 6 2) (integer->list 0)) ; expect ((#t #t #f) (#t #f) ())
(list (list->integer '(#t #f #f)) (booleans->integer #f #t #t) (booleans->integer)) ; expect (4 3 0)

(integer->list -1) ; expect error: integer->list: expected a non-negative exact integer…
(list->integer '(1 0)) ; expect error: list->integer: expected a boolean…
