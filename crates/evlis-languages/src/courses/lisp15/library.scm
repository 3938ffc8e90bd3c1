;;; The association list, and the built-in functions, each of which takes it first.

(define-syntax %lisp15-truth
  (syntax-rules () ((_ test) (if test 'T '()))))

(define (%lisp15-true? value) (not (or (null? value) (eq? value 'F))))

(define (%lisp15-without name alist)
  (cond ((null? alist) '())
        ((eq? (caar alist) name) (cdr alist))
        (else (cons (car alist) (%lisp15-without name (cdr alist))))))

;; Adds a binding and drops the one that it shadows. That one can never be seen again, and dropping
;; it lets loops run in constant space.
(define (%lisp15-bind name value alist)
  (cons (cons name value)
        (if (and (pair? alist) (eq? (caar alist) name)) (cdr alist) (%lisp15-without name alist))))

(define (%lisp15:%value name alist)
  (cdr (or (assq name alist) (%fail "ERROR: unbound variable: " (%mention name)))))

;; Whether the program has ever bound an extra name, such as `F` or `LIST`. See `names.rs`.
(define %lisp15-shadowing #f)

(define (%lisp15-note-shadowing!) (set! %lisp15-shadowing #t))

(define (%lisp15-constant name alist)
  (let ((binding (assq name alist)))
    (if binding (cdr binding) name)))

;; A cache of the S-expressions recently applied as functions. Each is paired with a procedure that
;; takes an association list and returns the compiled function.
(define %lisp15-recent (list '()))

(define (%lisp15-remember! datum maker)
  (let ((recent (car %lisp15-recent)))
    (set-car! %lisp15-recent (cons (cons datum maker) (if (< (length recent) 32) recent '())))
    maker))

(define (%lisp15-function datum alist)
  (let ((known (assq datum (car %lisp15-recent))))
    ((if known (cdr known) (%lisp15-remember! datum ((%lisp15-compile-function datum)))) alist)))

(define (%lisp15-bound-function name alist)
  (let ((binding (assq name alist)))
    (unless binding (%fail "ERROR: undefined function: " (%mention name)))
    (let ((function (%lisp15-function (cdr binding) alist)))
      function)))

;; The function that is bound to an extra name, or #f. A variable that holds other data does not hide
;; a built-in, since a parameter named `LIST` would then break every function that it reaches.
(define (%lisp15-shadow name alist)
  (define (function? value seen)
    (cond ((pair? value) (memq (car value) '(LAMBDA LABEL)))
          ((or (not (symbol? value)) (memq value seen)) #f)
          ((assq value alist) => (lambda (binding) (function? (cdr binding) (cons value seen))))
          (else (%lisp15-function? value))))
  (let ((binding (assq name alist)))
    (and binding
         (function? (cdr binding) (list name))
         (%lisp15-function (cdr binding) alist))))

;; A function from `DEFINE` wins over the association list, as it does for any other name.
(define (%lisp15-extra-function name alist current built-in)
  (or (and (eq? current built-in) (%lisp15-shadow name alist)) current))

(define (%lisp15-eval form alist) (((%lisp15-compile-form form)) alist))

(define (%lisp15-apply-to-forms function forms alist)
  (apply function alist (map (lambda (form) (%lisp15-eval form alist)) forms)))

;; Checks an association list that the program has made, which may bind any name.
(define (%lisp15-adopt who alist)
  (let check ((rest alist))
    (cond ((null? rest) alist)
          ((and (pair? rest) (pair? (car rest))) (%lisp15-note-shadowing!) (check (cdr rest)))
          (else (%wrong-type who "an association list" alist)))))

(define (%lisp15-no-part who value)
  (if (pair? value)
      (%fail "ERROR: " (%mention value) " has no " (%mention who))
      (%fail "ERROR: " (%mention who) " of the atom " (%mention value))))

(define (%lisp15-label name datum function)
  (unless (assq datum (car %lisp15-recent))
    (%lisp15-remember! datum (lambda (alist) function)))
  (lambda (alist . arguments) (apply function (%lisp15-bind name datum alist) arguments)))

;; (CAR pair): The first part of a pair.
(define (%lisp15:CAR alist pair) (car pair))

;; (CDR pair): The second part of a pair.
(define (%lisp15:CDR alist pair) (cdr pair))

;; (CONS a b): A new pair.
(define (%lisp15:CONS alist a b) (cons a b))

;; (ATOM x): `T` unless `x` is a pair.
(define (%lisp15:ATOM alist value) (%lisp15-truth (not (pair? value))))

;; (EQ a b): `T` if the two are the same atom or the same pair.
(define (%lisp15:EQ alist a b) (%lisp15-truth (eqv? a b)))

;; (EQUAL a b): `T` if the two have the same contents.
(define (%lisp15:EQUAL alist a b) (%lisp15-truth (equal? a b)))

;; (NULL x): `T` if `x` is `NIL`.
(define (%lisp15:NULL alist value) (%lisp15-truth (null? value)))

;; (NOT x): `T` if `x` is false.
(define (%lisp15:NOT alist value) (%lisp15-truth (not (%lisp15-true? value))))

;; (LIST x ...): A list of the arguments.
(define (%lisp15:LIST alist . items) items)

;; (EVAL form bindings): The value of the form under an association list.
(define (%lisp15:EVAL alist form bindings) (%lisp15-eval form (%lisp15-adopt 'EVAL bindings)))

;; (APPLY function arguments bindings): Calls the function under an association list.
(define (%lisp15:APPLY alist function arguments bindings)
  (%require APPLY list? "a list" arguments)
  (apply (%lisp15-function function (%lisp15-adopt 'APPLY bindings)) bindings arguments))

;; (NUMBERP x): `T` if `x` is a number.
(define (%lisp15:NUMBERP alist value) (%lisp15-truth (number? value)))

;; (ZEROP n): `T` if `n` is 0.
(define (%lisp15:ZEROP alist n) (%require-numbers ZEROP n) (%lisp15-truth (zero? n)))

;; (LESSP a b): `T` if `a` is less than `b`.
(define (%lisp15:LESSP alist a b)
  (%require-each LESSP real? "a real number" a b)
  (%lisp15-truth (< a b)))

;; (GREATERP a b): `T` if `a` is greater than `b`.
(define (%lisp15:GREATERP alist a b)
  (%require-each GREATERP real? "a real number" a b)
  (%lisp15-truth (> a b)))

;; (ADD1 n): One more than `n`.
(define (%lisp15:ADD1 alist n) (%require-numbers ADD1 n) (+ n 1))

;; (SUB1 n): One less than `n`.
(define (%lisp15:SUB1 alist n) (%require-numbers SUB1 n) (- n 1))

;; (DIFFERENCE a b): `a` minus `b`.
(define (%lisp15:DIFFERENCE alist a b) (%require-numbers DIFFERENCE a b) (- a b))

;; (QUOTIENT a b): `a` divided by `b`, rounded towards zero.
(define (%lisp15:QUOTIENT alist a b) (%require-divisible QUOTIENT "ERROR: " a b) (quotient a b))

;; (REMAINDER a b): What is left of `a` after `QUOTIENT`.
(define (%lisp15:REMAINDER alist a b) (%require-divisible REMAINDER "ERROR: " a b) (remainder a b))

(define-syntax %lisp15-operator
  (syntax-rules ()
    ((_ who operation)
     (case-lambda
       ((alist a b) (%require-numbers who a b) (operation a b))
       ((alist . operands)
        (for-each (lambda (operand) (%require-numbers who operand)) operands)
        (apply operation operands))))))

;; (PLUS n ...): The sum.
(define %lisp15:PLUS (%lisp15-operator PLUS +))

;; (TIMES n ...): The product.
(define %lisp15:TIMES (%lisp15-operator TIMES *))

;;; Help for the special forms, which are written in Rust.

;; (QUOTE x): `x` itself, not evaluated.
;; (FUNCTION x): The same as `QUOTE`.
;; (COND (test result) ...): The result of the first clause whose test is true.
;; (AND test ...): `T` if all the tests are true.
;; (OR test ...): `T` if any test is true.
;; (LAMBDA (parameter ...) body): A function.
;; (LABEL name function): A function that can call itself by `name`.
;; (DEFINE ((name function) ...)): Names functions. It is used only at top level.
