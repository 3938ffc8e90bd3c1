#lang cis352
(((lambda (f) (lambda (x) (if (equal? x 0) 1 (* x ((f f) (- x 1))))))
  (lambda (f) (lambda (x) (if (equal? x 0) 1 (* x ((f f) (- x 1)))))))
 20)  ; expect 2432902008176640000
(let ([x +]) (x 1 2))  ; expect +: undefined
(let ([+ 5]) (+ + +))  ; expect 10
((lambda (x) (lambda (y) (y x))) 5)  ; expect #<procedure>
((let ([x 5]) (lambda (b) (if b x 12))) #t)  ; expect 5
(let ([x 5]) (begin (set! x 12) x))  ; expect 12
(let ([x 0]) (begin (set! x (+ x 1)) (set! x (+ x 1)) x))  ; expect 2
(let ([f (lambda (x) (lambda (y) (begin (set! x (+ x 1)) x)))])
  (let ([g (f 5)] [h (lambda (x y) y)]) (h (g 1) (g 1))))  ; expect 7
(let ([f (lambda (x) (lambda (y) (begin (set! x (+ x 1)) x)))])
  (let ([g (f 5)] [h (lambda (x y) y)]) (let ([result (g 1)]) (h result result))))  ; expect 6
((lambda (x y) x) 3 4)  ; expect 3
(let ([x 1]) (let ([x 2] [y x]) y))  ; expect 1
(let ([y 1]) (let ([x (begin (set! y 2) 0)] [z y]) z))  ; expect 2
(let ([n 0]) ((begin (set! n 1) (lambda (a b) (cons a b))) n (begin (set! n 2) n)))  ; expect (1 . 2)
(if 0 (if #f nowhere 1) nowhere)  ; expect 1
(append (cons (/ 6 4) null) (cons (sub1 (add1 1.5)) '()) (cons (empty? (cdr (cons 1 empty))) (car (cons 2 3))))  ; expect (3/2 1.5 #t . 2)
(cons (* 0 1.5) (cons (* 1e20 10) (/ 1.0 10000000)))  ; expect (0 1e+21 . 1e-7)
(let ([x 1]) (set! x 2))  ; expect #<void>
(5 1)  ; expect application: not a procedure; given: 5
(+ 1 (car 2))  ; expect error at 0:6: car: expected a pair, got 2
(add1 'a)  ; expect add1: expected a number, got a
(sub1 'a)  ; expect sub1: expected a number, got a
(empty?)  ; expect empty?: expected 1 argument, got 0
((lambda (x) x))  ; expect Error
(if 1 2)  ; expect bad syntax in: (if 1 2)
;; max-heap: 8M
((lambda (f) (f f 1000000)) (lambda (f n) (if (equal? n 0) #t (f f (sub1 n)))))  ; expect #t
(cons 1e13 (cons 1e14 (cons 123456789012000. (cons .0001 1e-5))))  ; expect (10000000000000.0 1e+14 123456789012000.0 0.0001 . 1e-5)
