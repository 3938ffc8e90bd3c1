(define Loud 'upper)
(define loud 'lower)
