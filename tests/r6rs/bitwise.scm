(import (scheme base) (rnrs arithmetic bitwise) (srfi 151))

(define big (expt 2 100))

(list (bitwise-not 9) (bitwise-and 6 3) (bitwise-ior 6 3) (bitwise-xor 6 3)) ; expect (-10 2 7 5)
(bitwise-if #b1100 #b1010 #b0101) ; expect 9
(map bitwise-bit-count (list 0 -1 (- big 1) (- big))) ; expect (0 -1 100 -101)
(map bitwise-length (list 0 -1 big (- big))) ; expect (0 0 101 100)
(map bitwise-first-bit-set (list 0 24 (- big))) ; expect (-1 3 100)
(list (bitwise-bit-set? big 100) (bitwise-bit-set? big big) (bitwise-bit-set? -1 big)) ; expect (#t #f #t)
(list (bitwise-copy-bit (+ big 5) 100 0) (bitwise-copy-bit 0 3 1)) ; expect (5 8)
(bitwise-bit-field (* big 13) 101 104) ; expect 6
(bitwise-copy-bit-field -1 4 8 1) ; expect -225
(list (bitwise-rotate-bit-field #xABC 0 8 12) (bitwise-rotate-bit-field 5 2 2 1)) ; expect (2763 5)
(= (bitwise-reverse-bit-field 1 0 101) big) ; expect #t

(list (bitwise-arithmetic-shift big -98) (bitwise-arithmetic-shift-right (- -1 big) 99)) ; expect (4 -3)
(= (bitwise-arithmetic-shift-left 1 100) big) ; expect #t
(list (bitwise-arithmetic-shift -7 (- big)) (bitwise-arithmetic-shift-left 0 big)) ; expect (-1 0)

(bitwise-arithmetic-shift-left 1 -1) ; expect error: bitwise-arithmetic-shift-left: expected a non-negative…
(bitwise-arithmetic-shift-right 1.0 1) ; expect error: bitwise-arithmetic-shift-right: expected an exact…
(bitwise-length 1.0) ; expect error: bitwise-length: expected an exact integer…
(bitwise-copy-bit 0 0 2) ; expect error: bitwise-copy-bit: expected 0 or 1…
(bitwise-bit-field 1 -1 2) ; expect error: bitwise-bit-field: expected a non-negative…
