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

;; So does another way to define, in a file that needs no standard name. Its definitions then hold
;; throughout, even those of macros, and those named like a keyword or an import.
(import (only (scheme base) define-values define-syntax syntax-rules lambda list vector))
(define-values (use) (lambda () (list (later) (when 2) (vector))))
(define-syntax later (syntax-rules () ((_) 1)))
(define-values (when) (lambda (x) x))
(define-values (vector) (lambda () 3))
(use) ; expect (1 2 3)

(import (srfi 9))
(define-record-type point (make-point x) point? (x point-x))
(+ (point-x (make-point 1)) 1) ; expect 2

(import (no such library)) ; expect error: cannot find the library (no such library)…
