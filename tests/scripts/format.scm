(import (scheme base) (evlis script))

;;; Destinations
(format "~a" 1) ; expect "1"
(format #f "~a ~s ~w" "a" "b" #\c) ; expect "a \"b\" #\\c"
(format #t "~a~%" 'x) ; expect x
(printf "~s~n" "x") ; expect "x"
(call-with-output-string (lambda (port) (format port "~a" 1) (fprintf port "~a" 2))) ; expect "12"

;;; Padding and numbers
(format "~4a|~4@a|~4,,,'*a|~v@a" 1 2 3 3 4) ; expect "1   |   2|3***|  4"
(format "~4d|~4,'0d|~:d|~@d|~d" 42 42 -1234567 5 1.5) ; expect "  42|0042|-1,234,567|+5|1.5"
(format "~8,'0b ~o ~x ~3r" 5 8 255 5) ; expect "00000101 10 ff 12"
(format "~,2f ~,0f ~f ~f ~g" 0.125 2.5 3 1e-7 1.5) ; expect "0.13 3. 3.0 0.0000001 1.5"
(format "~7,3f|~4f|~,1f|~,2f" 3.14159 3.14159 -0.04 +inf.0) ; expect "  3.142|3.14|-0.0|+inf.0"
(format "~e ~,2e ~,1e ~$" 1234.5 0.012345 9.99 3.14159) ; expect "1.2345e+3 1.23e-2 1.0e+1 3.14"

;;; Layout
(format "a~5tb~2@tc~_~/~~~2%") ; expect "a    b  c \t~\n\n"
(format "~&a~&~&b~
         c~!") ; expect "a\nbc"
(format "~c~@c~y" #\a #\b '(c d)) ; expect "a#\\b(c d)\n"

;;; Control
(format "~{~a~^, ~}" '(1 2 3)) ; expect "1, 2, 3"
(format "~:{~a=~a ~}~@{~a~}" '((a 1) (b 2)) 3 4) ; expect "a=1 b=2 34"
(format "~[a~;b~:;c~]~:[no~;yes~]~@[~a~]~@[~a~]" 5 #t #f 1) ; expect "cyes1"
(format "~d item~:p, ~d fl~:@p" 1 2) ; expect "1 item, 2 flies"
(format "~(~a~) ~:(~a~) ~@(~a~) ~:@(~a~)" "AB" "a b" "a b" "ab") ; expect "ab A B A b AB"
(format "~a~:*~a~*~?" 1 2 "<~a>" '(3)) ; expect "11<3>"
(format "~:{~a~:^, ~}|~:{~a~^-~a~}" '((1) (2)) '((1 2) (3))) ; expect "1, 2|1-23"
(format "~:@{~{~a~}~:^,~}" '((1 2)) '((3))) ; expect "12,3"
(format "~:^") ; expect error: format: misplaced ~:^ in "~:^"
(format "~@?~a" "<~a>" 1 2) ; expect "<1>2"
(format "~:*") ; expect error: format: too few arguments for "~:*"

;;; A mistake prints nothing.
(printf "text ~a") ; expect error: printf: too few arguments for "text ~a"
(format #f "~a" 1 2) ; expect error: format: too many arguments for "~a"
(format #f "~q") ; expect error: format: unknown directive ~q in "~q"
(format #f "~") ; expect error: format: incomplete directive at the end of "~"
(format #f "~{~a" '(1)) ; expect error: format: no ~} in "~{~a"
(format #f "~]") ; expect error: format: misplaced ~] in "~]"
(format #f "~{x~}" '(1)) ; expect error: format: ~{ would never end…
(format #f "~-1a" 1) ; expect error: format: wrong parameter for ~a in "~-1a"
(format #f "~c" 1) ; expect error: format: expected a character, got 1
(format #t) ; expect error: format: expected a template after #t
(format 1 "") ; expect error: format: expected a string, #t, #f or an output port, got 1
