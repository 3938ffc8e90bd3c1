;; A file whose imports bring no `define` is a script.
;; separate programs

(import (srfi 1) (srfi 26))
(define items (map (cut * 2 <>) '(1 2)))
(display (first items)) ; expect 2

;; Its own definition holds for the uses above it, and may wrap the imported one.
(import (srfi 133))
(define (use) (vector-swap! 1))
(define (vector-swap! x) (list 'mine x))
(define vector-empty? (let ((original vector-empty?)) (lambda (x) (list (original x)))))
(list (use) (vector-empty? #())) ; expect ((mine 1) (#t))

;; A macro may use the definitions above it, since the forms run one at a time.
(import (srfi 2))
(define (twice form) (list '+ form form))
(define-macro (double x) (twice x))
(double 4) ; expect 8

;; `define` under any name makes a program, which sees only its imports.
(import (prefix (scheme base) s:))
(s:define x 1)
(car x) ; expect error: unbound variable: car

(import (only (scheme base) define))
(car 1) ; expect error: unbound variable: car

(import (no such library)) ; expect error: cannot find the library (no such library)…
