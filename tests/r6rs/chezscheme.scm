(import (chezscheme))

;; A module hides its helpers, in a body as at top level.
(module (next!) (define calls 0) (define (next!) (set! calls (+ calls 1)) calls))
(next!) (next!)  ; expect 2
calls  ; expect Error
(let ()
  (module stack (push (pop take)) (define push cons) (define take cdr)
    (define-syntax pop (syntax-rules () ((_ s) (take s)))))
  (import stack)
  (pop (push 1 '(2))))
; expect (2)
(let () (module m (a b) (define a 1) (define b 2)) (import (prefix (only m b) m:)) m:b)  ; expect 2
(module (ghost))  ; expect error: `ghost` is exported but not defined

;; A macro that gives a procedure can look up values and properties.
(define-syntax answer (make-compile-time-value 42))
(define colour)
(define-property answer colour 'blue)
(define-syntax about
  (lambda (form)
    (lambda (lookup)
      (syntax-case form ()
        ((_ name) #`'(#,(lookup #'name) #,(datum->syntax #'name (lookup #'name #'colour))))))))
(list (about answer) (about car) (let ((answer 1)) (about answer)))  ; expect ((42 blue) (#f #f) (#f #f))
answer  ; expect Error

(define-syntax with-size
  (lambda (form)
    (syntax-case form ()
      ((keyword items body)
       (with-implicit (keyword size)
         #`(let ((size #,(+ (length (syntax->list #'items)) (length (datum items))))) body))))))
(indirect-export with-size colour)
(with-size (a b) size)  ; expect 4
(define-syntax width
  (lambda (form)
    (let ((source (annotation-source (syntax->annotation (cadr form)))))
      (and (string? (source-file-descriptor-path (source-object-sfd source)))
           (- (source-object-efp source) (source-object-bfp source))))))
(width (λ  2))  ; expect 6
(syntax-error #'(a b) "too " "odd")  ; expect error: a: too odd (a b)
(with-values (values 1 2) (rec add (case-lambda ((a b) (add (+ a b))) ((a) a))))  ; expect 3

(trace-define (fact n) (if (= n 0) 1 (* n (fact (- n 1)))))
(fact 1)
; expect |(fact 1)
; expect | (fact 0)
; expect | 1
; expect |1
; expect 1
(trace-let loop ((n 5)) (values))
; expect |(loop 5)
; expect |
(trace-define-syntax one (lambda (form) 1))
(one)
; expect |(one (one))
; expect |1
; expect 1

(let ((g (gensym "x")))
  (list (gensym? g) (gensym? 'x) (symbol->string g) (eq? g (gensym "x"))
        (eq? g (gensym "x" (gensym->unique-string g)))
        (parameterize ((print-gensym #f)) (format "~s" (list g)))))
; expect (#t #f "x" #f #t "(x)")
(gensym->unique-string '#{a b-1})  ; expect "b-1"
(parameterize ((print-level 2) (print-length 3)) (write '(1 (2 (3)) #(4 5 6 7) 8)) (printf " ~a" '(1 . 2)))
; expect (1 (2 (...)) #(4 5 6 ...) ...) (1 . 2)
(define (report thunk) (guard (c (#t (display-condition c))) (thunk)))
(report (lambda () (errorf 'oven "~a is ~s" 'it "hot")))  ; expect Exception in oven: it is "hot"
(report (lambda () (assertion-violationf #f "~s" (iota 9))))  ; expect Exception: (0 1 2 3 4 5 ...)
(report (lambda () (error 'oven "hot" 1 2)))  ; expect Exception in oven: hot with irritants (1 2)
(report (lambda () (warningf 'oven "~a" 'warm)))  ; expect Warning in oven: warm
(report (lambda () (raise 5)))  ; expect Exception occurred with non-condition value 5
(with-exception-handler (lambda (c) 'noted) (lambda () (warning #f "warm")))  ; expect noted

(list (sort < '(2 1)) (sort! > (list 1 2)) (merge < '(1 3) '(2)) (fx1+ 1) (fx1- 1) (fx< 1 2 3) (fxsll 1 4))
; expect ((1 2) (2 1) (1 2 3) 2 0 #t 16)
(= (most-positive-fixnum) (- -1 (most-negative-fixnum)))  ; expect #t
(let ((table (make-eq-hashtable)))
  (eq-hashtable-set! table 'a 1)
  (eq-hashtable-update! table 'b add1 5)
  (eq-hashtable-delete! table 'a)
  (list (eq-hashtable-ref table 'b #f) (eq-hashtable-contains? table 'a) (hashtable-values table)))
; expect (6 #f #(6))
(list (interpret '(+ 1 2)) (optimize-level) (machine-type) (with-values (scheme-version-number) list))
; expect (3 2 evlis (9 5 8))

(let ()
  (meta define (depth form) (if (pair? form) (+ 1 (depth (car form))) 0))
  (define-syntax deep (lambda (form) (depth (cadr form))))
  (meta-cond (#f (define a 1)) ((= (depth '((x))) 2) (define a 2)) (else (define a 3)))
  (list a (deep (((y))))))
; expect (2 3)
(let ((item (list 1))) (parameterize ((print-graph #t)) (write (list item item))))  ; expect (#0=(1) #0#)
(list (top-level-bound? 'car) (top-level-bound? 'nowhere) (char? (directory-separator))
      (equal? (map car (library-directories)) (source-directories))
      (let ((table (make-weak-eq-hashtable))) (hashtable-set! table car 1) (hashtable-ref table car #f)))
; expect (#t #f #t #t 1)
(file-exists? (string-append (car (source-directories)) "/chezscheme.scm"))  ; expect #t
