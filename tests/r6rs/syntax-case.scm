(import (rnrs base) (rnrs control) (rnrs syntax-case) (rnrs eval) (rnrs r5rs) (rnrs mutable-pairs)
        (rnrs mutable-strings) (rnrs programs))

(map identifier? (list 'x #'x (car (generate-temporaries '(1))) 5))  ; expect (#f #t #t #f)
(define-syntax kinds
  (lambda (form)
    (syntax-case form ()
      ((_ item ...) #`'#,(map (lambda (it) (list (identifier? it) (identifier? (syntax->datum it))))
                              #'(item ...))))))
(kinds a 1)  ; expect ((#t #f) (#f #f))
(syntax->datum #`(1 (unsyntax 2 3) (unsyntax-splicing '(4) '(5 6)) #,@'()))  ; expect (1 2 3 4 5 6)

(define-syntax with-it
  (lambda (form)
    (syntax-case form ()
      ((keyword value body) (with-syntax ((it (datum->syntax #'keyword 'it))) #'(let ((it value)) body))))))
(let ((it 1)) (list (with-it 2 (with-it (+ it 1) it)) it))  ; expect (3 1)

;; A macro can keep an identifier, for a macro that is used in another library.
(library (registry) (export remember recall) (import (rnrs base) (rnrs syntax-case))
  (define kept #f)
  (define (remember name) (set! kept name))
  (define (recall) kept))
(library (maker) (export) (import (rnrs base) (rnrs syntax-case) (registry))
  (define hidden 'from-maker)
  (define-syntax note (lambda (form) (syntax-case form () ((_ name) (begin (remember #'name) #f)))))
  (note hidden))
(import (maker) (registry))
(define-syntax fetch (lambda (form) (recall)))
(let ((hidden 'local)) (fetch))  ; expect from-maker

(define-syntax strict (lambda (form) (syntax-violation #f "never right" form)))
(strict 1)  ; expect error: strict: never right …

(eval '(let () (define-record-type p (fields x)) (p-x (make-p 4))) (environment '(rnrs)))  ; expect 4
(list (force (delay (modulo -7 2))) (exact->inexact 1/2) (list? (command-line)))  ; expect (1 0.5 #t)
(let ((pair (list 1)) (text (make-string 2 #\a))) (set-car! pair 2) (string-set! text 0 #\b) (cons text pair))
; expect ("ba" 2)

;; Within one use of a macro, its templates and those of its helpers bind each other's names.
(library (parts) (export first-argument with-total own-limit) (import (rnrs base) (rnrs syntax-case))
  (define limit 'of-parts)
  (define (first-argument) #'(car arguments))
  (define (with-total body) #`(let ((total 1) (exp 2)) #,body))
  (define (own-limit) #'limit))
(library (wholes) (export chooser totals limits) (import (rnrs base) (rnrs syntax-case) (parts))
  (define limit 'of-wholes)
  (define-syntax chooser (lambda (form) #`(lambda arguments #,(first-argument))))
  (define-syntax totals
    (lambda (form) (syntax-case form () ((_ item) (with-total #'(list total exp item))))))
  (define-syntax limits (lambda (form) #`(list limit #,(own-limit)))))
(import (wholes) (parts))
((chooser) 1 2)  ; expect 1
(let ((total 'mine)) (totals total))  ; expect (1 2 mine)
(limits)  ; expect (of-wholes of-parts)
(let ()
  (define-syntax define-head
    (lambda (form)
      (syntax-case form () ((_ name) #`(define (name . arguments) #,(first-argument))))))
  (define-head early)
  (define (car pair) 'hidden)
  (early 3))
; expect 3

;; `syntax-rules` is an expression, whose value is a transformer.
(define-syntax add-one
  (let ((rules (syntax-rules (to) ((_ to item ...) (let ((one 1)) (list (+ one item) ...))))))
    (lambda (form) (rules form))))
(let ((one 10)) (add-one to one 2))  ; expect (11 3)
(define-syntax chosen (if #t (syntax-rules () ((_ item) 'item)) #f))
(chosen word)  ; expect word

;; A macro's name alone may stand for a definition.
(let ()
  (define-syntax preamble (lambda (name) #`(define #,(datum->syntax name 'given) 5)))
  (define-syntax six (identifier-syntax (+ given 1)))
  preamble
  six)
; expect 6
