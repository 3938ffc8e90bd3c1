(import (rnrs base) (rnrs control) (rnrs exceptions) (rnrs conditions))

(define (both procedure x y) (call-with-values (lambda () (procedure x y)) list))
(map (lambda (x y) (both div-and-mod x y)) '(17 17 -17 -17) '(5 -5 5 -5))
; expect ((3 2) (-3 2) (-4 3) (4 3))
(map (lambda (x y) (both div0-and-mod0 x y)) '(18 18 -18 -18) '(5 -5 5 -5))
; expect ((4 -2) (-4 -2) (-4 2) (4 2))
(list (div 7.5 2) (mod 7.5 2) (div 7/2 1/3) (mod 7/2 1/3) (div0 5 10) (mod0 5 10))
; expect (3.0 1.5 10 1/6 1 -5)
(list (div 1.0 0.1) (< (mod 1.0 0.1) 0.1) (mod 3 +inf.0))  ; expect (9.0 #t 3.0)
(div 1 0)  ; expect error: div: expected a real number other than zero, got 0
(mod +inf.0 1)  ; expect error: mod: expected a finite real number, got +inf.0
(map real-valued? '(1 2.0+0.0i 1+i a))  ; expect (#t #t #f #f)
(map rational-valued? '(1/2 +inf.0 0.5+0.0i))  ; expect (#t #f #t)
(map integer-valued? '(3.0+0.0i 1/2 "3"))  ; expect (#t #f #f)
(list (log 1) (log 0.0) (log 8 2))  ; expect (0 -inf.0 3.0)
(define (over x y) (/ x y))
(list (over 1.0 0) (over -1.0 0) (over 0.0 0) (/ 1.0 2 0) (over 1 2) (/ 4))
; expect (+inf.0 -inf.0 +nan.0 +inf.0 1/2 1/4)
(over 1 0)  ; expect error: /: division by zero
(list (expt 2 -1) (guard (c (#t (implementation-restriction-violation? c))) (expt 0 -1)))
; expect (1/2 #t)
(log 0)  ; expect error: log: undefined for 0
(list (number->string 255 16) (number->string 1.5 10 53) (number->string 1.5-0.1i 10 1))
; expect ("ff" "1.5|53" "1.5|2-0.1|52i")
(map string->number '("1.5|53" "2|10" "#e2|10" "|1" "1|" "x"))  ; expect (1.5 2.0 2 #f #f #f)
(string->number "ff" 16)  ; expect 255

;; Sequences that are walked together must be of one length.
(list (map + '(1 2) '(3 4) '(5 6)) (vector-map * '#(1 2) '#(3 4)))  ; expect ((9 12) #(3 8))
(map + '(1 2) '(3))  ; expect error: map: these differ in length: (1 2) (3)
(for-each + '(1) '(2) '())  ; expect error: for-each: these differ in length: (1) ()
(vector-for-each + '#(1) '(1))  ; expect error: vector-for-each: expected a vector, got (1)
(string-for-each list "ab" "c")  ; expect error: string-for-each: these differ in length: "ab" "c"

(assert (+ 1 2))  ; expect 3
(assert (= 1 2))  ; expect error: assertion failed: (= 1 2)
(error 'bake "too hot:" 300 "degrees")  ; expect error: bake: too hot: 300 "degrees"
(assertion-violation #f "no")  ; expect error: no
(error "too hot" 300)  ; expect error: error: expected a string as the message, got 300

(let () (define unset) (set! unset 1) unset)  ; expect 1
(letrec ((x y) (y 1)) x)  ; expect error: variable used before its definition: y
(letrec ((ones (cons 1 (lambda () ones)))) (car ((cdr ones))))  ; expect 1

;; The definitions in `let-syntax` belong to the body around it.
(let ((x 1))
  (let-syntax ((def (syntax-rules () ((_ name) (define name 2))))) (def x))
  x)
; expect 2
(let ()
  (letrec-syntax ((twice (syntax-rules () ((_ e) (* 2 e))))) (define (f) (twice (g))))
  (define (g) 4)
  (f))
; expect 8
(+ 1 (let-syntax () 2))  ; expect 3
(let-syntax 5)  ; expect error: malformed `let-syntax`: expected (let-syntax ((name transformer) ...) form ...)

`(1 (unquote 2 (+ 1 2)) (unquote) (unquote-splicing '(4) '(5 6)) #((unquote 7 8)))
; expect (1 2 3 4 5 6 #(7 8))
`(1 (unquote-splicing) 2)  ; expect (1 2)
(let ((names '(a b))) (equal? `(1 `(unquote ,@names c)) '(1 `(unquote a b c))))  ; expect #t
