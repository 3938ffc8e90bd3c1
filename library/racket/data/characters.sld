;;; Racket's characters.
(define-library (racket data characters)
  (export char->integer char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>?
          char-downcase char-foldcase char-lower-case? char-numeric? char-upcase char-upper-case?
          char-whitespace? char<=? char<? char=? char>=? char>? char? integer->char)
  (import (%system)))
