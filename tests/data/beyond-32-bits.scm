;; Values that do not fit in 32 bits, which must mean the same on a machine with 32-bit addresses.
(import (only (rnrs) bytevector-u32-ref bytevector-uint-ref bytevector-uint-set!))
(define far (expt 2 32))

;; An index is not cut down to its low bits, and an error shows all of it.
(define (get vector index) (vector-ref vector index))
(get #(a b) far)  ; expect error: vector-ref: index 4294967296 is out of range for length 2
(get #(a b) (- 1 far))
; expect error: vector-ref: expected a non-negative exact integer, got -4294967295
(vector-set! (vector 1 2) (+ far 1) 0)
; expect error: vector-set!: index 4294967297 is out of range for length 2
(string-ref "ab" far)  ; expect error: string-ref: index 4294967296 is out of range for length 2
(bytevector-u8-ref (bytevector 1 2) far)
; expect error: bytevector-u8-ref: index 4294967296 is out of range for length 2
(f64vector-ref (f64vector 1.0) far)
; expect error: f64vector-ref: index 4294967296 is out of range for length 1
(list-ref '(a b) far)  ; expect error: list-ref: index 4294967296 is out of range for (a b)
(list-ref '#0=(a b c . #0#) (+ far 1))  ; expect c
(substring "abc" 1 (+ far 2))
; expect error: substring: 1 to 4294967298 is not a range within length 3
(vector-copy! (vector 1 2) (- far 1) #(a b))
; expect error: vector-copy!: 4294967295 to 4294967297 is not a range within length 2
(bytevector-u32-ref (make-bytevector 8 0) (- far 2) 'big)
; expect error: bytevector-u32-ref: 4294967294 to 4294967298 is not a range within length 8
(bytevector-uint-ref (make-bytevector 8 0) 0 'big (+ far 1))
; expect error: bytevector-uint-ref: 0 to 4294967297 is not a range within length 8
(bytevector-uint-set! (make-bytevector 8 0) 2 0 'big (- far 1))
; expect error: bytevector-uint-set!: 2 to 4294967297 is not a range within length 8

;; Nor is a size, or a total of sizes.
(make-vector (+ far 1))  ; expect limit: out of memory…
(make-string (+ (/ far 4) 1))  ; expect limit: out of memory…
(make-bytevector (+ far 1))  ; expect limit: out of memory…
(make-f64vector (+ (/ far 8) 1))  ; expect limit: out of memory…
(make-list (+ far 1))  ; expect limit: out of memory…
(apply bytevector-append (make-list 1024 (make-bytevector (/ far 1024))))
; expect limit: out of memory…
(arithmetic-shift 1 (+ far 1))  ; expect limit: out of memory…
(expt 3 (+ far 1))  ; expect limit: out of memory…
(arithmetic-shift (expt 2 200) (- -1 far))  ; expect 0
(read-string far (open-input-string "abc"))  ; expect "abc"
(read-bytevector (+ far 1) (open-input-bytevector (bytevector 1 2)))  ; expect #u8(1 2)

;; Hashes, and so the order of a table's entries.
(map (lambda (name) (equal-hash (string->symbol (make-string name #\a)))) '(0 2 5 9 16 17 40))
; expect (3104677261 102388821 881539066 3551551512 4262319655 3764994109 3195524855)
(map equal-hash (list "text" far (expt 7 80) 1e300 2/3 '(1 #(2 #u8(3)))))
; expect (1470817453 3496771387 3741149883 3223779551 3019163206 650809331)
(= (equal-hash "text" (+ far 7)) (equal-hash "text"))  ; expect #t
(let ((table (make-equal-hash-table)))
  (for-each (lambda (key) (hash-table-set! table key #t)) (list "a" "bc" "def" '(1) far 4 "g"))
  (hash-table-keys table))
; expect ("bc" 4294967296 "def" "g" 4 "a" (1))

;; Bignums whose last word is half full, and those at the edges of words.
(list (- (expt 2 64) 1) (expt 2 64) (- (expt 2 95)))
; expect (18446744073709551615 18446744073709551616 -39614081257132168796771975168)
(eqv? (* (expt 2 70) (expt 2 70)) (expt 2 140))  ; expect #t
(define edges
  (append-map (lambda (bits) (list (- (expt 2 bits) 1) (expt 2 bits) (quotient (expt 2 bits) 7)))
              '(61 64 65 96 127 128 129 160 255 256 257 512)))
;; Negative operands take another way through the code.
(define (agrees? a b)
  (and (eqv? (+ a b) (- (+ (- a) (- b))))
       (eqv? (* a b) (* (- a) (- b)))
       (eqv? (remainder a b) (- (remainder (- a) b)))
       (eqv? (modulo (+ (* a b) b -1) b) (- b 1))))
(every (lambda (a) (every (lambda (b) (agrees? a b)) edges)) edges)  ; expect #t
