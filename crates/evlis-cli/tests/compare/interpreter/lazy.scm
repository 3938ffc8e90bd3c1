;;; scheme--. A variable holds a thunk. An object is a vector of its class and its fields' thunks.

(define (suspend form env strict-bug)
  (define value #f)
  (define (thunk)
    (unless (and value (not (bug? 'call-by-name))) (set! value (evaluate form env)))
    value)
  (when (bug? strict-bug) (thunk))
  thunk)

(define (capital? name) (char-upper-case? (string-ref (symbol->string name) 0)))
(define (lower name) (if (capital? name) (error "malformed" name) name))
(define (with name thunk env) (extend env (list (lower name)) (list thunk)))

(define (evaluate form env)
  (cond ((symbol? form) ((cdr (binding form env))))
        ((pair? form) (special-form (car form) (cdr form) env))
        (else form)))

(define (special-form head operands env)
  (case head
    ((quote) (car operands))
    ((lambda) (closure (car operands) env (lambda (env) (evaluate (cadr operands) env))))
    ((if) (evaluate ((if (eqv? (evaluate (car operands) env) 0) caddr cadr) operands) env))
    ((val def)
     (let* ((inner (with (car operands) #f env))
            (scope (if (or (eq? head 'def) (bug? 'recursive-val)) inner env)))
       (define! (car operands) (suspend (cadr operands) scope 'eager-val) inner)
       (evaluate (caddr operands) inner)))
    ((class)
     (unless (capital? (caar operands)) (error "malformed class"))
     (for-each lower (cdar operands))
     (evaluate (cadr operands) (extend env (list (caar operands)) (list (car operands)))))
    ((sel)
     (let ((object (evaluate (car operands) env)))
       ((cdr (assq (cadr operands) (pair-up (cdr (vector-ref object 0)) (vector-ref object 1)))))))
    ((case) (branches (evaluate (car operands) env) (cdr operands) env))
    (else
     (let ((thunks (lambda (bug) (map (lambda (form) (suspend form env bug)) operands))))
       (if (and (symbol? head) (capital? head))
           (let ((class (cdr (binding head env))))
             (pair-up (cdr class) operands)
             (vector class (thunks 'eager-fields)))
           ((evaluate head env) env (thunks 'eager-arguments)))))))

(define (branches object all env)
  (let ((class (vector-ref object 0)) (fields (vector-ref object 1)) (pattern (caar all)))
    (cond ((symbol? pattern) (evaluate (cadar all) (with pattern (lambda () object) env)))
          ((eq? (car pattern) (car class))
           (when (bug? 'eager-patterns) (for-each (lambda (thunk) (thunk)) fields))
           (evaluate (cadar all) (extend env (cdr pattern) fields)))
          (else (branches object (cdr all) env)))))

(define (run)
  (define (strict procedure)
    (lambda () (lambda (env thunks) (apply procedure (map (lambda (thunk) (thunk)) thunks)))))
  (define (add a b) (if (string? a) (string-append a b) ((wrapping +) a b)))
  (define global
    (extend '()
            '(nil + - * / cons car cdr trace = null?)
            (cons list
                  (map strict
                       (list add (wrapping -) (wrapping *) divide cons car cdr
                             (lambda (a) (show a) a)
                             (lambda (a b) (if (equal? a b) 1 0))
                             (lambda (a) (if (null? a) 1 0)))))))
  (display (evaluate (read) global))
  (newline))
