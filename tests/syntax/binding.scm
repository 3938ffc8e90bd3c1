;; R7RS 4.1, 4.2.2, 4.2.4 and 5.3: procedures, bindings and definitions.
((lambda all all) 1 2)  ; expect (1 2)
((lambda (a b . rest) (list a b rest)) 1 2)  ; expect (1 2 ())
((lambda (a b c d e f g) (list g f e d c b a)) 1 2 3 4 5 6 7)  ; expect (7 6 5 4 3 2 1)
(let ((x 1)) (let ((x 2) (y x)) (list x y)))  ; expect (2 1)
(let* ((x 1) (x (+ x 1)) (y (* x 10))) (list x y))  ; expect (2 20)
(let loop ((loop 3)) loop)  ; expect 3
(letrec ((even? (lambda (n) (or (zero? n) (odd? (- n 1)))))
         (odd? (lambda (n) (and (positive? n) (even? (- n 1))))))
  (list (even? 10) (odd? 10)))  ; expect (#t #f)
(letrec* ((a 1) (b (+ a 1)) (c (lambda () (list a b)))) (c))  ; expect (1 2)
(letrec ((stream (cons 1 (lambda () stream)))) (car ((cdr stream))))  ; expect 1
(let () (define a b) (define b (list 1)) a)  ; expect error: variable used before its definition: b
(let () (define a 1) (display a) (define b (+ a 1)) (display b) (newline) b)
; expect 12
; expect 2

(letrec ((x (list y)) (y (list 1))) x)  ; expect error: variable used before its definition: y

;; `letrec` assigns only after every initialiser has returned, however often one returns.
(let ((k #f))
  (letrec ((a (call/cc (lambda (c) (set! k c) 0)))
           (b (call/cc (lambda (c) (set! k c) 0))))
    (if k
        (let ((again k)) (set! k #f) (set! a 5) (set! b 5) (again 0))
        (list a b))))  ; expect (0 0)

(do ((i 0 (+ i 1)) (fixed 'same) (all '() (cons i all))) ((= i 3) (list fixed all)))  ; expect (same (2 1 0))
(map (lambda (f) (f)) (do ((i 0 (+ i 1)) (all '() (cons (lambda () i) all))) ((= i 3) all)))  ; expect (2 1 0)
(let swap ((a 1) (b 2) (n 5)) (if (zero? n) (list a b) (swap b a (- n 1))))  ; expect (2 1)
(let turn ((a 1) (b 2) (n 3)) (let ((old a)) (if (zero? n) (list a b) (turn (+ a b) old (- n 1)))))  ; expect (7 4)
(let outer ((i 0) (pairs '()))
  (if (= i 3)
      pairs
      (let inner ((j 0) (pairs pairs))
        (if (= j i) (outer (+ i 1) pairs) (inner (+ j 1) (cons (cons i j) pairs))))))  ; expect ((2 . 1) (2 . 0) (1 . 0))

(define area (case-lambda ((r) (* 3 r r)) ((w h) (* w h)) ((a b . more) (length more))))
(list (area 2) (area 2 3) (area 1 2 3 4))  ; expect (12 6 2)
(area)  ; expect error: area: expected 1 or 2 or at least 2 arguments, got 0

(let-values (((a b) (values 1 2)) ((c . d) (values 3 4)) (e (values))) (list a b c d e))  ; expect (1 2 3 (4) ())
(let ((a 'outer)) (let-values (((a) 1) ((b) a)) b))  ; expect outer
(let*-values (((a b) (values 1 2)) ((c) (+ a b))) c)  ; expect 3
(define-values (q . more) (values 1 2 3))
(let () (define-values (x y) (floor/ 7 2)) (list q more x y))  ; expect (1 (2 3) 3 1)

(procedure? (case-lambda)) ; expect #t
((case-lambda) 1) ; expect error: a `case-lambda` with no clauses accepts no call…
