;; R7RS 4.3: the corners of the pattern language.
(define-syntax try
  (syntax-rules () ((_ rules use ...) (let-syntax ((m rules)) (list (m . use) ...)))))

(try (syntax-rules (_) ((m _) 'literal) ((m x) 'other)) (_) (1)) ; expect (literal other)
(try (syntax-rules () ((_ _ _) '_)) (1 2)) ; expect (_)
(try (syntax-rules () ((_ _ ... last) 'last)) (1 2 3)) ; expect (3)
(try (syntax-rules (...) ((_ a ...) '(a ...)) ((_ . other) 'no)) (1 ...) (1 2)) ; expect ((1 ...) no)
(try (syntax-rules dots (dots) ((_ a dots) 'a) ((_ . other) 'no)) (1 dots) (1 2)) ; expect (1 no)
(try (syntax-rules () ((_ a) '(... (a ...)))) (1)) ; expect ((1 ...))
(try (syntax-rules dots () ((_ ... a dots) '(... (dots dots) a dots))) (1 2 3)) ; expect ((1 dots 2 3))
(try (syntax-rules () ((name x) 'name)) (1)) ; expect (name)
(try (syntax-rules (name) ((name x) x)) (1)) ; expect (1)
(try (syntax-rules () ((x x) x)) (1)) ; expect (1)
(try (syntax-rules () ((_ #(a b ... c)) '#(c b ... a)) ((_ x) 'no)) (#(1 2 3 4)) (#(1 2)) (#(1)) ((1 2)))
; expect (#(4 2 3 1) #(2 1) no no)
(try (syntax-rules () ((_ (a ... . tail)) '(tail a ...))) ((1 2)) ((1 . 2)) (3)) ; expect ((() 1 2) (2 1) (3))
(try (syntax-rules () ((_ (a ...) tail) '(a ... . tail))) (() 1) ((1) (2))) ; expect (1 (1 2))
(try (syntax-rules () ((_ a ...) 'proper) ((_ . a) 'dotted)) (1 2) (1 . 2)) ; expect (proper dotted)
(try (syntax-rules () ((_ 1) 'a) ((_ 1.0) 'b) ((_ #\a) 'c) ((_ #u8(1)) 'd) ((_ #f) 'e) ((_ ()) 'f) ((_ 1/2) 'g))
     (1.0) (#\a) (#u8(1)) (#f) (()) (2/4)) ; expect (b c d e f g)
(try (syntax-rules () ((_) #(a b))) ()) ; expect (#(a b))
(try (syntax-rules () ((_ x) (case x ((a) (eq? `a x)) (else 'no)))) ('a)) ; expect (#t)
(try (syntax-rules () ((_) (cdr '#0=(a b . #0#)))) ()) ; expect (#0=(b a . #0#))
(try (syntax-rules () ((_ x) (cadr 'x))) (#0=(a b . #0#))) ; expect (b)

(let ((f (lambda () 'outer)))
  (list (let-syntax ((f (syntax-rules () ((_) 'inner))) (g (syntax-rules () ((_) (f))))) (g))
        (letrec-syntax ((f (syntax-rules () ((_) 'inner))) (g (syntax-rules () ((_) (f))))) (g))))
; expect (outer inner)
(let ((x 1)) (let-syntax () (define x 2) x) x) ; expect 1
(let ((... 2)) (let-syntax ((m (syntax-rules () ((_ a ...) (list ... a))))) (m 1 5))) ; expect (5 1)

;; An inserted identifier differs from a given one of the same spelling.
(define-syntax bind-both (syntax-rules () ((_ given) ((lambda (given x) (list given x)) 1 2))))
(bind-both x) ; expect (1 2)
(define-syntax literal-or-variable
  (syntax-rules ()
    ((_ given) (let-syntax ((m (syntax-rules (k) ((_ given) 'variable) ((_ y) 'literal)))) (m z)))))
(literal-or-variable k) ; expect variable
(define-syntax define-pair
  (syntax-rules ()
    ((_ make given first second) (define-record-type pair (make given x) pair? (given first) (x second)))))
(let () (define-pair make x first second) (list (first (make 1 2)) (second (make 1 2)) (pair? '(1))))
; expect (1 2 #t)
(define-syntax no-rules (syntax-rules ()))
(no-rules) ; expect error: no rule of this macro matches (no-rules)
(lambda () (syntax-error "refused before it runs:" (a b))) ; expect error: refused before it runs: (a b)
