#!r6rs
(import (rnrs))
(define-record-type point (fields x y))
(define (norm p) (let ([x (point-x p)] [y (point-y p)]) (+ (* x x) (* y y))))
(norm (make-point 3 4))
(fold-left (lambda (a b) (+ a b)) 0 '(1 2))
