;;; Racket's byte strings, which are bytevectors.
(define-library (racket data bytes)
  (export byte? bytes->list bytes->string/latin-1 bytes->string/utf-8 bytes-append* bytes-fill!
          bytes-join bytes<? bytes=? bytes>? list->bytes string->bytes/latin-1 string->bytes/utf-8
          string-utf-8-length subbytes
          (rename bytevector bytes) (rename bytevector? bytes?) (rename make-bytevector make-bytes)
          (rename bytevector-append bytes-append) (rename bytevector-copy bytes-copy)
          (rename bytevector-copy! bytes-copy!) (rename bytevector-length bytes-length)
          (rename bytevector-u8-ref bytes-ref) (rename bytevector-u8-set! bytes-set!))
  (import (%system)
          (only (racket data lists) add-between build-list list*)
          (racket data checks)
          (only (racket keywords) keyword-lambda))
  (begin
    ;; (bytes byte ...): A new byte string of the bytes.
    ;; (bytes? object): Whether the object is a byte string.
    ;; (make-bytes size [byte]): A new byte string whose bytes are all `byte`, or 0.
    ;; (bytes-append bytes ...): A new byte string of the bytes of each in turn.
    ;; (bytes-copy bytes): A new byte string with the same bytes.
    ;; (bytes-copy! to index from [start] [end]): Copies bytes of `from` into `to`, at the index.
    ;; (bytes-length bytes): How many bytes the byte string has.
    ;; (bytes-ref bytes index): The byte at the index.
    ;; (bytes-set! bytes index byte): Stores the byte at the index.

    ;; (byte? object): Whether the object is an exact integer from 0 to 255.
    (define (byte? object) (and (exact-integer? object) (<= 0 object 255)))

    (define (size-of who bytes)
      (if (bytevector? bytes) (bytevector-length bytes) (%wrong-type who "a byte string" bytes)))

    ;; (bytes->list bytes): A list of the bytes.
    (define (bytes->list bytes)
      (build-list (size-of 'bytes->list bytes) (lambda (index) (bytevector-u8-ref bytes index))))

    ;; (list->bytes list): A new byte string of the list's items.
    (define (list->bytes items) (check-list 'list->bytes items) (apply bytevector items))

    ;; (subbytes bytes start [end]): A new byte string of the bytes from `start` up to `end`.
    (define subbytes
      (keyword-lambda subbytes (bytes start (end (size-of 'subbytes bytes))) ()
        (check-range 'subbytes start end (size-of 'subbytes bytes))
        (bytevector-copy bytes start end)))

    ;; (bytes-fill! bytes byte): Stores the byte at every index.
    (define (bytes-fill! bytes byte)
      (bytevector-copy! bytes 0 (make-bytevector (size-of 'bytes-fill! bytes) byte)))

    ;; (bytes-append* bytes ... list): Appends the byte strings, and then each in the list.
    (define (bytes-append* first . more) (apply bytevector-append (apply list* first more)))

    ;; (bytes-join list separator): The byte strings as one, with the separator between them.
    (define (bytes-join pieces separator) (bytes-append* (add-between pieces separator)))

    (define (ordered? in-order? all) (apply in-order? (map bytes->string/latin-1 all)))

    ;; (bytes=? bytes more ...): Whether the byte strings are all the same.
    (define (bytes=? first . more) (ordered? string=? (cons first more)))

    ;; (bytes<? bytes more ...): Whether the byte strings are in increasing order.
    (define (bytes<? first . more) (ordered? string<? (cons first more)))

    ;; (bytes>? bytes more ...): Whether the byte strings are in decreasing order.
    (define (bytes>? first . more) (ordered? string>? (cons first more)))

    ;;; Encodings

    ;; (string->bytes/utf-8 string [unused] [start] [end]): The string's bytes in UTF-8.
    (define (string->bytes/utf-8 text . options)
      (apply string->utf8 text (if (pair? options) (cdr options) '())))

    ;; (string-utf-8-length string [start] [end]): How many bytes the string takes in UTF-8.
    (define (string-utf-8-length text . range) (bytevector-length (apply string->utf8 text range)))

    ;; (bytes->string/utf-8 bytes [replacement] [start] [end]): The text that the bytes encode. A
    ;; byte that is not valid UTF-8 is an error, unless there is a replacement character.
    (define bytes->string/utf-8
      (keyword-lambda bytes->string/utf-8
                      (bytes (replacement #f) (start 0) (end (size-of 'bytes->string/utf-8 bytes)))
                      ()
        (define (decoded from to) (guard (failure (#t #f)) (utf8->string bytes from to)))
        (check-range 'bytes->string/utf-8 start end (size-of 'bytes->string/utf-8 bytes))
        (if replacement
            (let loop ((at start) (size 1) (pieces '()))
              (cond ((= at end) (apply string-append (reverse pieces)))
                    ((or (> size 4) (> (+ at size) end))
                     (loop (+ at 1) 1 (cons (string replacement) pieces)))
                    ((decoded at (+ at size))
                     => (lambda (piece) (loop (+ at size) 1 (cons piece pieces))))
                    (else (loop at (+ size 1) pieces))))
            (utf8->string bytes start end))))

    ;; (string->bytes/latin-1 string [replacement] [start] [end]): A byte for each character. One
    ;; above 255 is an error, unless there is a replacement byte.
    (define string->bytes/latin-1
      (keyword-lambda string->bytes/latin-1 (text (replacement #f) . range) ()
        (list->bytes
         (map (lambda (c)
                (cond ((char<=? c #\xFF) (char->integer c))
                      (replacement)
                      (else (fail 'string->bytes/latin-1 "cannot encode in Latin-1:" c))))
              (apply string->list text range)))))

    ;; (bytes->string/latin-1 bytes [unused] [start] [end]): A character for each byte.
    (define bytes->string/latin-1
      (keyword-lambda bytes->string/latin-1 (bytes (unused #f) (start 0) . end) ()
        (list->string (map integer->char (bytes->list (apply subbytes bytes start end))))))))
