;; The names that a script has without importing them, and how they give way to its own.

;;; They need no import.
(let ((row '(a b c d))) (list (first row) (second row) (third row) (fourth row) (last row)))
; expect (a b c d d)
(list (fold + 0 '(1 2)) (list-index even? '(1 2)) (append-map list '(1 2))) ; expect (3 1 (1 2))
(string-join (map string-upcase '("a" "b")) "-") ; expect "A-B"
(list (string-index "abc" #\c) (string-prefix? "a" "abc") (string-contains "abc" "bc"))
; expect (2 #t 1)
(let ((table (make-eqv-hashtable))) (hashtable-set! table 1 2) (hashtable-ref table 1 #f)) ; expect 2
(list (list-sort < '(2 1)) (remp odd? '(1 2)) (unbox (box 1)) (random-integer 1) (fx+ 1 2) (fl* 2. 3.))
; expect ((1 2) (2) 1 0 3 6.0)
(list (and-let* ((x 1)) x) (receive (a . b) (values 1 2) b)) ; expect (1 (2))
(with-output-to-string (lambda () (printf "~a" 1))) ; expect "1"
(environment-bound? system-global-environment 'xcons) ; expect #t

;;; A built-in name keeps its meaning, and a library's own names stay hidden.
(string-map char-upcase "ab") ; expect "AB"
format-to-string ; expect error: unbound variable: format-to-string
(eval 'first (environment '(scheme base))) ; expect error: unbound variable: first

;;; A script's own definition wins, even for a use above it, and disturbs no library.
(define (use-count) (count 'x))
(define (count it) (list 'mine it))
(use-count) ; expect (mine x)
(define (delete . arguments) 'mine)
(list (delete) (delq 1 '(1 2))) ; expect (mine (2))
(define write-line (let ((original write-line)) (lambda (x) (original (list x)))))
(write-line 1) ; expect (1)

;;; So it does for a keyword.
(define (use-keyword) (use-modules 1 2))
(define (use-modules a b) (+ a b))
(use-keyword) ; expect 3

;;; A keyword that is an ordinary word also gives way to a definition in a later source.
(define (uses) (set! time (car (list time))) (list (time 1) (map time '(2)) (receive 3) (declare 4)))
(uses) ; expect error: this is syntax, and is not used as its help shows: time
(define (time x) (- x))
(define (receive x) (* x 2))
(define (declare x) x)
(uses) ; expect (-1 (-2) 6 4)
(define (loops) (list (while car 1 2) (while 3)))
(eval '(define (while . operands) operands) (interaction-environment))
(loops) ; expect ((#<procedure car> 1 2) (3))

;;; A library's macro still finds its literals, which the library leaves unbound.
(define-library (loops)
  (export pick)
  (import (scheme base))
  (begin (define-syntax pick
           (syntax-rules (last catch let/ec)
             ((_ last) 'last) ((_ catch) 'catch) ((_ let/ec) 'let/ec) ((_ word) 'other)))))
(import (loops))
(list (pick last) (pick catch) (pick let/ec) (let ((last 1)) (pick last)))
; expect (last catch let/ec other)

;;; Every identifier that `cond-expand` accepts is a feature, and the other way round.
(define (accepted? name) (eval `(cond-expand (,name #t) (else #f))))
(every accepted? (features)) ; expect #t
(filter (lambda (name) (not (eq? (accepted? name) (and (memq name (features)) #t))))
        (map (lambda (n) (symbol 'srfi- n)) (iota 250))) ; expect ()
(and (memq 'srfi-1 (features)) #t) ; expect #t

;; A library's literal matches a built-in name that the script has neither defined nor imported.
(define-library (queries) (export query) (import (scheme base))
  (begin (define-syntax query (syntax-rules (filter) ((_ filter) 'literal) ((_ word) 'other)))))
(import (queries))
(list (query filter) (let ((filter 1)) (query filter)))  ; expect (literal other)
