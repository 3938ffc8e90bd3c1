;; R7RS 4.1.7 and 4.2: inclusion and the derived expressions.
(define-syntax all (syntax-rules () ((_ form) (call-with-values (lambda () form) list))))

(let () (include "support/Mixed.scm") (list Loud loud)) ; expect (upper lower)
(+ 1 (include-ci "support/sum.scm" "support/sum.scm")) ; expect 4

(list (all (and 1 (values 1 2))) (all (or #f (values))) (all (cond (1 => (lambda (x) (values x x)))))
      (all (case 1 (else (values 1 2)))) (all (do () (#t (values 1 2)))) (all (when 1 (values 1 2))))
; expect ((1 2) () (1 1) (1 2) (1 2) (1 2))
(let ((turns 0)) (case (begin (set! turns (+ turns 1)) 3) ((1) 1) (() 2) ((3) turns))) ; expect 1
(map (lambda (key) (case key ((2) 'exact) ((0.0) 'zero) (("a" (1)) 'same) ((()) 'empty) (else 'no)))
     (list 2.0 -0.0 (string #\a) (list 1) '())) ; expect (no no no no empty)
(case 'else ((else) 'datum) (else 'clause)) ; expect datum
(let ((memv #f) (eqv? #f) (if #f)) (case 1 ((1) 'hygienic))) ; expect hygienic
(list (cond-expand ((and) 1)) (cond-expand ((or) 1) (else 2)) (cond-expand ((not (or)) 3))) ; expect (1 2 3)
(let () (cond-expand (r7rs (define a 1) (define b 2))) (cond-expand (none 1) (else)) (+ a b)) ; expect 3
(map (lambda (name) (eval `(cond-expand (,name #t) (else #f)) (interaction-environment)))
     '(r7rs exact-closed exact-complex ieee-float full-unicode ratios)) ; expect (#t #t #t #t #t #t)
(memq #f (map (lambda (name) (eval `(cond-expand (,name #t) (else #f)) (interaction-environment)))
              (features))) ; expect #f

(let ((f -)) (let f ((n (f 1))) n)) ; expect -1
(let ((x 1)) (let* () (define x 2) x) (let*-values () (define x 3) x) (let-values () (define x 4) x) x) ; expect 1
(letrec ((x 1) (get (lambda () x))) (define x 2) (list x (get))) ; expect (2 1)
(letrec* ((x 1) (get (lambda () x))) (define x 2) (list x (get))) ; expect (2 1)
(let ((i 10)) (do ((i 0 (+ i 1)) (j i)) ((= i 2) j))) ; expect 10
(map (lambda (get) (get))
     (do ((i 0 (+ i 1)) (kept 0) (all '() (cons (lambda () kept) all))) ((= i 2) all) (set! kept i)))
; expect (1 0)
(let ((k #f) (seen '()))
  (let ((a 0) (b (call/cc (lambda (here) (set! k here) 0))))
    (set! a (+ a 1))
    (set! seen (cons a seen))
    (if (< b 2) (k (+ b 1)) seen))) ; expect (1 1 1)

(define setting (make-parameter 'outer))
(force (parameterize ((setting 'inner)) (delay (setting)))) ; expect outer
(let ((promise (delay 1))) (eq? promise (make-promise promise))) ; expect #t
(let* ((tries 0) (promise (delay (begin (set! tries (+ tries 1)) (if (= tries 1) (raise 'no) tries)))))
  (guard (e (#t (list (force promise) (force promise)))) (force promise))) ; expect (2 2)
(let* ((runs 0) (inner (delay (begin (set! runs (+ runs 1)) runs)))
       (a (delay-force inner)) (b (delay-force inner)))
  (list (force a) (force b) (force inner) (force a))) ; expect (1 1 1 1)

(all (parameterize () (define a 1) (values a 2))) ; expect (1 2)
(let* ((calls 0) (p (make-parameter 0 (lambda (x) (set! calls (+ calls 1)) x))))
  (parameterize ((p 1)) (p))
  calls) ; expect 2
(let ((p (make-parameter 0 (lambda (x) (setting))))) (parameterize ((setting 'inner) (p 1)) (p))) ; expect outer
(guard (e (#t (setting))) (parameterize ((setting 'inner)) (raise 1))) ; expect outer
(with-exception-handler
 (lambda (e) (setting))
 (lambda () (guard (e (#f 1)) (parameterize ((setting 'inner)) (raise-continuable 1))))) ; expect inner
(list (all (guard (e (#f 1)) (define a 1) (values a 2))) (all (guard (e (#t (values e e))) (raise 1))))
; expect ((1 2) (1 1))
(list (guard (e (e)) (raise 7)) (guard (else (else 1) (#t 2)) (raise #f))) ; expect (7 2)

(list `,1 `(1 ,@2) `#(a unquote b) `(,@'() . 1) `#(,@'())) ; expect (1 (1 . 2) #(a unquote b) 1 #())
`(1 `#(,(2 ,(+ 1 2)) ,@(4 ,@(list 5 6)))) ; expect (1 (quasiquote #((unquote (2 3)) (unquote-splicing (4 5 6)))))
```,,,(+ 1 2) ; expect (quasiquote (quasiquote (unquote (unquote 3))))
`(1 . `(,(a ,(+ 1 1)))) ; expect (1 quasiquote ((unquote (a 2))))
(let ((unquote 1)) `(,a)) ; expect ((unquote a))
(let ((make (lambda (x) `((1 2) ,x 3 4))))
  (list (eq? (car (make 1)) (car (make 2))) (eq? (cddr (make 1)) (cddr (make 2))))) ; expect (#t #t)
((case-lambda (all 'first) ((x) 'second)) 1) ; expect first
