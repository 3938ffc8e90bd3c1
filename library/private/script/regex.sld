;;; MIT Scheme's regular expressions, whose syntax is that of Emacs, on top of `regex-search`.
(define-library (private script regex)
  (export re-string-match re-string-search-forward re-match-extract re-match-start-index
          re-match-end-index)
  (import (%system))
  (begin
    (define-record-type %re-match (make-match start groups) match?
      (start match-start)
      (groups match-groups))

    ;; In Emacs's syntax, groups and choices take a backslash, and a class takes no escapes.
    (define (translated who pattern)
      (define (refuse) (%wrong-type who "a whole pattern, with no back-reference or \\s" pattern))
      (define (literal char) (regex-quote (string char)))
      (define (outside chars)
        (cond ((null? chars) '())
              ((memv (car chars) '(#\. #\* #\+ #\? #\^ #\$))
               (cons (string (car chars)) (outside (cdr chars))))
              ((eqv? (car chars) #\[)
               (if (and (pair? (cdr chars)) (eqv? (cadr chars) #\^))
                   (cons "[^" (inside (cddr chars) #t))
                   (cons "[" (inside (cdr chars) #t))))
              ((not (eqv? (car chars) #\\)) (cons (literal (car chars)) (outside (cdr chars))))
              ((null? (cdr chars)) (refuse))
              (else (cons (escaped (cadr chars)) (outside (cddr chars))))))
      (define (escaped char)
        (case char
          ((#\( #\) #\|) (string char))
          ((#\w #\W #\b #\B #\< #\>) (string #\\ char))
          ((#\`) "\\A")
          ((#\') "\\z")
          (else (if (or (char-numeric? char) (char-ci=? char #\s)) (refuse) (literal char)))))
      (define (inside chars first?)
        (cond ((null? chars) (refuse))
              ((and (eqv? (car chars) #\]) (not first?)) (cons "]" (outside (cdr chars))))
              (else (cons (if (eqv? (car chars) #\-) "-" (literal (car chars)))
                          (inside (cdr chars) #f)))))
      (unless (string? pattern) (%wrong-type who "a string" pattern))
      (apply string-append (outside (string->list pattern))))

    ;; An extra group takes what is `skipped` before the match, and so gives its place.
    (define (search who skipped pattern text fold-case)
      (let* ((whole (string-append "\\A(" skipped ")(" (translated who pattern) ")"))
             (found (regex-search (string-append (if (memq #t fold-case) "(?mi)" "(?m)") whole)
                                  text)))
        (and found (make-match (string-length (cadr found)) (cddr found)))))

    ;; (re-string-match pattern string [fold-case?]): A match at the start of the string, or `#f`.
    ;; The pattern is in the syntax of Emacs.
    (define (re-string-match pattern text . fold-case)
      (search 're-string-match "" pattern text fold-case))

    ;; (re-string-search-forward pattern string [fold-case?]): The first match, or `#f`.
    (define (re-string-search-forward pattern text . fold-case)
      (search 're-string-search-forward "(?s:.*?)" pattern text fold-case))

    ;; (re-match-extract string match group): The text of a group, where 0 is the whole match.
    (define (re-match-extract text match group) (list-ref (match-groups match) group))

    (define (check-whole who group)
      (unless (eqv? group 0) (%wrong-type who "the group 0, since only its place is known" group)))

    ;; (re-match-start-index group match): Where the match starts. `group` must be 0.
    (define (re-match-start-index group match)
      (check-whole 're-match-start-index group)
      (match-start match))

    ;; (re-match-end-index group match): Where the match ends. `group` must be 0.
    (define (re-match-end-index group match)
      (check-whole 're-match-end-index group)
      (+ (match-start match) (string-length (car (match-groups match)))))))
