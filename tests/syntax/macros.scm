;; R7RS 4.3: hygienic macros.
(define-syntax swap!
  (syntax-rules () ((_ a b) (let ((held a)) (set! a b) (set! b held)))))
(let ((held 1) (other 2)) (swap! held other) (list held other))  ; expect (2 1)
(let ((let 1) (set! 2)) (swap! let set!) (list let set!))  ; expect (2 1)
(let ((x 'outer)) (let-syntax ((get (syntax-rules () ((_) x)))) (let ((x 'inner)) (get))))  ; expect outer
(letrec-syntax ((any (syntax-rules () ((_) #f) ((_ a b ...) (let ((t a)) (if t t (any b ...)))))))
  (let ((t 5)) (any #f t)))  ; expect 5

(define-syntax shapes
  (syntax-rules ()
    ((_ #(v ...)) '(vector v ...))
    ((_ (a ... y z . tail)) '((a ...) y z tail))
    ((_ "text" _) 'literal)
    ((_ (k v ...) ...) '((k ...) (v ... ...) ((k v) ...) ...))))
(shapes #(1 2))  ; expect (vector 1 2)
(shapes (1 2 3 4 . 5))  ; expect ((1 2) 3 4 5)
(shapes "text" ignored)  ; expect literal
(shapes 1)  ; expect error: no rule of this macro matches (shapes 1)

(define-syntax flatten (syntax-rules () ((_ (v ...) ...) '(v ... ...))))
(flatten (1 2) () (3))  ; expect (1 2 3)
(define-syntax cross (syntax-rules () ((_ (a ...) (b ...)) '((a b ...) ...))))
(cross (1 2) (x y z))  ; expect ((1 x y z) (2 x y z))
(define-syntax keyed (syntax-rules () ((_ (k v ...) ...) '(((k v) ...) ...))))
(keyed (a 1 2) (b 3))  ; expect (((a 1) (a 2)) ((b 3)))
(define-syntax each-with-all (syntax-rules () ((_ a ...) '((a a ...) ...))))
(each-with-all 1 2)  ; expect ((1 1 2) (2 1 2))
(define-syntax custom (syntax-rules etc () ((_ a etc) '(a etc ...))))
(custom 1 2)  ; expect (1 2 ...)

(define-syntax arrow? (syntax-rules (->) ((_ ->) #t) ((_ other) #f)))
(list (arrow? ->) (arrow? <-) (let ((-> 1)) (arrow? ->)))  ; expect (#t #f #f)

;; Macros that define macros and variables.
(define-syntax define-lister
  (syntax-rules () ((_ name) (define-syntax name (syntax-rules () ((_ x (... ...)) (list x (... ...))))))))
(define-lister gather)
(gather 1 2)  ; expect (1 2)
(define-syntax define-counter
  (syntax-rules () ((_ name) (begin (define (name) (set! count (+ count 1)) count) (define count 0)))))
(define count 'mine)
(define-counter tick)
(define-counter tock)
(list (tick) (tick) (tock) count)  ; expect (1 2 1 mine)
(let () (define-counter local) (define count 'local) (local) (list (local) count))  ; expect (2 local)
(let () (define (early) (late)) (define-syntax late (syntax-rules () ((_) 'seen))) (early))  ; expect seen

(define-syntax strict (syntax-rules () ((_ (a)) a) ((_ other) (syntax-error "wanted a list:" other))))
(strict 5)  ; expect error: wanted a list: 5
(define-syntax lost (syntax-rules () ((_ a ...) a)))  ; expect error: this pattern variable matches a sequence…
(define-syntax forever (syntax-rules () ((_) (forever))))
(forever)  ; expect limit: macro expansion does not seem to end
(define-syntax doubling (syntax-rules () ((_ x ...) (doubling x ... x ...))))
(doubling 1)  ; expect limit: macro expansion does not seem to end
(define-syntax deeper (syntax-rules () ((_) (list (deeper)))))
(deeper)  ; expect limit: code is nested …
