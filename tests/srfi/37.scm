(import (scheme base) (srfi 37))

(define (note option name argument seen) (cons (list name argument) seen))
(define output (option '(#\o "output") #t #f note))
(define options
  (list (option '(#\v "verbose") #f #f note) output (option '(#\c "colour") #f #t note)))
(define (parse . words)
  (reverse (args-fold words options
                      (lambda (option name argument seen)
                        (cons (list 'unknown (option-names option) argument) seen))
                      cons
                      '())))

(list (option-names output) (option-required-arg? output) (option-optional-arg? output))
; expect ((#\o "output") #t #f)
(eq? (option-processor output) note) ; expect #t
(parse "-vvo" "-x" "a") ; expect ((#\v #f) (#\v #f) (#\o "-x") "a")
(parse "-vofile" "-" "") ; expect ((#\v #f) (#\o "file") "-" "")
(parse "--output=a=b" "--output" "c" "--output=")
; expect (("output" "a=b") ("output" "c") ("output" ""))
(parse "-c" "red" "-c" "-v" "-cblue") ; expect ((#\c "red") (#\c #f) (#\v #f) (#\c "blue"))
(parse "--colour" "red" "-o") ; expect (("colour" #f) "red" (#\o #f))
(parse "a" "--" "-v" "--") ; expect ("a" "-v" "--")
(parse "-xv" "--new=1") ; expect ((unknown (#\x) #f) (#\v #f) (unknown ("new") "1"))
(let-values ((seeds (args-fold '("a" "b") '() note
                               (lambda (word n all) (values (+ n 1) word)) 0 #f)))
  seeds)
; expect (2 "b")

(parse 'a) ; expect error: args-fold: expected a list of strings, got (a)
(option '(v) #f #f note) ; expect error: option: expected a list of characters and strings…
