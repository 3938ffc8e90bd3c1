;; separate programs

(import (rnrs base) (support geo metric)) (list k m (unit 2 in g))  ; expect (1000 1/1000 (2000 g))
(import (rnrs base) (prefix (support geo metric) g:)) (list (g:unit 2 g:in a) (g:unit 2 in a))
; expect ((2000 a) no-unit)
(import (support geo metric (1))) k  ; expect 1000
(import (library (support geo metric (or (2) ((>= 1) (and (<= 5) (not 3))))))) k  ; expect 1000
(import (support geo metric (2)))
; expect error: the library (support geo metric) has the version (1 2), which is not (2)
(import (rnrs base (7)))  ; expect error: the library (rnrs base) has the version (6), which is not (7)
(import (for (rnrs base) later))  ; expect error: expected a level: run, expand or (meta n)
(import (rnrs base) (no such))  ; expect error: cannot find the library (no such); looked for …
(import (private conditions))  ; expect error: cannot find the library (private conditions); looked for …

;; Files are named as R6RS systems and their package managers name them.
(import (rnrs base) (support odd :1) (support odd choice)) (list (symbol->string one) choice)
; expect ("1st" evlis)
(import (rnrs base) (srfi :1 lists) (srfi :26)) (fold (cut + <> <>) 0 (iota 4))  ; expect 6
(import (srfi :41 streams primitive) (srfi :146 hash)) (stream-null? stream-null)  ; expect #t
(import (srfi :1 lists helpers))  ; expect error: cannot find the library (srfi :1 lists helpers)…

;; Each library keeps the meanings of its own standard.
(import (rnrs base) (rnrs exceptions) (rnrs conditions))
(define-library (seven) (export zip scoped fail) (import (scheme base))
  (begin (define (zip a b) (map cons a b))
         (define (scoped) (define x 1) (let-syntax () (define x 2) x) x)
         (define (fail) (error "seven" 7))))
(library (six) (export (rename (zip zip6)) spliced) (import (rnrs base) (seven))
  (define (spliced) (let ((x 1)) (let-syntax () (define x 2)) x)))
(import (six) (seven))
(list (zip6 '(1 2) '(a)) (scoped) (spliced) (guard (c ((error? c) (condition-irritants c))) (fail)))
; expect (((1 . a)) 1 2 (7))

(import (rnrs base)) (define (sum items) (import (only (srfi 1) fold)) (fold + 0 items)) (sum '(1 2))
; expect 3
(import (rnrs base)) (library (bad) (export))
; expect error: expected (library (name ...) (export ...) (import ...) form ...)

;; `library` is not a keyword.
(import (scheme base)) (define (library . all) all) (define (export) 1) (library 0 (export))  ; expect (0 1)

;; An export that is never defined is a mistake only where it is used.
(import (scheme base))
(define-library (half) (export done undone) (import (scheme base)) (begin (define done 1)))
(import (half))
done  ; expect 1

;; A literal matches by binding, and not by spelling.
(import (scheme base))
(define-library (keys) (export key which) (import (scheme base))
  (begin (define key 0) (define private 0)
         (define-syntax which (syntax-rules (key private) ((_ key) 1) ((_ private) 2) ((_ x) 3)))))
(import (prefix (keys) k:))
(list (k:which k:key) (k:which key) (k:which private))  ; expect (1 3 3)
