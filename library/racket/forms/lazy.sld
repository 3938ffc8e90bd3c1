;;; The forms of Lazy Racket. A call is delayed, and so is each argument of a lazy procedure. Any
;;; other procedure gets its arguments forced.
(define-library (racket forms lazy)
  (export (rename lazy-call #%app) (rename lazy-lambda lambda) (rename lazy-lambda λ)
          (rename lazy-define define) (rename lazy-let let) (rename lazy-let* let*)
          (rename lazy-letrec letrec) (rename lazy-if if) (rename lazy-cond cond)
          (rename lazy-case case) (rename lazy-and and) (rename lazy-or or) (rename lazy-when when)
          (rename lazy-unless unless) (rename lazy-begin begin) (rename lazy-set! set!)
          lazy-procedure lazy-apply)
  (import (%system) (racket forms macro-tools) (racket collections lazy force)
          (prefix (only (racket forms control) case) racket-))
  (begin
    (define (lazy-procedure procedure) (lambda arguments (apply procedure arguments)))

    (define model (lazy-procedure #f))

    (define (lazy-apply procedure arguments)
      (let ((procedure (force procedure)))
        (apply procedure (if (%same-lambda? procedure model) arguments (map force arguments)))))

    (define (forcer? operator)
      (and (symbol? operator)
           (memq (%unmark operator) '(! !! !list !!list))
           (member operator (code (force !! !list !!list)) free-identifier=?)))

    (define (delayed expression)
      (if (or (pair? expression) (symbol? expression)) (code (delay-force ,expression)) expression))

    ;; (#%app procedure argument ...): A promise to make the call. A call of `!` is made at once.
    (define-syntax lazy-call
      (rewriter (form)
        (if (forcer? (cadr form))
            (code (apply ,(cadr form) (list ,@(cddr form))))
            (code (delay-force (lazy-apply ,(cadr form) (list ,@(map delayed (cddr form)))))))))

    (define (definition? form)
      (and (pair? form) (symbol? (car form))
           (memq (%unmark (car form))
                 '(define define-values define-syntax define-syntax-rule define-struct struct))))

    ;; (begin form ...): Forces each expression but the last, for its effect.
    (define-syntax lazy-begin
      (rewriter (form)
        (code (begin ,@(let next ((rest (cdr form)))
                         (cond ((or (null? rest) (null? (cdr rest))) rest)
                               ((definition? (car rest)) (cons (car rest) (next (cdr rest))))
                               (else (cons (code (force ,(car rest))) (next (cdr rest))))))))))

    ;; (lambda formals body ...): A procedure whose arguments are not forced.
    (define-syntax lazy-lambda
      (syntax-rules ()
        ((_ formals body ...) (lazy-procedure (%racket:lambda formals (lazy-begin body ...))))))

    ;; (define name value): Makes a variable, or a lazy procedure.
    (define-syntax lazy-define
      (syntax-rules ()
        ((_ (name . formals) body ...) (lazy-define name (lazy-lambda formals body ...)))
        ((_ name value) (define name value))))

    ;; (let [name] ((variable value) ...) body ...): Like Racket's, with a lazy body.
    (define-syntax lazy-let
      (syntax-rules ()
        ((_ (binding ...) body ...) (let (binding ...) (lazy-begin body ...)))
        ((_ name bindings body ...) (let name bindings (lazy-begin body ...)))))

    ;; (let* ((variable value) ...) body ...): Like Racket's, with a lazy body.
    (define-syntax lazy-let*
      (syntax-rules ()
        ((_ bindings body ...) (let* bindings (lazy-begin body ...)))))

    ;; (letrec ((variable value) ...) body ...): Like Racket's, with a lazy body.
    (define-syntax lazy-letrec
      (syntax-rules ()
        ((_ bindings body ...) (letrec* bindings (lazy-begin body ...)))))

    ;; (set! name value): A promise to make the assignment.
    (define-syntax lazy-set!
      (syntax-rules ()
        ((_ name value) (delay-force (set! name value)))))

    ;; (if test consequent alternative): A promise to force the test and choose a branch.
    (define-syntax lazy-if
      (syntax-rules ()
        ((_ test consequent alternative) (delay-force (if (force test) consequent alternative)))))

    ;; (cond (test body ...) ...): Like Racket's, with each test forced in turn.
    (define-syntax lazy-cond
      (syntax-rules (else)
        ((_) (if #f #f))
        ((_ (else body ...)) (lazy-let () body ...))
        ((_ (test) clause ...) (lazy-or test (lazy-cond clause ...)))
        ((_ (test body ...) clause ...)
         (lazy-if test (lazy-let () body ...) (lazy-cond clause ...)))))

    ;; (case key (data body ...) ...): Like Racket's, with the key forced.
    (define-syntax lazy-case
      (syntax-rules ()
        ((_ key (data body ...) ...)
         (delay-force (racket-case (force key) (data (lazy-begin body ...)) ...)))))

    ;; (and test ...): Like Racket's, with each test but the last forced in turn.
    (define-syntax lazy-and
      (syntax-rules ()
        ((_) #t)
        ((_ test ... last) (delay-force (and (force test) ... last)))))

    ;; (or test ...): Like Racket's, with each test but the last forced in turn.
    (define-syntax lazy-or
      (syntax-rules ()
        ((_) #f)
        ((_ test ... last) (delay-force (or (force test) ... last)))))

    ;; (when test body ...): Like Racket's, with the test forced.
    (define-syntax lazy-when
      (syntax-rules ()
        ((_ test body ...) (lazy-cond (test body ...)))))

    ;; (unless test body ...): Like Racket's, with the test forced.
    (define-syntax lazy-unless
      (syntax-rules ()
        ((_ test body ...) (lazy-if test (if #f #f) (lazy-let () body ...)))))))
