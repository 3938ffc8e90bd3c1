(import (scheme base) (srfi 48))

(format "~A ~s~_~c~t~~~%" "a" "b" #\c) ; expect "a \"b\" c\t~\n"
(format #f "~d ~x ~o ~b" 1.5 255 9 1/2) ; expect "1.5 ff 11 1/10"
(let ((x (list 1))) (format "~w ~y" (list x x) x)) ; expect "(#0=(1) #0#) (1)\n"
(format "<~?~k>" "~a~a" '(1 2) "~s" '("x")) ; expect "<12\"x\">"
(format #t "~a" 'out) ; expect out
(substring (format "~h") 0 14) ; expect "(format [port]"

;;; A fresh line
(format "~&x~&~&y~a~&" "\n") ; expect "\nx\ny\n"
(let ((port (open-output-string)))
  (format port "~&x")
  (format port "~&y~%")
  (format port "~&z")
  (get-output-string port)) ; expect "x\ny\nz"

;;; Fixed format
(format "~5f|~5f|~5,1f|~f" 7 7. "ab" 2/3) ; expect "    7|  7.0|   ab|2/3"
(format "~7,3f|~1,0f|~1,2f" 2/3 77 -1234) ; expect "  0.667|77.|-1234.00"
(format "~1,1f ~1,1f ~1,2f" 0.25 0.35 9.999) ; expect "0.2 0.4 10.00"
(format "~1,1f ~f ~1,2f" 7.77e30 -2.5e-9 9.999e15) ; expect "7.8e30 -2.5e-9 1.00e16"
(format "~1,1f ~1,1f" 1-2i -inf.0) ; expect "1.0-2.0i -inf.0"

;;; Mistakes
(format "~a") ; expect error: format: too few arguments for "~a"
(format "" 1) ; expect error: format: too many arguments for ""
(format "~q") ; expect error: format: unknown directive ~q in "~q"
(format "~3") ; expect error: format: incomplete directive at the end of "~3"
(format "~3a" 1) ; expect error: format: only ~f takes a width, in "~3a"
(format "~3,f" 1) ; expect error: format: expected a count of digits after the comma in "~3,f"
(format "~d" 'a) ; expect error: format: expected a number, got a
(format 'a "") ; expect error: format: expected a string, #t, #f or an output port, got a
