(import (scheme base) (scheme eval) (srfi 42))

(list-ec (: a 3) (: b a) (list a b)) ; expect ((1 0) (2 0) (2 1))
(list-ec 'once) ; expect (once)
(list-ec (: n 20) (if (odd? n)) (not (= n 3)) (and (> n 1) (< n 12)) (or (< n 8) (> n 10)) n)
; expect (5 7 11)
(let ((log '()))
  (do-ec (nested (: n 2) (begin (set! log (cons 'outer log)))) (: m 2) (set! log (cons m log)))
  (reverse log))
; expect (outer 0 1 outer 0 1)
(list (append-ec (: n 2) (list n n)) (string-ec (: c #\a #\c) c) (string-append-ec (: n 2) "ab"))
; expect ((0 0 1 1) "abc" "abab")
(list (vector-ec (: n 2) n) (vector-of-length-ec 2 (: n 2) (- n))) ; expect (#(0 1) #(0 -1))
(list (sum-ec (: n 1 5) n) (product-ec (: n 1 5) n) (min-ec (: n 1 5) n) (max-ec (: n 1 5) n))
; expect (10 24 1 4)
(list (fold-ec '() (: n 2) n cons) (fold3-ec 'none (: n 3) n list cons)
      (fold3-ec 'none (: n 0) n + +))
; expect ((1 0) (2 1 0) none)
(list (last-ec #f (: n 3) n) (first-ec 'none (: n 0) n)) ; expect (2 none)

;; These stop every loop early.
(first-ec #f (:integers a) (:range b a) (if (= (* a b) 12)) (list a b)) ; expect (4 3)
(list (any?-ec (:integers n) (> n 3)) (every?-ec (:integers n) (< n 3))) ; expect (#t #f)

(list-ec (:list item (index at) '(a) '() '(b)) (cons at item)) ; expect ((0 . a) (1 . b))
(list-ec (:string char "a" "b") (:vector n #(1) #(2)) (list char n))
; expect ((#\a 1) (#\a 2) (#\b 1) (#\b 2))
(list (list-ec (:range n 7 1 -3) n) (list-ec (:range n 2 2) n)) ; expect ((7 4) ())
(list (list-ec (:real-range x 0 1 1/2) x) (list-ec (:real-range x 2.0) x))
; expect ((0 1/2) (0.0 1.0))
(list-ec (:char-range char #\xD7FF #\xE000) (char->integer char)) ; expect (55295 57344)
(list-ec (:port datum (open-input-string "a (b)")) datum) ; expect (a (b))
(list-ec (:let n (index at) 5) (:let n (+ n 1)) (list at n)) ; expect ((0 6))
(list-ec (:do ((n 1)) (< n 9) ((* n 2))) n) ; expect (1 2 4 8)
(list-ec (:do (let ((limit 3))) ((n 0)) #t (let ((m (- n)))) (< n limit) ((+ n 1))) m)
; expect (0 -1 -2 -3)
(list-ec (:parallel (:integers n) (: char "ab") (:list item '(x y z))) (list n char item))
; expect ((0 #\a x) (1 #\b y))
(list-ec (:while (:list n '(1 2 9 3)) (< n 5)) n) ; expect (1 2)
(list-ec (:until (:vector n #(1 2 9 3)) (> n 5)) n) ; expect (1 2 9)
(list-ec (:parallel (:while (: n 9) (< n 2)) (:until (:integers m) (= m 5))) (+ n m)) ; expect (0 2)
(append (list-ec (: x '(a) '(b)) x) (list-ec (: x #(c)) x) (list-ec (: x 0.5 2) x)
        (list-ec (: x (open-input-string "de") read-char) x))
; expect (a b c 0.5 1.5 #\d #\e)

;; A program can add generators and dispatchers.
(define-syntax :backwards
  (syntax-rules () ((_ next variable items) (:list next variable (reverse items)))))
(list-ec (:backwards n '(1 2)) n) ; expect (2 1)
(define (symbols arguments)
  (cond ((null? arguments) 'symbols)
        ((symbol? (car arguments)) (:generator-proc (:string (symbol->string (car arguments)))))
        (else #f)))
(list-ec (:dispatched char symbols 'ab) char) ; expect (#\a #\b)
(:-dispatch-set! (dispatch-union (:-dispatch-ref) symbols))
(list-ec (: char 'a) (: n 2) (cons char n)) ; expect ((#\a . 0) (#\a . 1))
((:-dispatch-ref) '()) ; expect (SRFI-42 symbols)
(:-dispatch-set! (make-initial-:-dispatch))

(list-ec (: char 'a) char) ; expect error: no generator of the dispatcher accepts the arguments…
((dispatch-union symbols symbols) '(a)) ; expect error: dispatch-union: both dispatchers accept (a)
(list-ec (:range n 0 1 0) n) ; expect error: :range: the step is zero
(list-ec (:range n 1.5) n) ; expect error: :range: expected an exact integer, got 1.5
(list-ec (:list n 5) n) ; expect error: :list: expected a list, got 5
(min-ec (: n 0) n) ; expect error: min-ec: there are no values
(vector-of-length-ec 1 (: n 2) n) ; expect error: vector-of-length-ec: there are more values than 1
(vector-of-length-ec 3 (: n 2) n) ; expect error: vector-of-length-ec: there are fewer values than 3
(eval '(list-ec (i 3) i) (environment '(srfi 42))) ; expect error: a qualifier must be a generator…
