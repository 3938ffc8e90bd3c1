;;; R6RS's procedures for Unicode.

;; (char-numeric? character): Whether the character is a digit or another numeral, such as `½`.
(define-library (rnrs unicode)
  (export char-upcase char-downcase char-foldcase char-ci=? char-ci<? char-ci>? char-ci<=?
          char-ci>=? char-alphabetic? char-whitespace? char-upper-case? char-lower-case?
          string-upcase string-downcase string-foldcase string-ci=? string-ci<? string-ci>?
          string-ci<=? string-ci>=? (rename %r6rs:char-titlecase char-titlecase)
          (rename %r6rs:char-numeric? char-numeric?)
          (rename %r6rs:char-title-case? char-title-case?)
          (rename %r6rs:char-general-category char-general-category)
          (rename %r6rs:string-titlecase string-titlecase)
          (rename %r6rs:string-normalize-nfd string-normalize-nfd)
          (rename %r6rs:string-normalize-nfkd string-normalize-nfkd)
          (rename %r6rs:string-normalize-nfc string-normalize-nfc)
          (rename %r6rs:string-normalize-nfkc string-normalize-nfkc))
  (import (%system)))
