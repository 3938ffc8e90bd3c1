#lang wyas
(cons 1 (cons "two" (cons #t (cons 'four ()))))  ; expect (1 "two" #t four)
()  ; expect '()
(write (+ 1 2))  ; expect "(+ 1 2)"
(write a b)  ; expect "(a b)"
(quote (nowhere 1))  ; expect (nowhere 1)
(let (x 1 y 2) (+ x y))  ; expect 3
(let ((x 1) (y 2)) (+ x y))  ; expect 3
(let (x 1) (let (x 2 y x) y))  ; expect 1
(let* (x 1 x (+ x 1)) x)  ; expect 2
(letrec ((down (lambda (n) (if (== n 0) 'end (down (- n 1)))))) (down 3))  ; expect end
((delay (+ 1 2)))  ; expect 3
(case (+ 1 1) ((1) 'one) ((2 3) 'few) (else 'many))  ; expect few
(do ((i 0 (+ i 1)) (sum 0 (+ sum i))) ((== i 5) sum))  ; expect 10
(define y 1)  ; expect y
(begin (define y (+ y 1)) (define add (lambda (x) (+ x y))) (let (y 10) (add y)))  ; expect 12
(begin (define a (lambda (n) (if (== n 0) #t (b (- n 1))))) (define b (lambda (n) (a n))) (a 3))  ; expect #t
(+ (let (a 1) ((define b 2) (+ a b))) (begin ((define c 20) (+ c c))))  ; expect 43
((lambda (n) ((define twice (* n 2)) (define more (+ twice 1)) more)) 3)  ; expect 7
(begin ((lambda (n) n) 5))  ; expect 5
(cadr '(1))  ; expect '()
{- a {- nested -} comment -} (cons car (lambda (x) x))  ; expect ((internal function) (lambda function))
(cons (cons 1 2) (cons (++ "a" "b") (cons (and #t #f) (cons (eq? "a" "a") (null? (cdr '(1)))))))  ; expect ((1 2) "ab" #f #t #t)
(cons (read "(+ 1 2)") (cons (parse "(a b)") (cons (eval '(* 2 3)) (show '(1 "s")))))  ; expect (3 (a b) 6 "(1 "s")")
(map (curry * 2) (filter odd? (append (reverse '(1 2 3)) '(5))))  ; expect (6 2 10)
(cons (foldr cons '() '(1 2)) (cons (foldl - 10 '(1 2)) (cons (max 1 '(5 2)) (cons (assq 'b '((a 1) (b 2))) (fact 21)))))
; expect ((1 2) 7 5 (b 2) 51090942171709440000)
(cons (cadadr '(1 (2 3))) (unfold (curry + 1) 1 (curry < 2)))  ; expect (3 1 2 3)
(file? "no such file")  ; expect #f

nowhere  ; expect Error Unbound Variable: nowhere
(5 1)  ; expect Error Not a Function: 5
(if 1 2 3)  ; expect Error Bad Special Form: if
(if #t 1)  ; expect Error Bad Special Form: if
(let x)  ; expect Error Bad Special Form: let
(lambda)  ; expect Error Bad Special Form: lambda
(let (1 2) 3)  ; expect Error Type Mismatch: atom 1
(cons 1 (+ 1 "a"))  ; expect error at 0:9: Error Type Mismatch: numeric op "a"
(or #t 1)  ; expect Error Type Mismatch: bool op 1
(cadr 1)  ; expect Error Expected List in function cadr
(assoc 1 '(2))  ; expect Error Expected List in function assoc
(length '(1 . 2))  ; expect Error Type Mismatch: list (1 . 2)
(slurp "no such file")  ; expect Error reading file: no such file or directory: "no such file"
(- 1)  ; expect Error Number Arguments, expected 2 received args: 1
;; max-heap: 8M
(define loop (lambda (n) (if (== n 0) 'done (loop (- n 1)))))
(loop 1000000)  ; expect done
