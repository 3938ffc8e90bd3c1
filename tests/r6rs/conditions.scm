(import (rnrs base) (rnrs exceptions) (rnrs conditions) (rnrs records syntactic) (rnrs records inspection)
        (rnrs eval) (rnrs hashtables) (rnrs sorting) (rnrs syntax-case) (scheme file) (scheme read)
        (prefix (only (scheme base) error error-object? error-object-message error-object-irritants
                      file-error? open-input-string) r7rs:))

(define-syntax caught (syntax-rules () ((_ e) (guard (c (#t c)) e))))
(define (kinds c) (map (lambda (part) (record-type-name (record-rtd part))) (simple-conditions c)))
(define (description c) (list (condition-who c) (condition-message c) (condition-irritants c)))

(kinds (caught (car 5)))  ; expect (&assertion &who &message &irritants)
(description (caught (car 5)))  ; expect (car "expected a pair, got" (5))
(description (caught (error "oven" "hot" 1 2)))  ; expect ("oven" "hot" (1 2))
(kinds (caught (error #f "hot")))  ; expect (&error &message &irritants)
(kinds (caught nowhere))  ; expect (&undefined &message &irritants)
(car (kinds (caught (eval '(if) (environment '(rnrs base))))))  ; expect &syntax
(car (kinds (caught (open-input-file "no such file"))))  ; expect &i/o-file-does-not-exist
(lexical-violation? (caught (read (r7rs:open-input-string "("))))  ; expect #t
(non-continuable-violation? (caught (with-exception-handler list (lambda () (raise 1)))))  ; expect #t
(let ((c (caught (syntax-violation #f "bad" #'(when 1) 1))))
  (list (condition-who c) (syntax->datum (syntax-violation-form c)) (syntax-violation-subform c)))
; expect (when (when 1) 1)

;; Each standard understands the other's errors.
(kinds (caught (r7rs:error "hot" 1)))  ; expect (&error &message &irritants)
(description (caught (r7rs:error 'oven "hot" 1)))  ; expect (oven "hot" (1))
(let ((c (caught (assertion-violation 'oven "hot" 1))))
  (list (r7rs:error-object? c) (r7rs:error-object-message c) (r7rs:error-object-irritants c)))
; expect (#t "oven: hot" (1))
(r7rs:file-error? (condition (caught (open-input-file "no such file")) (make-warning)))  ; expect #t

(define-condition-type &oven &error make-oven-error oven-error? (heat heat) (time time))
(define-condition-type &fire &oven make-fire fire? (size size))
(define blaze (condition (make-warning) (condition (make-fire 300 5 'big) (make-oven-error 1 2))))
(map (lambda (test?) (test? blaze)) (list warning? fire? oven-error? error? serious-condition? violation?))
; expect (#t #t #t #t #t #f)
(list (heat blaze) (time blaze) (size blaze) (kinds blaze))  ; expect (300 5 big (&warning &fire &oven))
(map condition? (list blaze (make-warning) (condition) 5 (caught (raise 'x))))  ; expect (#t #t #t #f #f)
(size (make-warning))  ; expect Error
(condition-who blaze)  ; expect error: condition-who: expected a condition of type &who, got …
(condition 5)  ; expect error: condition: expected a condition, got 5
(raise (condition (make-oven-error 1 2)))  ; expect error: a condition of #<&oven 1 2>
(define-record-type plain)
(condition-predicate (record-type-descriptor plain))  ; expect Error

(map (lambda (make test?) (test? (make)))
     (list make-serious-condition make-violation make-implementation-restriction-violation
           make-undefined-violation make-assertion-violation)
     (list serious-condition? violation? implementation-restriction-violation? undefined-violation?
           assertion-violation?))
; expect (#t #t #t #t #t)

;; The procedures that R6RS shares with SRFIs also blame their callers.
(map (lambda (c) (and (assertion-violation? c) (condition-who c)))
     (list (caught (list-sort < 1)) (caught (vector-sort 1 (vector))) (caught (vector-sort! < 1))
           (caught (symbol-hash 1))))
; expect (list-sort vector-sort vector-sort! symbol-hash)

(define-condition-type &late &error make-late late? (minutes late-minutes))
(late-minutes (make-error))  ; expect error: late-minutes: expected a condition of type &late, got …
