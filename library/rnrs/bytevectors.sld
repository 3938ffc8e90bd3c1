;;; R6RS's bytevectors, which are the same objects as R7RS's.
(define-library (rnrs bytevectors)
  (export endianness native-endianness bytevector? bytevector-length bytevector=? bytevector-copy
          bytevector-u8-ref bytevector-u8-set! bytevector->u8-list u8-list->bytevector string->utf8
          (rename %r6rs:make-bytevector make-bytevector)
          (rename %r6rs:bytevector-fill! bytevector-fill!)
          (rename %r6rs:bytevector-copy! bytevector-copy!)
          (rename %r6rs:bytevector-uint-ref bytevector-uint-ref)
          (rename %r6rs:bytevector-sint-ref bytevector-sint-ref)
          (rename %r6rs:bytevector-uint-set! bytevector-uint-set!)
          (rename %r6rs:bytevector-sint-set! bytevector-sint-set!)
          (rename %r6rs:bytevector->uint-list bytevector->uint-list)
          (rename %r6rs:bytevector->sint-list bytevector->sint-list)
          (rename %r6rs:uint-list->bytevector uint-list->bytevector)
          (rename %r6rs:sint-list->bytevector sint-list->bytevector)
          (rename %r6rs:bytevector-s8-ref bytevector-s8-ref)
          (rename %r6rs:bytevector-s8-set! bytevector-s8-set!)
          (rename %r6rs:bytevector-u16-ref bytevector-u16-ref)
          (rename %r6rs:bytevector-u16-set! bytevector-u16-set!)
          (rename %r6rs:bytevector-u16-native-ref bytevector-u16-native-ref)
          (rename %r6rs:bytevector-u16-native-set! bytevector-u16-native-set!)
          (rename %r6rs:bytevector-s16-ref bytevector-s16-ref)
          (rename %r6rs:bytevector-s16-set! bytevector-s16-set!)
          (rename %r6rs:bytevector-s16-native-ref bytevector-s16-native-ref)
          (rename %r6rs:bytevector-s16-native-set! bytevector-s16-native-set!)
          (rename %r6rs:bytevector-u32-ref bytevector-u32-ref)
          (rename %r6rs:bytevector-u32-set! bytevector-u32-set!)
          (rename %r6rs:bytevector-u32-native-ref bytevector-u32-native-ref)
          (rename %r6rs:bytevector-u32-native-set! bytevector-u32-native-set!)
          (rename %r6rs:bytevector-s32-ref bytevector-s32-ref)
          (rename %r6rs:bytevector-s32-set! bytevector-s32-set!)
          (rename %r6rs:bytevector-s32-native-ref bytevector-s32-native-ref)
          (rename %r6rs:bytevector-s32-native-set! bytevector-s32-native-set!)
          (rename %r6rs:bytevector-u64-ref bytevector-u64-ref)
          (rename %r6rs:bytevector-u64-set! bytevector-u64-set!)
          (rename %r6rs:bytevector-u64-native-ref bytevector-u64-native-ref)
          (rename %r6rs:bytevector-u64-native-set! bytevector-u64-native-set!)
          (rename %r6rs:bytevector-s64-ref bytevector-s64-ref)
          (rename %r6rs:bytevector-s64-set! bytevector-s64-set!)
          (rename %r6rs:bytevector-s64-native-ref bytevector-s64-native-ref)
          (rename %r6rs:bytevector-s64-native-set! bytevector-s64-native-set!)
          (rename %r6rs:bytevector-ieee-single-ref bytevector-ieee-single-ref)
          (rename %r6rs:bytevector-ieee-single-set! bytevector-ieee-single-set!)
          (rename %r6rs:bytevector-ieee-single-native-ref bytevector-ieee-single-native-ref)
          (rename %r6rs:bytevector-ieee-single-native-set! bytevector-ieee-single-native-set!)
          (rename %r6rs:bytevector-ieee-double-ref bytevector-ieee-double-ref)
          (rename %r6rs:bytevector-ieee-double-set! bytevector-ieee-double-set!)
          (rename %r6rs:bytevector-ieee-double-native-ref bytevector-ieee-double-native-ref)
          (rename %r6rs:bytevector-ieee-double-native-set! bytevector-ieee-double-native-set!)
          (rename %r6rs:string->utf16 string->utf16) (rename %r6rs:string->utf32 string->utf32)
          (rename %r6rs:utf8->string utf8->string) (rename %r6rs:utf16->string utf16->string)
          (rename %r6rs:utf32->string utf32->string))
  (import (%system))
  (begin
    ;; (make-bytevector length [byte]): A new bytevector of `length` copies of `byte`, which is from
    ;; -128 to 255 and is 0 by default.
    ;; (bytevector-copy! source start target index count): Copies `count` bytes of `source`, from
    ;; `start`, into `target`, beginning at `index`.
    ;; (utf8->string bytevector): Decodes UTF-8 into a new string. Bytes that encode no character
    ;; become the replacement character.

    ;; (endianness name): The symbol `big` or `little`. Any other name is a syntax error.
    (define-syntax endianness
      (%operator-macro
       (lambda (form)
         (syntax-case form ()
           ((_ name) (memq (syntax->datum #'name) '(big little)) #''name)
           (_ (syntax-violation #f "expected `big` or `little`" form))))))

    ;; (native-endianness): The byte order of the procedures that take none, which is `little`.
    (define (native-endianness) 'little)

    ;; (bytevector=? a b): Whether the two bytevectors have the same bytes.
    (define (bytevector=? a b)
      (%require bytevector=? bytevector? "a bytevector" a)
      (%require bytevector=? bytevector? "a bytevector" b)
      (equal? a b))

    ;; (bytevector->u8-list bytevector): A list of the bytes, as integers from 0 to 255.
    (define (bytevector->u8-list bytes)
      (%require bytevector->u8-list bytevector? "a bytevector" bytes)
      (u8vector->list bytes))

    ;; (u8-list->bytevector list): A new bytevector of the integers, which are from 0 to 255.
    (define (u8-list->bytevector items)
      (%require u8-list->bytevector list? "a list" items)
      (for-each (lambda (item) (%require u8-list->bytevector u8? "an integer from 0 to 255" item))
                items)
      (list->u8vector items))))
