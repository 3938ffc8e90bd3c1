(import (scheme base) (scheme char) (only (srfi 13) string-join string-pad) (srfi 130))

(define text "a λ, b")
(define start (string-cursor-start text))
(define end (string-cursor-end text))
(map string-cursor? (list start end -1 #f)) ; expect (#t #t #f #f)
(string-ref/cursor text (string-cursor-next text (string-cursor-next text start))) ; expect #\λ
(string-ref/cursor text (string-cursor-prev text end)) ; expect #\b
(substring/cursors text (string-cursor-forward text start 2) (string-cursor-back text end 2))
; expect "λ,"
(map (lambda (holds?) (holds? start end))
     (list string-cursor=? string-cursor<? string-cursor>? string-cursor<=? string-cursor>=?))
; expect (#f #t #f #t #f)
(string-cursor-diff text (string-index->cursor text 1) end) ; expect 5
(string-cursor->index text end) ; expect 6
(list (string->list/cursors text 5) (string->vector/cursors text 0 1) (string-copy/cursors text 3))
; expect ((#\b) #(#\a) ", b")
(let ((seen '())) (string-for-each-cursor (lambda (at) (set! seen (cons at seen))) text 4) seen)
; expect (5 4)

;; A search that fails gives an end of its range.
(list (string-index text char-whitespace?) (string-index text char-numeric? 0 4)) ; expect (1 4)
(list (string-index-right text #\space) (string-index-right text char-numeric? 2)) ; expect (5 2)
(list (string-skip text char-alphabetic?) (string-skip text char?)) ; expect (1 6)
(list (string-skip-right text char-alphabetic?) (string-skip-right text char?)) ; expect (5 0)
(list (string-contains "abab" "ab") (string-contains-right "abab" "ab")) ; expect (0 2)
(list (string-contains-right "abab" "ab" 0 3) (string-contains-right "ab" "")) ; expect (0 2)
(string-contains-right "abab" "xba" 2 4 1) ; expect #f
(string-contains-right (string-append "xab" (make-string 200 #\a)) "ab") ; expect 1

(string-replicate "abc" -1 4) ; expect "cabca"
(list (string-remove char-whitespace? text) (string-filter char-alphabetic? text))
; expect ("aλ,b" "aλb")
(string-split ",a,,b," ",") ; expect ("" "a" "" "b" "")
(list (string-split ",a," "," 'prefix) (string-split ",a," "," 'suffix))
; expect (("a" "") ("" "a"))
(string-split "a::b::c" "::" 'infix 1) ; expect ("a" "b::c")
(list (string-split "abc" "") (string-split "abc" "" 'infix 1)) ; expect (("a" "b" "c") ("a" "bc"))
(list (string-split "" ",") (string-split "a,b,c" "," 'infix #f 2 4)) ; expect (() ("b" ""))

;; These are SRFI 13's.
(list (string-null? "") (string-every char? "a") (string-any char-numeric? "a")) ; expect (#t #t #f)
(string-join (list (string-tabulate (lambda (index) #\x) 2)
                   (string-unfold null? car cdr '(#\a #\b))
                   (string-unfold-right null? car cdr '(#\a #\b))
                   (reverse-list->string '(#\c #\d))
                   (string-reverse "ef")
                   (string-replace "abc" "-" 1 2)))
; expect "xx ab ba dc fe a-c"
(map (lambda (cut) (cut "abc" 1))
     (list string-take string-take-right string-drop string-drop-right string-pad string-pad-right))
; expect ("a" "c" "bc" "ab" "c" "a")
(map (lambda (trim) (trim " a ")) (list string-trim string-trim-right string-trim-both))
; expect ("a " " a" "a")
(map (lambda (compare) (compare "ab" "abb"))
     (list string-prefix-length string-suffix-length string-prefix? string-suffix?))
; expect (2 1 #t #f)
(list (string-concatenate '("a" "b")) (string-concatenate-reverse '("a" "b"))) ; expect ("ab" "ba")
(list (string-fold cons '() "ab") (string-fold-right cons '() "ab") (string-count "aba" #\a))
; expect ((#\b #\a) (#\a #\b) 2)

(string-cursor-next text end) ; expect error: string-cursor-next: the cursor would leave the string…
(string-ref/cursor text end) ; expect error: string-ref/cursor: there is no character at the end…
(string-cursor->index text 7) ; expect error: string-cursor->index: expected an integer from 0 to 6…
(string-split "" "," 'strict-infix) ; expect error: string-split: strict-infix needs some text
(string-split text #\,) ; expect error: string-split: expected a string, got #\,
(string-replicate "" 0 1) ; expect error: string-replicate: cannot repeat an empty part of ""
