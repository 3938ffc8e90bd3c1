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
