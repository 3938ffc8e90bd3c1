;;; SRFI 60: integers as bits. Most of it is SRFI 151 under other names.
(define-library (srfi 60)
  (export bitwise-and bitwise-ior bitwise-xor bitwise-not bitwise-if bit-count integer-length
          first-set-bit bit-set? copy-bit bit-field arithmetic-shift integer->list list->integer
          booleans->integer (rename bitwise-and logand) (rename bitwise-ior logior)
          (rename bitwise-xor logxor) (rename bitwise-not lognot) (rename bitwise-if bitwise-merge)
          (rename any-bit-set? logtest) (rename any-bit-set? any-bits-set?)
          (rename bit-count logcount) (rename first-set-bit log2-binary-factors)
          (rename bit-set? logbit?) (rename bit-field-replace copy-bit-field)
          (rename arithmetic-shift ash) (rename bit-field-rotate rotate-bit-field)
          (rename bit-field-reverse reverse-bit-field))
  (import (%system) (srfi 151) (private number-checks))
  (begin
    ;; (logand n ...): Another name for `bitwise-and`.
    ;; (logior n ...): Another name for `bitwise-ior`.
    ;; (logxor n ...): Another name for `bitwise-xor`.
    ;; (lognot n): Another name for `bitwise-not`.
    ;; (bitwise-merge mask a b): Another name for `bitwise-if`.
    ;; (logtest mask n): Whether any bit of `mask` is set in `n`.
    ;; (any-bits-set? mask n): Another name for `logtest`.
    ;; (logcount n): Another name for `bit-count`.
    ;; (log2-binary-factors n): Another name for `first-set-bit`.
    ;; (logbit? index n): Another name for `bit-set?`.
    ;; (copy-bit-field n source start end): `n` with the bits from `start` up to `end` taken from
    ;; the lowest bits of `source`.
    ;; (ash n count): Another name for `arithmetic-shift`.
    ;; (rotate-bit-field n count start end): `n` with a field rotated upwards by `count` bits.
    ;; (reverse-bit-field n start end): `n` with the bits of a field in reverse order.

    ;; (integer->list n [width]): The bits of `n` as a list of booleans, highest first.
    (define integer->list
      (case-lambda
        ((n) (check-index integer->list n) (integer->list n (integer-length n)))
        ((n count)
         (check-integer integer->list n)
         (check-index integer->list count)
         (reverse (bits->list n count)))))

    (define (from-highest who flags)
      (unless (list? flags) (%wrong-type who "a list" flags))
      (for-each (lambda (flag) (unless (boolean? flag) (%wrong-type who "a boolean" flag))) flags)
      (list->bits (reverse flags)))

    ;; (list->integer list): The integer whose bits are the booleans of `list`, highest first.
    (define (list->integer flags) (from-highest 'list->integer flags))

    ;; (booleans->integer boolean ...): The integer whose bits are the booleans, highest first.
    (define (booleans->integer . flags) (from-highest 'booleans->integer flags))))
