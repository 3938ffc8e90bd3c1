#lang racket
(require rackunit)

(define (greet name [greeting "hello"] #:end [end "."] #:times [times (string-length end)] . more)
  (list name greeting end times more))

(check-equal? (greet 'a) '(a "hello" "." 1 ()))
(check-equal? (greet #:end "!!" 'a "hi" 1 2) '(a "hi" "!!" 2 (1 2)))
(check-equal? (apply greet 'a #:times 0 '("yo")) '(a "yo" "." 0 ()))
(check-equal? (keyword-apply greet '(#:end) '("?") 'a '()) '(a "hello" "?" 1 ()))
(check-equal? (map (λ (x [y (* x 2)]) (+ x y)) '(1 2)) '(3 6))
(check-equal? (object-name greet) 'greet)

(define ((scaled factor #:plus plus) x [y 0]) (+ (* factor x) plus y))
(check-equal? ((scaled 2 #:plus 1) 10) 21)
(check-exn #rx"required keyword" (λ () (scaled 2)))
(check-exn #rx"does not expect" (λ () (greet 'a #:other 1)))
(check-exn #rx"does not accept" (λ () (list #:a 1)))
(check-exn exn:fail:contract:arity? (λ () ((λ (a [b 1]) a) 1 2 3)))
(check-equal? (call-with-values (λ () (procedure-keywords scaled)) list) '((#:plus) (#:plus)))
(check-equal? ((make-keyword-procedure list) #:b 2 #:a 1 0) '((#:a #:b) (1 2) 0))

(test-case "a default sees only the parameters before it"
  (define b 'outer)
  (check-equal? ((λ ([a b] [b 'inner]) (list a b))) '(outer inner)))

(test-case "operands are evaluated in the order written"
  (define order '())
  (define (note x) (set! order (cons x order)) x)
  (greet #:times (note 1) (note 2) #:end (note "3"))
  (check-equal? order '("3" 2 1)))

(check-true (and (keyword? '#:a) (not (symbol? '#:a)) (keyword<? '#:a (string->keyword "b"))))

(check-equal? (case (list "a" 1) [(("a" 1)) 'found] [else 'lost]) 'found)
(check-equal? (case 2 [(1) 'one] [(2 3) (define x 'few) x]) 'few)
(check-equal? (cond [#f 1]) (void))
(check-equal? (let/ec stop (+ 1 (stop 5))) 5)
(check-equal? (begin0 1 2) 1)
(check-equal? (local [(define x 1) (define (f) x)] (f)) 1)
(check-equal? (letrec-values ([(a b) (values (λ () b) 2)]) (a)) 2)
(check-equal? (let ([a 1] [b 2]) (set!-values (a b) (values b a)) (list a b)) '(2 1))
(check-equal? (list (nand 1 #f) (nor #f #f) (implies #f 1) ((thunk 1)) ((thunk* 2) 3))
              '(#t #t #t 1 2))
(check-regexp-match #px"^cpu time: \\d+" (with-output-to-string (λ () (time 1))))

(define depth (make-parameter 0))
(check-equal? (map parameter? (list depth car)) '(#t #f))
(check-equal? (parameterize* ([depth 1] [depth (+ (depth) 1)]) (depth)) 2)

(test-case "promises"
  (define later (delay (define x 1) x))
  (check-false (promise-forced? later))
  (check-equal? (force (lazy later)) 1))

(define-syntax-rule (swap! a b) (let ([kept a]) (set! a b) (set! b kept)))
(check-equal? (let ([kept 1] [other 2]) (swap! kept other) (list kept other)) '(2 1))

(define-syntax choose
  (syntax-rules ()
    [(_ #:left a b) a]
    [(_ #:right a b) b]))
(check-equal? (choose #:right 1 2) 2)

(require (for-syntax racket/base racket/syntax))
(define-syntax (define-twice form)
  (syntax-case form ()
    [(_ name value)
     (with-syntax ([other (format-id #'name "~a-too" (syntax-e #'name))]
                   [count (datum->syntax form (length (syntax->list form)))])
       (syntax/loc form (define-values (name other) (values value count))))]))
(define-twice seven 7)
(check-equal? (list seven seven-too) '(7 3))

(define-namespace-anchor here)
(check-equal? (eval '(+ seven 1) (namespace-anchor->namespace here)) 8)
(parameterize ([current-namespace (make-base-namespace)])
  (eval '(define (f #:by by) by))
  (check-equal? (eval '(f #:by 2)) 2)
  (check-exn exn:fail:contract:variable? (λ () (eval '(first '(1)))))
  (namespace-require 'racket/list)
  (namespace-set-variable-value! 'items '(1))
  (check-equal? (eval '(first items)) (car (namespace-variable-value 'items))))
(parameterize ([current-namespace (make-base-empty-namespace)])
  (namespace-require 'racket/base)
  (check-equal? (eval '(add1 1)) 2))

(test-case "a parameter's guard is not given the first value"
  (define level (make-parameter 1 add1 'level))
  (check-equal? (list (level) (parameterize ([level 5]) (level))) '(1 6)))
