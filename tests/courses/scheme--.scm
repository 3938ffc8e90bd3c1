#lang scheme--
(class (Pair x y) (Pair 1 2))  ; expect (Pair _ _)
(class (Pair x y) (val p (Pair 1 2) (if (sel p x) p 0)))  ; expect (Pair 1 _)
(class (Pair x y) (case (Pair 1 2) ((Pair a b) (- a b)))))))  ; expect -1
(class (Pair x y) (class (Unit) (case (Pair 1 2) ((Unit) 0) (p (sel p y)) (never checked (at all)))))  ; expect 2
(def f 1 (def g f (def f 2 g)))  ; expect 1
(class (Pair x y) (val p (Pair 1 2) (class (Pair y x) (sel p x))))  ; expect 1
(class (Pair x y) (val p (Pair 1 2) (class (Pair x y) (case p ((Pair a b) 0) (other 1)))))  ; expect 1
(sel (class (Pair x y) (Pair 1 2)) x)  ; expect 1
(val x 1 (val x (+ x 1) x))  ; expect 2
(cons (+ "a" "b") (cons (/ -7 2) (cons (+ 2147483647 1) (cons (null? nil) (quote (a 1))))))  ; expect (ab -3 -2147483648 1 a 1)
(class (P x) (cons (= (P (+ 1 1)) (P 2)) (cons (= (quote (1)) (cons 1 nil)) (cons (if nil 1 0) nil))))  ; expect (1 1 1)
((lambda (f) (f (+ 1 2) 4)) *)  ; expect 12

;; `trace` prints each time that its operand is evaluated.
(val x (trace 7) 0)  ; expect 0
(def x (trace 7) 0)  ; expect 0
(val x (trace 7) (* x x))
; expect 7
; expect 49
(def id (lambda (x) x) (def zero (lambda (x) 0) (zero (trace (id (trace 7))))))  ; expect 0
(def sq (lambda (x) (* x x)) (sq (trace (sq (trace (sq (trace 2)))))))
; expect 2
; expect 4
; expect 16
; expect 256
(class (Pair x y) (def zero (lambda (x) 0) (val x (Pair (trace 1) (trace 2)) (zero (sel x x)))))  ; expect 0
(class (Pair x y) (def zero (lambda (x) 0) (case (Pair (trace 1) (trace 2)) ((Pair a b) (zero a)))))  ; expect 0
(class (Pair x y) (val x (Pair (trace 3) (trace 2)) (* (sel x x) (sel x x))))
; expect 3
; expect 9
(class (Pair x y) (case (Pair (trace 3) (trace 2)) ((Pair a b) (* a a))))
; expect 3
; expect 9
(def sq1 (lambda (x) (* x x)) (def sq2 (lambda (y) (sq1 y)) (sq2 (trace 5))))
; expect 5
; expect 25
(def pick (lambda (a b) (if b a 0)) (pick (trace 1) (trace 2)))
; expect 2
; expect 1
; expect 1

(class (Pair x y) (Pair 1))  ; expect ClassArityMismatch: wrong arity for class Pair
(class (Pair x y) (Pair 1 2 3))  ; expect ClassArityMismatch: wrong arity for class Pair
(class (Pair x y) (case (Pair 1 2) ((Pair a) a)))  ; expect ClassArityMismatch: wrong arity for class Pair
(class (Pair x y) (sel (Pair 1 2) z))  ; expect FieldError: class Pair has no field z
(+ 1 (sel (+ 2 3) x))  ; expect error at 0:6: SelError: selection from a non-object: 5
(class (A) (class (B) (case (A) ((B) 1))))  ; expect MatchError: match error on: (A)
(case (+ 1 2) (x x))  ; expect MatchError: match error on: (+ 1 2)
(class (A) (case (A) (1 2 3)))  ; expect SyntaxError: invalid case branch: (1 2 3)
(class (A) (case (A) ((B) 1)))  ; expect UndefinedSymbol: undefined: B
(class (pair x) 0)  ; expect SyntaxError: malformed class: pair
(class (Pair X) 0)  ; expect SyntaxError: malformed field: X
(val X 1 0)  ; expect SyntaxError: malformed parameter: X
(class (A x) (case (A 1) ((A Y) 0)))  ; expect SyntaxError: malformed parameter: Y
nowhere  ; expect UndefinedSymbol: undefined: nowhere
((lambda (x) x) 1 2)  ; expect FunArityMismatch: wrong number of arguments
(/ 1 0)  ; expect AppError: /: division by zero
(/ "a" 1)  ; expect AppError: /: expected an integer, got a
(+ "a" 1)  ; expect AppError: +: expected a string, got 1
(1 2)  ; expect AppError: application of a non-function: 1

;; A chain of a million promises.
(def count (lambda (n total) (if n (count (- n 1) (+ total 1)) total)) (count 1000000 0))  ; expect 1000000
