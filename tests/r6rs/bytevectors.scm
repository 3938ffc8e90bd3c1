(import (except (scheme base) make-bytevector bytevector-copy! utf8->string) (scheme eval)
        (rnrs bytevectors))

(define (after change bytes) (change bytes) bytes)

(list (endianness big) (endianness little) (native-endianness)) ; expect (big little little)
(eval '(endianness middle) (environment '(rnrs bytevectors))) ; expect error: endianness: expected `big` or…
(make-bytevector 2 -2) ; expect #u8(254 254)
(after (lambda (b) (bytevector-fill! b -128)) (make-bytevector 2)) ; expect #u8(128 128)
(after (lambda (b) (bytevector-copy! b 0 b 1 3)) (bytevector 1 2 3 4 5)) ; expect #u8(1 1 2 3 5)
(list (bytevector=? #u8(1) #u8(1)) (bytevector=? #u8(1) #u8(1 0))) ; expect (#t #f)
(bytevector->u8-list (u8-list->bytevector '(0 255))) ; expect (0 255)
(bytevector-s8-ref (after (lambda (b) (bytevector-s8-set! b 1 -5)) (make-bytevector 2)) 1) ; expect -5

;; Stores the number at an odd index in each byte order, and at an aligned one in the native order.
;; Gives its big-endian bytes, if the three agree and each reads back as the number.
(define-syntax bytes-of
  (syntax-rules ()
    ((_ number size get put! native-get native-put!)
     (let ((big (make-bytevector (+ size 1)))
           (little (make-bytevector (+ size 1)))
           (native (make-bytevector (* size 2))))
       (put! big 1 number 'big)
       (put! little 1 number 'little)
       (native-put! native size number)
       (and (= number (get big 1 'big) (get little 1 'little) (native-get native size))
            (equal? (bytevector-copy little 1) (bytevector-copy native size))
            (equal? (cdr (bytevector->u8-list big)) (reverse (cdr (bytevector->u8-list little))))
            (bytevector-copy big 1))))))

(bytes-of 65281 2 bytevector-u16-ref bytevector-u16-set!
          bytevector-u16-native-ref
          bytevector-u16-native-set!) ; expect #u8(255 1)
(bytes-of -2 2 bytevector-s16-ref bytevector-s16-set!
          bytevector-s16-native-ref
          bytevector-s16-native-set!) ; expect #u8(255 254)
(bytes-of 4278256131 4 bytevector-u32-ref bytevector-u32-set!
          bytevector-u32-native-ref
          bytevector-u32-native-set!) ; expect #u8(255 1 2 3)
(bytes-of -2147483647 4 bytevector-s32-ref bytevector-s32-set!
          bytevector-s32-native-ref
          bytevector-s32-native-set!) ; expect #u8(128 0 0 1)
(bytes-of 18446744073709551361 8 bytevector-u64-ref bytevector-u64-set!
          bytevector-u64-native-ref
          bytevector-u64-native-set!) ; expect #u8(255 255 255 255 255 255 255 1)
(bytes-of -9223372036854775807 8 bytevector-s64-ref bytevector-s64-set!
          bytevector-s64-native-ref
          bytevector-s64-native-set!) ; expect #u8(128 0 0 0 0 0 0 1)
(bytes-of -1.5 4 bytevector-ieee-single-ref bytevector-ieee-single-set!
          bytevector-ieee-single-native-ref
          bytevector-ieee-single-native-set!) ; expect #u8(191 192 0 0)
(bytes-of 0.1 8 bytevector-ieee-double-ref bytevector-ieee-double-set!
          bytevector-ieee-double-native-ref
          bytevector-ieee-double-native-set!) ; expect #u8(63 185 153 153 153 153 153 154)
(after (lambda (b) (bytevector-ieee-single-set! b 0 1/2 'big)) (make-bytevector 4)) ; expect #u8(63 0 0 0)

(list (bytevector-uint-ref #u8(9 255 0 1) 1 'big 3) (bytevector-sint-ref #u8(1 0 255) 0 'little 3)) ; expect (16711681 -65535)
(after (lambda (b) (bytevector-sint-set! b 1 -256 'big 3)) (make-bytevector 4)) ; expect #u8(0 255 255 0)
(after (lambda (b) (bytevector-uint-set! b 0 (expt 2 71) 'little 9)) (make-bytevector 9)) ; expect #u8(0 0 0 0 0 0 0 0 128)
(bytevector->uint-list #u8(1 0 255 255) 'big 2) ; expect (256 65535)
(bytevector->sint-list #u8(1 0 255 255) 'little 2) ; expect (1 -1)
(list (uint-list->bytevector '(1 258) 'big 2) (sint-list->bytevector '(-128 127) 'big 1)) ; expect (#u8(0 1 1 2) #u8(128 127))

(list (string->utf16 "a𝄞") (string->utf16 "a" 'little)) ; expect (#u8(0 97 216 52 221 30) #u8(97 0))
(list (string->utf32 "𝄞") (string->utf32 "a" 'little)) ; expect (#u8(0 1 209 30) #u8(97 0 0 0))
(define (codes text) (map char->integer (string->list text)))
(codes (utf16->string #u8(255 254 97 0) 'big)) ; expect (97)
(codes (utf16->string #u8(254 255 0 97) 'big #t)) ; expect (65279 97)
(codes (utf32->string #u8(0 0 254 255 0 1 209 30) 'little)) ; expect (119070)
(codes (utf8->string #u8(97 255 206 187))) ; expect (97 65533 955)
(codes (utf16->string #u8(216 52 0 97 0) 'big)) ; expect (65533 97 65533)
(codes (utf32->string #u8(0 17 0 0 0) 'big)) ; expect (65533 65533)

(make-bytevector 1 -129) ; expect error: make-bytevector: expected an exact integer from -128 to 255…
(bytevector-copy! #u8(1 2) 1 (make-bytevector 9) 0 2) ; expect error: bytevector-copy!: 1 to 3 is not a range…
(u8-list->bytevector '(256)) ; expect error: u8-list->bytevector: expected an integer from 0 to 255…
(bytevector-u16-ref #u8(1 2) 1 'big) ; expect error: bytevector-u16-ref: 1 to 3 is not a range…
(bytevector-u16-ref #u8(1 2) 0 'middle) ; expect error: bytevector-u16-ref: expected the endianness…
(bytevector-u16-native-ref #u8(1 2 3) 1) ; expect error: bytevector-u16-native-ref: expected an index that is a multiple of 2…
(bytevector-s16-set! (make-bytevector 2) 0 32768 'big) ; expect error: bytevector-s16-set!: expected…
(bytevector-uint-set! (make-bytevector 2) 0 -1 'big 2) ; expect error: bytevector-uint-set!: expected an unsigned integer of 16 bits…
(sint-list->bytevector '(128) 'big 1) ; expect error: sint-list->bytevector: expected a signed integer of 8 bits…
(bytevector->uint-list #u8(1 2 3) 'big 2) ; expect error: bytevector->uint-list: expected a bytevector whose length…
(bytevector-uint-ref #u8(1) 0 'big 0) ; expect error: bytevector-uint-ref: expected a positive size…
