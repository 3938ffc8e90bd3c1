;; Neither side captures the other's names.
(define-syntax swap!
  (lambda (form)
    (syntax-case form ()
      ((_ a b) #'(let ((kept a)) (set! a b) (set! b kept))))))
(let ((kept 1) (let 2)) (swap! kept let) (list kept let))  ; expect (2 1)

;; Nested ellipses, tails, vectors, and a variable of depth 0 under them.
(define-syntax shuffle
  (lambda (form)
    (syntax-case form ()
      ((_ tag (a b ...) ... #(c ... d) . e) #''((tag a) ... (b ... ...) d #(c ...) e (... ...))))))
(shuffle t (1 2 3) (4) (5 6) #(7 8 9) . 10)  ; expect ((t 1) (t 4) (t 5) (2 3 6) 9 #(7 8) 10 ...)

;; Literals go by meaning, and fenders fall through.
(define-syntax classify
  (lambda (form)
    (syntax-case form (else)
      ((_ else) #''else)
      ((_ x) (identifier? #'x) #''name)
      ((_ x) #''other))))
(list (classify else) (let ((else 1)) (classify else)) (classify 5))  ; expect (else name other)
(classify 1 2)  ; expect error at 0:1: classify: no clause matches in (classify 1 2)

;; Deliberate capture, also when another macro wrote the use.
(define-syntax if-it
  (lambda (form)
    (syntax-case form ()
      ((keyword test then)
       (with-syntax ((it (datum->syntax #'keyword 'it)))
         #'(let ((it test)) (and it then)))))))
(if-it 5 (* it 2))  ; expect 10
(define-syntax twice-it (syntax-rules () ((_ test user) (if-it test (list it user)))))
(let ((it 'mine)) (twice-it 3 it))  ; expect (3 mine)

(define-syntax sums
  (lambda (form)
    (syntax-case form ()
      ((_ n ...)
       (with-syntax (((t ...) (generate-temporaries #'(n ...))))
         #`(let ((t n) ...) (list #,(apply + (syntax->datum #'(n ...))) #,@(reverse #'(t ...)))))))))
(sums 1 2 3)  ; expect (6 3 2 1)

(let ((cell (list 1)))
  (define-syntax head (identifier-syntax (car cell)))
  (let ((cell 'other)) (+ head head)))
; expect 2

(define-syntax my-or
  (er-macro-transformer
   (lambda (form rename compare)
     `(,(rename 'let) ((,(rename 'x) ,(cadr form))) (,(rename 'if) ,(rename 'x) ,(rename 'x) ,(caddr form))))))
(let ((x 7) (if list)) (my-or #f x))  ; expect 7

(define-macro (while test . body)
  (let ((loop (gensym))) `(let ,loop () (when ,test ,@body (,loop)))))
(let ((n 0)) (while (< n 3) (set! n (+ n 1))) n)  ; expect 3
(while #t
  (car 5))
; expect error at 0:3: car: expected a pair, got 5

;; A transformer runs before the variables around it exist.
(let ((n 1)) (define-syntax early (lambda (form) n)) (early))
; expect error: the variable `n` does not exist when this code runs
(define smuggled #f)
(define-syntax smuggle (lambda (form) (if smuggled smuggled (begin (set! smuggled (cadr form)) 0))))
(let ((secret 1)) (let-syntax ((leak (syntax-rules () ((_) (smuggle secret))))) (leak)))  ; expect 0
(smuggle)  ; expect error: the variable `secret` does not exist when this code runs

(define-syntax bare (lambda (form) (syntax-case form () ((_ a) a))))
; expect error: `a` is a pattern variable, so it belongs in a `syntax` template
(define-syntax flat (lambda (form) (syntax-case form () ((_ a ...) #'a))))
; expect error: syntax: missing ellipsis in a
(define-macro (dive) (eval '(dive)))
(dive)  ; expect limit: macro expansion does not seem to end

;; An identifier macro can be assigned.
(define cell (list 1))
(define-syntax head
  (identifier-syntax (name (car cell)) ((set! name value) (set-car! cell value))))
(set! head (+ head 1))
(list head cell) ; expect (2 (2))
