#lang lisp15
;; Until something binds them, the constants evaluate to themselves.
(LAMBDA () (LIST T F NIL)) ()  ; expect (T F NIL)
DEFINE (((CONSTANTS (LAMBDA () (CONS T (CONS F (CONS NIL (QUOTE ()))))))
         (WRAP (LAMBDA (X) (LIST X)))))
; expect (CONSTANTS WRAP)
WRAP (A)  ; expect (A)

(LAMBDA (F) (CONS F F)) (A)  ; expect (A . A)
(LABEL EACH (LAMBDA (F L) (COND ((ATOM L) L) ((QUOTE T) (CONS (F (CAR L)) (EACH F (CDR L))))))) (CAR ((P Q) (R S)))
; expect (P R)
(LAMBDA (T NIL) (CONS T NIL)) (A B)  ; expect (A . B)
(LAMBDA (T F NIL) (CONSTANTS)) (A B C)  ; expect (A B C)
CONSTANTS ()  ; expect (T F NIL)

;; A function that the program binds hides any built-in but the five elementary ones.
(LABEL EQUAL (LAMBDA (X) (COND ((ATOM X) X) (T (EQUAL (CDR X)))))) ((A B . C))  ; expect C
(LABEL CADR (LAMBDA (X) (COND ((ATOM X) X) (T (CADR (CAR X)))))) (((A) B))  ; expect A
(LABEL OR (LAMBDA (X) (COND ((ATOM X) X) (T (OR (CAR X)))))) (((A) B))  ; expect A
(LAMBDA (LIST) (WRAP (QUOTE (A B)))) (CDR)  ; expect (B)
(LAMBDA (G NULL) (NULL (QUOTE (A B)))) (CADR G)  ; expect B
(LAMBDA (FUNCTION X) (FUNCTION X)) (CAR (A B))  ; expect A
(LAMBDA (CAR) (CAR (QUOTE (A B)))) (CDR)  ; expect A

;; A variable that holds no function does not.
(LAMBDA (LIST) (LIST (CAR LIST))) ((A B))  ; expect (A)
(LAMBDA (LIST) (WRAP LIST)) (A)  ; expect (A)
(LAMBDA (LIST) (WRAP LIST)) (LIST)  ; expect (LIST)
(LAMBDA (AND) (AND AND F)) (A)  ; expect NIL

EVAL ((CONS X (QUOTE (B))) ((X . A)))  ; expect (A B)
EVAL ((LIST T F) ((F . A)))  ; expect (T A)
APPLY (CONS (A B) NIL)  ; expect (A . B)
APPLY (G (A) ((G LAMBDA (X) (CONS X Y)) (Y . B)))  ; expect (A . B)
(LAMBDA (X) (EVAL (QUOTE X) NIL)) (A)  ; expect ERROR: unbound variable: X
EVAL (X (A))  ; expect ERROR: EVAL: expected an association list, got (A)
APPLY (CAR A NIL)  ; expect ERROR: APPLY: expected a list, got A

;; A definition replaces a built-in, even in functions that were defined earlier.
DEFINE (((BOTH (LAMBDA (X Y) (AND X Y))) (AND (LAMBDA (X Y) (CONS X Y))) (LIST (LAMBDA (X) X))))
; expect (BOTH AND LIST)
BOTH (A B)  ; expect (A . B)
AND (A B)  ; expect (A . B)
WRAP (A)  ; expect A
(LAMBDA (LIST) (WRAP (QUOTE (A B)))) (CDR)  ; expect (A B)
