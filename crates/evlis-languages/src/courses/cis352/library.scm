;;; The twelve operators, and the store that `--store` shows.

;; In Racket, adding an exact 0 gives the other operand unchanged, and multiplying by an exact 0
;; gives 0, even if the other operand is inexact.
(define-syntax %cis352-operator
  (syntax-rules ()
    ((_ name operation (a b) exact-zero-case ...)
     (letrec ((name (case-lambda
                      ((a b) (let ((result (operation a b)))
                               (cond ((%fixnum? result) result) exact-zero-case ... (else result))))
                      (() (operation))
                      ((only) (operation only))
                      ((first . rest) (fold-left name first rest)))))
       name))))

;; (+ number ...): The sum.
(define %cis352:+ (%cis352-operator add + (a b) ((eq? a 0) b) ((eq? b 0) a)))

;; (- number more ...): The first number minus the others, or one number's negation.
(define %cis352:- (%cis352-operator subtract - (a b) ((eq? a 0) (- b))))

;; (* number ...): The product.
(define %cis352:* (%cis352-operator multiply * (a b) ((or (eq? a 0) (eq? b 0)) 0)))

;; (/ number more ...): The first number divided by the others, or one number's reciprocal.
(define %cis352:/ (%cis352-operator divide / (a b) ((eq? a 0) 0)))

;; (add1 number): One more than the number.
(define (%cis352:add1 n) (%require-numbers add1 n) (+ n 1))

;; (sub1 number): One less than the number.
(define (%cis352:sub1 n) (%require-numbers sub1 n) (- n 1))

;; (equal? a b): Whether the two have the same contents.
(define %cis352:equal? equal?)

;; (car pair): The first part of a pair: the first item of a list.
(define %cis352:car car)

;; (cdr pair): The second part of a pair: the rest of a list.
(define %cis352:cdr cdr)

;; (cons first rest): A new pair: a list with `first` in front of `rest`.
(define %cis352:cons cons)

;; (empty? object): Whether the object is the empty list.
(define (%cis352:empty? value) (null? value))

;; (append list ...): The lists joined end to end.
(define %cis352:append append)

;; The store is a pair of the number of addresses and the list of entries, newest first.
(define %cis352-store (cons 0 '()))

(define (%cis352-allocate name value)
  (let* ((address (string-append (symbol->string name) (number->string (car %cis352-store))))
         (entry (cons address value)))
    (set-car! %cis352-store (+ (car %cis352-store) 1))
    (set-cdr! %cis352-store (cons entry (cdr %cis352-store)))
    entry))

(define (%cis352-with-store program)
  (set-car! %cis352-store 0)
  (set-cdr! %cis352-store '())
  (let ((value (program)))
    (list 'result value (%box (reverse (cdr %cis352-store))))))

;;; Help for the special forms, which are written in Rust.

;; (quote datum): The datum itself, not evaluated.
;; (lambda (parameter ...) body ...): A procedure.
;; (begin form ...): Evaluates the forms in order, and gives the last value.
;; (let ((variable value) ...) body ...): Evaluates the body with new variables.
;; (set! variable value): Gives a variable a new value.
;; (if test consequent alternative): Evaluates the consequent unless the test gives `#f`.
