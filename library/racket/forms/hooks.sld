;;; What the expander itself refers to: see `racket/mod.rs` in `evlis-expander`.
(define-library (racket forms hooks)
  (export (rename extended-lambda lambda) (rename extended-define define)
          keyword-call make-literal print-values with-prompt)
  (import (%system) (racket forms macro-tools) (racket keywords) (racket runtime literals)
          (only (racket runtime printer) print-values))
  (begin
    (define (procedure-code form name formals body)
      (define (parameter keyword spec)
        (cond ((symbol? spec) (list keyword spec))
              ((and (list? spec) (= (length spec) 2) (symbol? (car spec))) (cons keyword spec))
              (else (bad-syntax form "expected a name or [name default] as a parameter" spec))))
      (define (optional? parameter) (and (not (car parameter)) (pair? (cddr parameter))))
      (when (null? body) (bad-syntax form))
      (let next ((formals formals) (found '()) (after-optional? #f))
        (cond ((not (pair? formals)) (lambda-code name (reverse found) formals body))
              ((not (keyword? (car formals)))
               (let ((new (parameter #f (car formals))))
                 (when (and after-optional? (not (optional? new)))
                   (bad-syntax form "default-value expression missing" (car formals)))
                 (next (cdr formals) (cons new found) (optional? new))))
              ((or (not (pair? (cdr formals))) (assq (car formals) found))
               (bad-syntax form "a keyword must come once, before a parameter" formals))
              (else
               (next (cddr formals)
                     (cons (parameter (car formals) (cadr formals)) found)
                     after-optional?)))))

    (define-syntax extended-lambda
      (rewriter (form) (procedure-code (cons 'lambda (cdr form)) #f (cadr form) (cddr form))))

    (define-syntax extended-define
      (rewriter (form)
        (let unwrap ((header (cadr form)) (body (cddr form)))
          (if (pair? header)
              (let ((name (and (symbol? (car header)) (car header))))
                (unwrap (car header)
                        (list (procedure-code (cons 'define (cdr form)) name (cdr header) body))))
              (code (define ,header ,@body))))))

    ;; The continuations after the module-level expressions that are running, innermost first.
    (define prompts (list '()))

    (define (enter-prompt)
      (call/cc (lambda (after) (set-car! prompts (cons after (car prompts))) after)))

    (define (leave-prompt after)
      (let ((running (or (memq after (car prompts)) (car prompts))))
        (when (pair? running)
          (set-car! prompts (cdr running))
          (unless (eq? (car running) after) ((car running) #f)))))

    ;; A continuation reaches only to the end of its expression in the module. So when one from an
    ;; earlier expression is called, the module then goes on after the expression that called it.
    (define-syntax with-prompt
      (syntax-rules ()
        ((_ expression)
         (let ((after (enter-prompt))) (when after expression (leave-prompt after))))))

    ;; The operands are evaluated in the order in which they are written.
    (define-syntax keyword-call
      (rewriter (form)
        (let next ((rest (cddr form)) (bindings '()) (named '()) (others '()))
          (let ((holder (new-name)))
            (cond ((null? rest)
                   (code (let* ((procedure ,(cadr form)) ,@(reverse bindings))
                           ((given-keywords procedure ',(map car named) (list ,@(map cdr named)))
                            ,@(reverse others)))))
                  ((not (keyword? (car rest)))
                   (next (cdr rest) (cons (list holder (car rest)) bindings)
                         named (cons holder others)))
                  ((or (null? (cdr rest)) (keyword? (cadr rest)) (assq (car rest) named))
                   (error (string-append "application: a keyword must come once, before a value: #:"
                                         (keyword->string (car rest)))))
                  (else
                   (next (cddr rest) (cons (list holder (cadr rest)) bindings)
                         (cons (cons (car rest) holder) named) others)))))))))
