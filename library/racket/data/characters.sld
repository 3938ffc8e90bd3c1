;;; Racket's characters.
(define-library (racket data characters)
  (export char->integer char-alphabetic? char-blank? char-ci<=? char-ci<? char-ci=? char-ci>=?
          char-ci>? char-downcase char-foldcase char-general-category char-graphic?
          char-iso-control? char-lower-case? char-numeric? char-punctuation? char-symbolic?
          char-title-case? char-titlecase char-upcase char-upper-case? char-utf-8-length
          char-whitespace? char<=? char<? char=? char>=? char>? char? integer->char)
  (import (%system)
          (rename (only (rnrs unicode) char-general-category char-numeric? char-title-case?
                        char-titlecase)
                  (char-general-category capitalised-category)))
  (begin
    ;; (char-general-category character): Its Unicode category, as a symbol such as `ll` or `nd`.
    (define (char-general-category c)
      (string->symbol (string-downcase (symbol->string (capitalised-category c)))))

    (define (of-category? who c categories)
      (unless (char? c) (%wrong-type who "a character" c))
      (and (memq (capitalised-category c) categories) #t))

    ;; (char-blank? character): Whether it is a tab, or a space of any width.
    (define (char-blank? c) (or (eq? c #\tab) (of-category? 'char-blank? c '(Zs))))

    ;; (char-iso-control? character): Whether it is a control character.
    (define (char-iso-control? c) (of-category? 'char-iso-control? c '(Cc)))

    ;; (char-punctuation? character): Whether Unicode counts it as punctuation.
    (define (char-punctuation? c) (of-category? 'char-punctuation? c '(Pc Pd Ps Pe Pi Pf Po)))

    ;; (char-symbolic? character): Whether Unicode counts it as a symbol, as it does `+` and `$`.
    (define (char-symbolic? c) (of-category? 'char-symbolic? c '(Sm Sc Sk So)))

    ;; (char-graphic? character): Whether it leaves a mark when it is printed.
    (define (char-graphic? c) (not (of-category? 'char-graphic? c '(Zs Zl Zp Cc Cf Cs Co Cn))))

    ;; (char-utf-8-length character): How many bytes it takes in UTF-8.
    (define (char-utf-8-length c) (bytevector-length (string->utf8 (string c))))))
