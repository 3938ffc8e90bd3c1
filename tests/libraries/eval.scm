;; R7RS 6.12: environments and evaluation.
(eval '(* 7 3) (environment '(scheme base)))  ; expect 21
(eval '(p:car '(1)) (environment '(prefix (scheme base) p:) '(only (scheme base) quote)))  ; expect 1
((eval '(lambda (f x) (f x x)) (null-environment 5)) + 10)  ; expect 20
(eval 'car (null-environment 5))  ; expect error: unbound variable: car
(eval '(exact->inexact 1/2) (scheme-report-environment 5))  ; expect 0.5
(eval '(define made-by-eval 5) (interaction-environment))
made-by-eval  ; expect 5
(eval (list car ''(1 2)) (interaction-environment))  ; expect 1
(eval '(cadr '#0=(a b . #0#)) (interaction-environment))  ; expect b
(eval '#0=(list . #0#) (interaction-environment))  ; expect error: code cannot be a circular list
(guard (e (#t (error-object-message e))) (eval '(if) (interaction-environment)))
; expect "malformed `if`: expected (if test consequent [alternative])"
(call/cc (lambda (k) (eval (list k ''escaped) (interaction-environment))))  ; expect escaped
(guard (e ((file-error? e) 'missing)) (load "no such file.scm"))  ; expect missing

;; Quoted data keeps its sharing, and is not walked once for each path through it.
(define (doubled count) (do ((i 0 (+ i 1)) (tree '() (list tree tree))) ((= i count) tree)))
(let ((copy (eval (list 'quote (doubled 60)) (interaction-environment))))
  (eq? (car copy) (cadr copy)))
; expect #t
(let* ((tail (list 1 2)) (copy (eval `',(list (cons 0 tail) tail) (interaction-environment))))
  (eq? (cdar copy) (cadr copy)))
; expect #t
(define-macro (quote-again form) (list 'quote (cadr form)))
(let ((halves (eval `(quote-again ',(doubled 60)) (interaction-environment))))
  (eq? (car halves) (cadr halves)))
; expect #t

;; It is a copy, so later changes to the original do not show in it.
(let* ((data (list 1 (vector 2) (string #\a)))
       (get (eval `(lambda () ',data) (interaction-environment))))
  (set-car! data 0)
  (vector-set! (cadr data) 0 0)
  (string-set! (caddr data) 0 #\b)
  (get))
; expect (1 #(2) "a")

(#%require racket/gui)  ; expect error: the collection `racket/gui` is outside the subset…
(#%require sicp-pict)
(procedure? make-vect)  ; expect #t
