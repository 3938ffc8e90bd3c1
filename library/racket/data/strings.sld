;;; Racket's strings and symbols, with racket/string.
(define-library (racket data strings)
  (export build-string gensym list->string make-string non-empty-string? string string->list
          string->immutable-string string->symbol string->uninterned-symbol string-append
          string-append* string-append-immutable string-ci<=? string-ci<? string-ci=? string-ci>=?
          string-ci>? string-contains? string-copy string-copy! string-downcase string-fill!
          string-foldcase string-join string-length string-normalize-nfc string-normalize-nfd
          string-normalize-nfkc string-normalize-nfkd string-normalize-spaces string-prefix?
          string-ref string-replace string-set! string-split string-suffix? string-titlecase
          string-trim string-upcase string<=? string<? string=? string>=? string>? string? substring
          symbol->string symbol<? symbol-interned? symbol?)
  (import (rename (%system) (make-string make-filled-string) (string-copy copy-part))
          (only (rnrs unicode) string-normalize-nfc string-normalize-nfd string-normalize-nfkc
                string-normalize-nfkd string-titlecase)
          (only (racket data base-lists) build-list list*)
          (racket data checks)
          (only (racket data regexp-matcher) make-search match-at regexp?)
          (only (racket keywords) keyword-lambda))
  (begin
    ;; (make-string count [character]): A new string of `count` copies of the character, or of NUL.
    (define make-string
      (case-lambda
        ((count) (make-filled-string count #\null))
        ((count fill) (make-filled-string count fill))))

    ;; (build-string count procedure): A string of the procedure's results for 0 up to `count`.
    (define (build-string count procedure)
      (check-count 'build-string count)
      (list->string (build-list count procedure)))

    ;; (string-copy string): A new string with the same characters.
    (define (string-copy text) (copy-part text))

    ;; (string->immutable-string string): A copy of the string. Evlis does not stop it being
    ;; changed.
    (define (string->immutable-string text) (copy-part text))

    ;; (string-append-immutable string ...): The same as `string-append`.
    (define (string-append-immutable . texts) (apply string-append texts))

    ;; (string-append* string ... strings): Appends the strings, and then each of `strings`.
    (define (string-append* first . more) (apply string-append (apply list* first more)))

    ;; (non-empty-string? object): Whether the object is a string with at least one character.
    (define (non-empty-string? object) (and (string? object) (> (string-length object) 0)))

    ;; (symbol<? symbol more ...): Whether the symbols are in the order of their names.
    (define (symbol<? first . more) (apply string<? (map symbol->string (cons first more))))

    ;; (string->uninterned-symbol string): A new symbol with that name, which differs from any
    ;; other.
    (define (string->uninterned-symbol name)
      (check-string 'string->uninterned-symbol name)
      (%uninterned-symbol name))

    ;; (symbol-interned? symbol): Whether `string->symbol` gives this symbol for its name.
    (define (symbol-interned? symbol) (eq? symbol (string->symbol (symbol->string symbol))))

    (define symbols-made 0)

    ;; (gensym [prefix]): A new, uninterned symbol, whose name is the prefix, or `g`, and a number.
    (define gensym
      (case-lambda
        (() (gensym "g"))
        ((prefix)
         (let ((text (if (symbol? prefix) (symbol->string prefix) prefix)))
           (%require gensym string? "a symbol or a string" text)
           (set! symbols-made (+ symbols-made 1))
           (%uninterned-symbol (string-append text (number->string symbols-made)))))))

    ;; (string-join strings [separator] [#:before-first first] [#:before-last last] [#:after-last
    ;; after]): The strings as one, with the separator, or a space, between them.
    (define string-join
      (keyword-lambda string-join (texts (separator " "))
                      ((before-first "") (before-last separator) (after-last ""))
        (check-list 'string-join texts)
        (for-each (lambda (text) (check-string 'string-join text)) (cons separator texts))
        (let ((out (open-output-string)))
          (do ((rest texts (cdr rest))) ((null? rest))
            (unless (eq? rest texts)
              (write-string (if (null? (cdr rest)) before-last separator) out))
            (write-string (car rest) out))
          (string-append before-first (get-output-string out) after-last))))

    ;;; Searching

    (define (occurs-at? text part at)
      (and (<= 0 at (- (string-length text) (string-length part)))
           (let same? ((index 0))
             (or (= index (string-length part))
                 (and (eq? (string-ref part index) (string-ref text (+ at index)))
                      (same? (+ index 1)))))))

    (define (check-strings who text part) (check-string who text) (check-string who part))

    ;; (string-prefix? string prefix): Whether the string starts with the prefix.
    (define (string-prefix? text part)
      (check-strings 'string-prefix? text part)
      (occurs-at? text part 0))

    ;; (string-suffix? string suffix): Whether the string ends with the suffix.
    (define (string-suffix? text part)
      (check-strings 'string-suffix? text part)
      (occurs-at? text part (- (string-length text) (string-length part))))

    ;; (string-contains? string part): Whether the part occurs in the string.
    (define (string-contains? text part)
      (check-strings 'string-contains? text part)
      (let try ((at (- (string-length text) (string-length part))))
        (and (>= at 0) (or (occurs-at? text part at) (try (- at 1))))))

    ;;; Separators. Each is a string, a regexp or `whitespace`.

    (define whitespace (list 'whitespace))

    ;; Makes a procedure that gives the end of the separator that starts at an index, or #f.
    (define (recogniser who text separator repeat?)
      (check-string who text)
      (let ((once (cond ((eq? separator whitespace)
                         (lambda (at)
                           (and (< at (string-length text))
                                (char-whitespace? (string-ref text at))
                                (+ at 1))))
                        ((string? separator)
                         (lambda (at)
                           (and (occurs-at? text separator at) (+ at (string-length separator)))))
                        ((regexp? separator)
                         (let ((search (make-search separator text 0 (string-length text))))
                           (lambda (at) (match-at separator search at))))
                        (else (%wrong-type who "a string or a regexp" separator)))))
        (if (or repeat? (eq? separator whitespace))
            (lambda (from)
              (let extend ((end (once from)))
                (let ((further (and end (once end))))
                  (if (and further (> further end)) (extend further) end))))
            once)))

    (define (trim who text separator left? right? repeat?)
      (let* ((end-of (recogniser who text separator repeat?))
             (size (string-length text))
             (start (or (and left? (end-of 0)) 0))
             (end (cond ((not right?) size)
                        ((eq? separator whitespace)
                         (do ((end size (- end 1)))
                             ((or (= end 0) (not (char-whitespace? (string-ref text (- end 1)))))
                              end)))
                        (else (do ((at 0 (+ at 1)))
                                  ((or (= at size) (eqv? (end-of at) size)) at))))))
        (substring text start (max start end))))

    ;; The pieces around the first `most` separators, or around all of them if `most` is #f.
    (define (split who text separator repeat? most)
      (let ((end-of (recogniser who text separator repeat?)) (size (string-length text)))
        (let scan ((from 0) (at 0) (count 0) (pieces '()))
          (cond ((or (> at size) (eqv? count most))
                 (reverse (cons (substring text from size) pieces)))
                ((end-of at)
                 => (lambda (end)
                      (scan end (max end (+ at 1)) (+ count 1)
                            (cons (substring text from at) pieces))))
                (else (scan from (+ at 1) count pieces))))))

    (define (words who text separator trim? repeat?)
      (let ((pieces (split who (trim who text separator trim? trim? repeat?) separator repeat? #f)))
        (if (equal? pieces '("")) '() pieces)))

    ;; (string-trim string [separator] [#:left? left?] [#:right? right?] [#:repeat? repeat?]): The
    ;; string without a separator, or whitespace, at either end.
    (define string-trim
      (keyword-lambda string-trim (text (separator whitespace))
                      ((left? #t) (right? #t) (repeat? #f))
        (trim 'string-trim text separator left? right? repeat?)))

    ;; (string-split string [separator] [#:trim? trim?] [#:repeat? repeat?]): A list of the pieces
    ;; between separators, or between runs of whitespace. The ends are trimmed first.
    (define string-split
      (keyword-lambda string-split (text (separator whitespace)) ((trim? #t) (repeat? #f))
        (words 'string-split text separator trim? repeat?)))

    ;; (string-normalize-spaces string [separator] [space] [#:trim? trim?] [#:repeat? repeat?]): The
    ;; pieces that `string-split` gives, joined by `space`.
    (define string-normalize-spaces
      (keyword-lambda string-normalize-spaces (text (separator whitespace) (space " "))
                      ((trim? #t) (repeat? #f))
        (string-join (words 'string-normalize-spaces text separator trim? repeat?) space)))

    ;; (string-replace string from to [#:all? all?]): The string with `to` in place of each match of
    ;; a string or a regexp, or only of the first.
    (define string-replace
      (keyword-lambda string-replace (text from to) ((all? #t))
        (check-string 'string-replace to)
        (string-join (split 'string-replace text from #f (if all? #f 1)) to)))))
