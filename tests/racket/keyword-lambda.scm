(import (scheme base) (scheme write) (racket keywords))

(define join (keyword-lambda (first (second 2) . more) ((by first)) (list first second more by)))
(define by (string->keyword "by"))

(join 1)  ; expect (1 2 () 1)
(join 1 3 4)  ; expect (1 3 (4) 1)
(keyword-apply join (list by) '(comma) 1 '(5))  ; expect (1 5 () comma)
(eq? by (string->keyword "by"))  ; expect #t
(keyword-apply car (list by) '(1) '((1)))  ; expect error: application: procedure does not accept…
((keyword-lambda named () (by) by))  ; expect error: application: required keyword argument…
