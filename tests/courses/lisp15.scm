#lang lisp15
CAR ((A B))  ; expect A
cdr ((a . b))  ; expect B
CONS (A, (B.C))  ; expect (A B . C)
CONS (A NIL)  ; expect (A)
LIST (A NIL ())  ; expect (A NIL NIL)
(LAMBDA (X) (LIST (ATOM X) (ATOM (LIST X)) (EQ X (QUOTE A)) (NULL F) (NOT F) (AND T F) (OR F X) T F NIL)) (A)
; expect (T NIL T NIL T NIL T T F NIL)
(LAMBDA (X Y) (CONS (CAR X) Y)) ((A B) (C D))  ; expect (A C D)
(LABEL FF (LAMBDA (X) (COND ((ATOM X) X) (T (FF (CAR X)))))) ((((A) B) C))  ; expect A
CADDDDDR ((A B C D E G))  ; expect G

;; Scope is dynamic, so a passed function sees the bindings of the place that calls it.
DEFINE (((TWICE (LAMBDA (FN X) (FN (FN X))))))  ; expect (TWICE)
(LAMBDA (X) (TWICE (QUOTE (LAMBDA (Y) (CONS X Y))) (QUOTE (B)))) (A)  ; expect ((B) (B) B)
TWICE (CDR (A B C))  ; expect (C)

;; The evaluator, in its own language, running a recursive function.
DEFINE ((
 (PAIRLIS (LAMBDA (X Y A) (COND ((NULL X) A) (T (CONS (CONS (CAR X) (CAR Y)) (PAIRLIS (CDR X) (CDR Y) A))))))
 (ASSOC (LAMBDA (X A) (COND ((EQ (CAAR A) X) (CAR A)) (T (ASSOC X (CDR A))))))
 (EVCON (LAMBDA (C A) (COND ((EVAL (CAAR C) A) (EVAL (CADAR C) A)) (T (EVCON (CDR C) A)))))
 (EVLIS (LAMBDA (M A) (COND ((NULL M) NIL) (T (CONS (EVAL (CAR M) A) (EVLIS (CDR M) A))))))
 (APPLY (LAMBDA (FN X A)
   (COND ((ATOM FN) (COND ((EQ FN (QUOTE CAR)) (CAAR X))
                          ((EQ FN (QUOTE CDR)) (CDAR X))
                          ((EQ FN (QUOTE CONS)) (CONS (CAR X) (CADR X)))
                          ((EQ FN (QUOTE ATOM)) (ATOM (CAR X)))
                          ((EQ FN (QUOTE EQ)) (EQ (CAR X) (CADR X)))
                          (T (APPLY (EVAL FN A) X A))))
         ((EQ (CAR FN) (QUOTE LAMBDA)) (EVAL (CADDR FN) (PAIRLIS (CADR FN) X A)))
         ((EQ (CAR FN) (QUOTE LABEL)) (APPLY (CADDR FN) X (CONS (CONS (CADR FN) (CADDR FN)) A))))))
 (EVAL (LAMBDA (E A)
   (COND ((ATOM E) (CDR (ASSOC E A)))
         ((ATOM (CAR E)) (COND ((EQ (CAR E) (QUOTE QUOTE)) (CADR E))
                               ((EQ (CAR E) (QUOTE COND)) (EVCON (CDR E) A))
                               (T (APPLY (CAR E) (EVLIS (CDR E) A) A))))
         (T (APPLY (CAR E) (EVLIS (CDR E) A) A)))))))
APPLY ((LABEL JOIN (LAMBDA (P Q) (COND ((ATOM P) Q) ((QUOTE T) (CONS (CAR P) (JOIN (CDR P) Q)))))) ((A B) (C)) NIL)
; expect (A B C)

CAR (A)  ; expect ERROR: CAR of the atom A
(LAMBDA (X) (CONS X NOWHERE)) (A)  ; expect error at 0:21: ERROR: unbound variable: NOWHERE
NOWHERE ()  ; expect ERROR: undefined function: NOWHERE
CADR (A)  ; expect ERROR: CADR of the atom A
CADR ((A))  ; expect ERROR: (A) has no CADR
ADD1 (A)  ; expect ERROR: ADD1: expected a number, got A
SUB1 (A)  ; expect ERROR: SUB1: expected a number, got A
ZEROP (A)  ; expect ERROR: ZEROP: expected a number, got A
PLUS (1 A)  ; expect ERROR: PLUS: expected a number, got A
TIMES (1 2 A)  ; expect ERROR: TIMES: expected a number, got A
DIFFERENCE (A 1)  ; expect ERROR: DIFFERENCE: expected a number, got A
LESSP (1 A)  ; expect ERROR: LESSP: expected a real number, got A
GREATERP (A 1)  ; expect ERROR: GREATERP: expected a real number, got A
QUOTIENT (1 0)  ; expect ERROR: QUOTIENT: division by zero
REMAINDER (A 1)  ; expect ERROR: REMAINDER: expected an integer, got A
CONS (A)  ; expect ERROR: wrong number of arguments
(LAMBDA () (COND (F T))) ()  ; expect ERROR: no condition of COND is true
CAR  ; expect error: the text ends before this has its arguments
;; max-heap: 8M
DEFINE (((PING (LAMBDA (N) (COND ((ZEROP N) T) (T (PONG (SUB1 N) N))))) (PONG (LAMBDA (M K) (PING M)))))
PING (500000)  ; expect T
