#lang lisp15
DEFINE ((
  (MAPCAR (LAMBDA (X FN)
    (COND ((NULL X) NIL)
          (T (CONS (FN (CAR X)) (MAPCAR (CDR X) FN))))))
  (TAG (LAMBDA (L MARK) (MAPCAR L (QUOTE (LAMBDA (Y) (CONS MARK Y))))))))
TAG ((A B) Z)
(LABEL FF (LAMBDA (X) (COND ((ATOM X) X) (T (FF (CAR X)))))) (((A) B))
