;;; Splitting and trimming
(string-split "a,b,,c," #\,) ; expect ("a" "b" "" "c" "")
(list (string-split " a  b ") (string-split "a::b" "::") (string-split "a1b" char-set:digit))
; expect (("a" "b") ("a" "b") ("a" "b"))
(string-split "" #\,) ; expect ("")
(string-split "a" "") ; expect error: string-split: expected a character, a set, a predicate…
(list (burst-string "a  b" #\space #f) (burst-string "a  b" #\space #t)) ; expect (("a" "" "b") ("a" "b"))
(list ((string-splitter) " a b") ((string-splitter 'delimiter #\: 'allow-runs? #f) "x:a::b" 2))
; expect (("a" "b") ("a" "" "b"))
(string-splitter 'colour 1) ; expect error: string-splitter: expected an option and its value, got colour
(list (string-head "abc" 1) (string-tail "abc" 1) (string-pad-left "5" 3 #\0)) ; expect ("a" "bc" "005")
(list (string-trim " a ") (string-trim-left " a ")) ; expect ("a" "a ")

;;; Searching
(list (substring? "bc" "abc") (substring? "x" "abc")) ; expect (#t #f)
(list (string-search-forward "b" "abcb") (string-search-forward "b" "abcb" 2)) ; expect (1 3)
(list (string-search-backward "b" "abcb" 4) (string-search-backward "b" "abcb" 3)) ; expect (4 2)
(list (string-search-all "aa" "aaa") (string-search-all "" "a")) ; expect ((0 1) (0 1))
(list (string-find-next-char "aba" #\a) (string-find-previous-char "aba" #\a)) ; expect (0 2)

;;; Regular expressions in the syntax of Emacs
(let ((found (re-string-search-forward "\\(b+\\)(\\|x" "abb(c")))
  (list (re-match-start-index 0 found) (re-match-end-index 0 found) (re-match-extract "abb(c" found 1)))
; expect (1 4 "bb")
(map (lambda (found) (and found #t))
     (list (re-string-match "b" "ab") (re-string-match "[]a-c\\]+\\w$" "]b\\z")
           (re-string-match "A" "a" #t) (re-string-match "[^a]" "a")))
; expect (#f #t #t #f)
(re-string-match "\\(a\\)\\1" "aa") ; expect error: re-string-match: expected a whole pattern…
(re-match-start-index 1 (re-string-match "\\(a\\)" "a")) ; expect error: re-match-start-index: expected the group 0…

;;; Characters and symbols
(list (char-ascii? #\a) (char->digit #\a 16) (char->digit #\a) (digit->char 11 16) (digit->char 11))
; expect (#t 10 #f #\b #f)
(list (symbol 'a "b" 1) (symbol-append 'a 'b) (symbol<? 'a 'b) (intern "Ab")) ; expect (ab1 ab #t ab)

;;; Printing
(write-line "a") ; expect "a"
(with-output-to-string
 (lambda ()
   (fresh-line) (display 1) (fresh-line) (fresh-line) (pretty-print '(a)) (simple-format #t "~a" 2)
   (printf "~&3") (flush-output) (force-output)))
; expect "1\n(a)\n2\n3"
(list (write-to-string "a") (object->string "a" display) (read-from-string "(a) b"))
; expect ("\"a\"" "a" (a))

;;; A backward search looks only as far back as it must.
(let ((text (make-string 20000 #\a)))
  (count (lambda (end) (eqv? (string-search-backward "aa" text end) end)) (iota 300 20000 -1)))
; expect 300
(list (string-search-backward "" "ab" 1) (string-search-backward "b" "ab" 1)) ; expect (1 #f)
