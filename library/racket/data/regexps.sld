;;; Racket's regular expressions, on strings.
(define-library (racket data regexps)
  (export pregexp pregexp? regexp regexp-match regexp-match* regexp-match-exact?
          regexp-match-positions regexp-match-positions* regexp-match? regexp-quote regexp-replace
          regexp-replace* regexp-replace-quote regexp-replaces regexp-split regexp?)
  (import (%system) (racket data checks) (racket data regexp-matcher)
          (only (racket keywords) keyword-lambda))
  (begin
    (define (parse who source perl? handler)
      (check-string who source)
      (if handler
          (call/cc
           (lambda (return)
             (intern-regexp source perl? (lambda (problem) (return (handler problem))))))
          (intern-regexp source perl? (lambda (problem) (fail who problem source)))))

    ;; (regexp source [handler]): A regular expression in the syntax of `#rx`. For a mistake in it,
    ;; gives the result of calling `handler` with the message.
    (define regexp
      (keyword-lambda regexp (source (handler #f)) () (parse 'regexp source #f handler)))

    ;; (pregexp source [handler]): Like `regexp`, in the syntax of `#px`, which adds `\d`, `\b`,
    ;; counts in braces, backreferences and named classes.
    (define pregexp
      (keyword-lambda pregexp (source (handler #f)) () (parse 'pregexp source #t handler)))

    ;; (pregexp? object): Whether the object is a regular expression in the syntax of `#px`.
    (define (pregexp? object) (and (regexp? object) (regexp-perl? object)))

    (define (escape special? text)
      (list->string
       (fold-right (lambda (c rest) (if (special? c) (cons #\\ (cons c rest)) (cons c rest)))
                   '()
                   (string->list text))))

    ;; (regexp-quote text [case-sensitive?]): The source of a pattern that matches exactly the text.
    (define regexp-quote
      (case-lambda
        ((text)
         (check-string 'regexp-quote text)
         (escape (lambda (c) (memv c (string->list "\\.*+?|()[]{}^$"))) text))
        ((text case-sensitive?)
         (if case-sensitive? (regexp-quote text) (string-append "(?i:" (regexp-quote text) ")")))))

    ;; (regexp-replace-quote text): A replacement that inserts exactly the text.
    (define (regexp-replace-quote text)
      (check-string 'regexp-replace-quote text)
      (escape (lambda (c) (memv c '(#\\ #\&))) text))

    ;;; Matching

    ;; Up to `most` matches that do not overlap. Each is a list with a pair of indices for the whole
    ;; and for each group, or #f for a group that took no part. After an empty match, Racket tries
    ;; for a longer one in the same place, except when it is replacing.
    (define (matches who pattern text start end most replacing?)
      (when (or (bytevector? pattern) (bytevector? text) (input-port? text))
        (fail who "matching bytes or a port is outside Evlis's subset of Racket"))
      (unless (or (regexp? pattern) (string? pattern))
        (%wrong-type who "a regexp or a string" pattern))
      (check-string who text)
      (let ((pattern (if (string? pattern) (parse 'regexp pattern #f #f) pattern))
            (end (or end (string-length text))))
        (check-range who start end (string-length text))
        (let ((search (make-search pattern text start end)))
          (define (spans)
            (do ((number (- (regexp-groups pattern) 1) (- number 1))
                 (spans '() (let ((start (group-start search number)))
                              (cons (and start (cons start (group-end search number))) spans))))
                ((< number 0) spans)))
          (let loop ((from start) (count 0) (found '()))
            (if (and (not (eqv? count most)) (search-from pattern search from))
                (let ((skips? (and replacing? (= (group-start search 0) (group-end search 0)))))
                  (loop (+ (group-end search 0) (if skips? 1 0)) (+ count 1) (cons (spans) found)))
                (reverse found))))))

    (define (first-match who pattern text start end)
      (let ((found (matches who pattern text start end 1 #f))) (and (pair? found) (car found))))

    (define (span-text text span) (and span (substring text (car span) (cdr span))))

    (define (texts text spans) (map (lambda (span) (span-text text span)) spans))

    (define-syntax define-matcher
      (syntax-rules ()
        ((_ (name pattern text start end) keywords body ...)
         (define name (keyword-lambda name (pattern text (start 0) (end #f)) keywords body ...)))))

    ;; (regexp-match pattern text [start] [end]): The first match, as a list of its text and each
    ;; group's, or `#f`.
    (define-matcher (regexp-match pattern text start end) ()
      (let ((spans (first-match 'regexp-match pattern text start end)))
        (and spans (texts text spans))))

    ;; (regexp-match-positions pattern text [start] [end]): Like `regexp-match`, with a pair of
    ;; indices in place of each text.
    (define-matcher (regexp-match-positions pattern text start end) ()
      (first-match 'regexp-match-positions pattern text start end))

    ;; (regexp-match? pattern text [start] [end]): Whether the pattern matches anywhere in the text.
    (define-matcher (regexp-match? pattern text start end) ()
      (and (first-match 'regexp-match? pattern text start end) #t))

    ;; (regexp-match-exact? pattern text): Whether the first match is the whole text.
    (define (regexp-match-exact? pattern text)
      (let ((spans (first-match 'regexp-match-exact? pattern text 0 #f)))
        (and spans (equal? (car spans) (cons 0 (string-length text))))))

    ;; The texts between the matches, with the items that `(between match)` gives for each match.
    (define (interleave text start end found between)
      (let loop ((from start) (found found) (pieces '()))
        (if (null? found)
            (reverse (cons (substring text from (or end (string-length text))) pieces))
            (loop (cdaar found)
                  (cdr found)
                  (append (between (car found))
                          (cons (substring text from (caaar found)) pieces))))))

    ;; (regexp-match* pattern text [start] [end] [#:match-select select] [#:gap-select? gaps?]): A
    ;; list of the matches. `select` picks from what `regexp-match` would give, and is `car` by
    ;; default. With `gaps?`, the text between the matches is listed too.
    (define-matcher (regexp-match* pattern text start end) ((match-select car) (gap-select? #f))
      (define (selected spans)
        (let ((choice (match-select spans)))
          (if (list? choice) (texts text choice) (span-text text choice))))
      (let ((found (matches 'regexp-match* pattern text start end #f #f)))
        (if gap-select?
            (interleave text start end found
                        (lambda (spans) (if match-select (list (selected spans)) '())))
            (map selected found))))

    ;; (regexp-match-positions* pattern text [start] [end] [#:match-select select]): Like
    ;; `regexp-match*`, with pairs of indices.
    (define-matcher (regexp-match-positions* pattern text start end) ((match-select car))
      (map match-select (matches 'regexp-match-positions* pattern text start end #f #f)))

    ;; (regexp-split pattern text [start] [end]): A list of the pieces between the matches.
    (define-matcher (regexp-split pattern text start end) ()
      (interleave text start end (matches 'regexp-split pattern text start end #f #f)
                  (lambda (spans) '())))

    ;;; Replacing

    (define (fill-template template groups)
      (define out (open-output-string))
      (define (insert number)
        (write-string (or (and (< number (length groups)) (list-ref groups number)) "") out))
      (define (digit-first? rest) (and (pair? rest) (char<=? #\0 (car rest) #\9)))
      (let loop ((rest (string->list template)))
        (cond ((null? rest) (get-output-string out))
              ((eq? (car rest) #\&) (insert 0) (loop (cdr rest)))
              ((not (eq? (car rest) #\\)) (write-char (car rest) out) (loop (cdr rest)))
              ((and (pair? (cdr rest)) (memv (cadr rest) '(#\\ #\& #\$)))
               (unless (eq? (cadr rest) #\$) (write-char (cadr rest) out))
               (loop (cddr rest)))
              (else
               (do ((rest (cdr rest) (cdr rest))
                    (number 0 (+ (* 10 number) (digit-value (car rest)))))
                   ((not (digit-first? rest)) (insert number) (loop rest)))))))

    (define (replace who pattern text insert start end most)
      (define (replacement spans)
        (let ((result (if (string? insert)
                          (fill-template insert (texts text spans))
                          (apply insert (texts text spans)))))
          (check-string who result)
          (list result)))
      (unless (or (string? insert) (procedure? insert))
        (%wrong-type who "a string or a procedure" insert))
      (let ((found (matches who pattern text start end most #t)))
        (apply string-append (interleave text 0 #f found replacement))))

    ;; (regexp-replace pattern text insert): Replaces the first match. In `insert`, `&` is the match
    ;; and `\1` its first group. It may also be a procedure of the match and the groups.
    (define (regexp-replace pattern text insert)
      (replace 'regexp-replace pattern text insert 0 #f 1))

    ;; (regexp-replace* pattern text insert [start] [end]): Replaces every match.
    (define regexp-replace*
      (keyword-lambda regexp-replace* (pattern text insert (start 0) (end #f)) ()
        (replace 'regexp-replace* pattern text insert start end #f)))

    ;; (regexp-replaces text replacements): Applies `regexp-replace*` for each `(pattern insert)`.
    (define (regexp-replaces text replacements)
      (fold-left (lambda (text step) (regexp-replace* (car step) text (cadr step)))
                 text
                 replacements))))
