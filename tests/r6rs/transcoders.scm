(import (rnrs) (rnrs eval))

(define (codes text) (map char->integer (string->list text)))
(define (decode bytes . settings) (codes (bytevector->string bytes (apply make-transcoder settings))))
(define (encode text . settings)
  (bytevector->u8-list (string->bytevector text (apply make-transcoder settings))))
(define latin-1 (latin-1-codec))
(define utf-8 (utf-8-codec))
(define utf-16 (utf-16-codec))

(list (buffer-mode line) (buffer-mode? 'lf) (eol-style crnel) (error-handling-mode raise))
; expect (line #f crnel raise)
(enum-set->list (file-options no-truncate other no-create)) ; expect (no-create no-truncate)
(guard (e ((syntax-violation? e) 'refused)) (eval '(buffer-mode all) (environment '(rnrs)))) ; expect refused
(let ((native (native-transcoder)))
  (list (eq? (transcoder-codec native) utf-8) (eq? (transcoder-eol-style native) (native-eol-style))
        (transcoder-error-handling-mode native)
        (eq? native (port-transcoder (open-bytevector-input-port #vu8() native)))
        (port-transcoder (open-bytevector-input-port #vu8())))) ; expect (#t #t replace #t #f)
(make-transcoder utf-8 'dos) ; expect error: make-transcoder: expected an end-of-line style, got dos

(encode "é\x1F600;" utf-16) ; expect (254 255 0 233 216 61 222 0)
(encode "" utf-16) ; expect ()
(decode #vu8(255 254 233 0 61 216 0 222) utf-16) ; expect (233 128512)
(decode #vu8(0 233) utf-16) ; expect (233)
(decode #vu8(239 187 191 97 239 187 191) utf-8) ; expect (97 65279)
(decode #vu8(255 254) latin-1) ; expect (255 254)
(decode #vu8() utf-8) ; expect ()

(map (lambda (style) (encode "\n\r" utf-8 style)) '(none lf cr crlf nel crnel ls))
; expect ((10 13) (10 13) (13 13) (13 10 13) (194 133 13) (13 194 133 13) (226 128 168 13))
(define endings (string->utf8 "\r\n\r\x85;\x85;\x2028;\r\r\n\xa3;\x20ac;\r"))
(decode endings utf-8 'crlf) ; expect (10 10 10 10 10 10 163 8364 10)
(decode endings utf-8 'none) ; expect (13 10 13 133 133 8232 13 13 10 163 8364 13)
(decode #vu8(0 13 0 10 32 40) utf-16 'lf) ; expect (10 10)

(decode #vu8(97 226 130 98 255 240 159) utf-8 'lf 'replace) ; expect (97 65533 98 65533 65533)
(decode #vu8(97 226 130 98 255 240 159) utf-8 'lf 'ignore) ; expect (97 98)
(decode #vu8(220 0 216 0 0 97 0) utf-16) ; expect (65533 65533 97 65533)
(list (encode "aλ\n" latin-1 'ls 'replace) (encode "aλb" latin-1 'lf 'ignore)) ; expect ((97 63 63) (97 98))

;; An exception comes in its turn, and leaves the port past what was invalid.
(let* ((port (open-bytevector-input-port #vu8(97 255 98) (make-transcoder utf-8 'lf 'raise)))
       (next (lambda ()
               (guard (e ((i/o-decoding-error? e) (eq? (i/o-error-port e) port))) (get-char port))))
       (a (next)) (b (next)) (c (next)))
  (list a b c)) ; expect (#\a #t #\b)
(let-values (((port take) (open-bytevector-output-port (make-transcoder latin-1 'lf 'raise))))
  (guard (e ((i/o-encoding-error? e) (list (i/o-encoding-error-char e) (bytevector->u8-list (take)))))
    (put-string port "aλb"))) ; expect (#\λ (97))

;; From every position, the same characters come again.
(define (positions-hold? bytes transcoder)
  (let ((port (open-bytevector-input-port bytes transcoder)))
    (let walk ((seen '()))
      (lookahead-char port)
      (let* ((place (port-position port)) (char (get-char port)))
        (if (char? char)
            (walk (cons (cons place char) seen))
            (for-all (lambda (entry)
                       (set-port-position! port (car entry))
                       (eqv? (get-char port) (cdr entry)))
                     seen))))))
(list (positions-hold? endings (make-transcoder utf-8 'lf))
      (positions-hold? endings (make-transcoder latin-1 'lf))
      (positions-hold? #vu8(97 255 98 226 130 99) (make-transcoder utf-8 'lf 'ignore))
      (positions-hold? #vu8(97 255 98 226 130 99) (make-transcoder utf-8))
      (positions-hold? #vu8(255 254 13 0 10 0 61 216 0 222 97 0) (make-transcoder utf-16)))
; expect (#t #t #t #t #t)

;; A transcoded port goes on from where the binary one was, and closes it.
(define binary (open-bytevector-input-port #vu8(1 206 187)))
(get-u8 binary) ; expect 1
(get-string-all (transcoded-port binary (native-transcoder))) ; expect "λ"
(get-u8 binary) ; expect error: get-u8: the port is closed
(transcoded-port binary (native-transcoder)) ; expect error: transcoded-port: expected an open port, got #<binary-input-port closed>
