;;; cis352, cs61a, csc4101 and wyas, without their optional features but for `set!`.

(define (true? value)
  (cond ((and (in? 'wyas) (not (boolean? value)) (not (bug? 'any-test))) (error "not a boolean"))
        ((bug? 'zero-is-false) (not (memv value '(#f 0))))
        (else value)))

(define (evaluate form env)
  (cond ((symbol? form) (cdr (binding form env)))
        ((not (pair? form)) form)
        ((memq (car form) bugs) (error "not implemented" (car form)))
        ((and (in? 'wyas) (eq? (car form) 'write)) (written (cadr form)))
        (else (special-form (car form) (cdr form) env))))

(define (written datum)
  (let ((port (open-output-string))) (write datum port) (get-output-string port)))

(define (special-form head operands env)
  (case head
    ((quote) (car operands))
    ((lambda) (procedure (car operands) (cdr operands) env))
    ((begin) (sequence operands env))
    ((if) (when (bug? 'eager-if) (for-each (lambda (form) (evaluate form env)) (cdr operands)))
          (evaluate ((if (true? (evaluate (car operands) env)) cadr caddr) operands) env))
    ((cond) (clauses operands env))
    ((let) (bind (if (in? 'wyas) (in-twos (car operands)) (car operands)) (cdr operands) env))
    ((define) (definition (car operands) (cdr operands) env))
    ((set!) (assign! (car operands) (evaluate (cadr operands) env) env))
    (else (if (and (in? 'cs61a) (memq head '(and or)))
              (logical (eq? head 'and) operands env)
              (call head operands env)))))

(define (procedure names body env) (closure names env (lambda (env) (sequence body env))))

;; In wyas a definition makes a new binding, which only the rest of the body sees.
(define (sequence forms env)
  (let* ((scopes? (and (in? 'wyas) (not (bug? 'leaking-define)) (not (bug? 'overwriting-define))))
         (env (if scopes? (extend env '() '()) env))
         (value (evaluate (car forms) env)))
    (if (null? (cdr forms)) value (sequence (cdr forms) env))))

(define (clauses all env)
  (let* ((body (cdar all)) (value (or (eq? (caar all) 'else) (evaluate (caar all) env))))
    (cond ((not (true? value)) (clauses (cdr all) env))
          ((null? body) value)
          ((eq? (car body) '=>) ((evaluate (cadr body) env) env (list value)))
          (else (sequence body env)))))

(define (in-twos items)
  (if (null? items) '() (cons (list (car items) (cadr items)) (in-twos (cddr items)))))

(define (bind bindings body env)
  (let* ((inner (extend env '() '())) (outer (if (bug? 'sequential-let) inner env)))
    (for-each (lambda (it) (define! (car it) (evaluate (cadr it) outer) inner)) bindings)
    (sequence body inner)))

(define (definition target body env)
  (let ((home (if (bug? 'global-define) global env)))
    (if (pair? target)
        (define! (car target) (procedure (cdr target) body env) home)
        (define! target (evaluate (car body) env) home))))

(define (assign! name value env)
  (cond ((bug? 'lost-assignment) (binding name env))
        ((bug? 'local-assignment) (define! name value env))
        (else (set-cdr! (binding name env) value))))

(define (logical and? forms env)
  (if (null? forms)
      and?
      (let ((value (evaluate (car forms) env)))
        (cond ((null? (cdr forms)) value)
              ((eq? and? (not (not (true? value)))) (logical and? (cdr forms) env))
              (else (when (bug? 'no-short-circuit) (sequence (cdr forms) env)) value)))))

(define (call operator operands env)
  (let* ((procedure (evaluate operator env))
         (value (lambda (form)
                  (when (bug? 'operands-twice) (evaluate form env))
                  (evaluate form env))))
    (procedure env (map-operands value operands))))

(define global (extend '() '() '()))

(define (built-in! names . procedures)
  (for-each (lambda (name it) (define! name (lambda (env arguments) (apply it arguments)) global))
            names
            procedures))

(define (boolean value) (if (boolean? value) value (error "not a boolean")))
(define (call-with procedure arguments) (procedure global arguments))
(define (real-division . numbers)
  (let ((result (apply / numbers))) (if (integer? result) result (inexact result))))

(define (run)
  (built-in! '(car cdr cons null? eq?) car cdr cons null? eq?)
  (case language
    ((cis352)
     (built-in! '(+ - * / equal? add1 sub1 empty? append)
                + - * / equal? (lambda (n) (+ n 1)) (lambda (n) (- n 1)) null? append))
    ((cs61a)
     (define! 'nil '() global)
     (built-in! '(+ - * / = < not list length append equal? quotient modulo remainder print apply)
                + - * real-division = < not list length append equal? divide modulo remainder show
                call-with)
     (built-in! '(map eval)
                (lambda (f items) (in-order (lambda (it) (f global (list it))) items))
                (lambda (form) (evaluate form global))))
    ((csc4101)
     (built-in! '(b+ b- b* b/ b= b< pair? number? symbol? procedure? set-car! set-cdr!)
                (wrapping +) (wrapping -) (wrapping *) divide = < pair? number? symbol? procedure?
                set-car! set-cdr!)
     (built-in! '(write display newline apply eval interaction-environment)
                write display newline call-with evaluate (lambda () global)))
    ((wyas)
     (built-in! '(+ - * == < <= > >= even? odd? pos? neg? not string-append and or)
                + - * = < <= > >= even? odd? positive? negative? not string-append
                (lambda (a b) (and (boolean a) b)) (lambda (a b) (or (boolean a) b)))))
  (for-each-form
   (lambda (form)
     (let ((value (evaluate form global))) (when (in? 'cis352 'wyas) (show value))))))
