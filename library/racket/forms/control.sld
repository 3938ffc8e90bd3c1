;;; The everyday forms that Racket adds to Scheme's, or gives another meaning.
(define-library (racket forms control)
  (export (rename two-armed-if if) (rename equal-case case) begin0 let/cc (rename let/cc let/ec)
          (rename call/cc call/ec) (rename call/cc call-with-escape-continuation)
          local letrec-values set!-values parameterize* parameter? time module* #%plain-app
          (rename make-guarded-parameter make-parameter))
  (import (%system) (racket forms macro-tools)
          (only (racket data base-lists) member)
          (only (racket runtime format) printf))
  (begin
    ;; (if test consequent alternative): Evaluates one branch or the other. Both must be there.
    (define-syntax two-armed-if
      (syntax-rules ()
        ((_ test consequent)
         (syntax-error "if: missing an \"else\" expression; use `when` for one branch"))
        ((_ . operands) (if . operands))))

    ;; (case key ((datum ...) body ...) ...): Runs the first clause with a datum `equal?` to the
    ;; key.
    (define-syntax equal-case
      (rewriter (form)
        (define (data-of clause) (if (and (pair? clause) (list? (car clause))) (car clause) '()))
        (define (atom? it) (or (symbol? it) (number? it) (char? it) (boolean? it) (null? it)))
        (define (test-of clause)
          (if (and (pair? clause) (list? (car clause)))
              (code ((member key ',(car clause)) ,@(cdr clause)))
              clause))
        (when (null? (cdr form)) (bad-syntax form))
        (if (memq #f (map atom? (apply append (map data-of (cddr form)))))
            (code (let ((key ,(cadr form))) (cond ,@(map test-of (cddr form)))))
            (code (case ,@(cdr form))))))

    ;; (begin0 first expression ...): Evaluates them in order, and gives the values of the first.
    (define-syntax begin0
      (syntax-rules ()
        ((_ first more ...) (let ((result first)) more ... result))))

    ;; (let/cc name body ...): Runs the body with `name` bound to the continuation of this form.
    (define-syntax let/cc
      (syntax-rules ()
        ((_ name first body ...) (call/cc (lambda (name) first body ...)))))

    ;; (local (definition ...) body ...): Runs the body where it can see the definitions.
    (define-syntax local
      (syntax-rules ()
        ((_ (definition ...) first body ...) (let () definition ... (let () first body ...)))))

    ;; (letrec-values (((name ...) expression) ...) body ...): Like `letrec`, for multiple values.
    (define-syntax letrec-values
      (syntax-rules ()
        ((_ ((names expression) ...) first body ...)
         (local ((define-values names expression) ...) first body ...))))

    ;; (set!-values (name ...) expression): Assigns each of the expression's values to a variable.
    (define-syntax set!-values
      (rewriter (form)
        (unless (and (= (length form) 3) (list? (cadr form))) (bad-syntax form))
        (let ((holders (generate-temporaries (cadr form))))
          (code (let-values ((,holders ,(caddr form)))
                  ,@(map (lambda (name holder) (code (set! ,name ,holder))) (cadr form) holders)
                  (if #f #f))))))

    ;; (parameterize* ((parameter value) ...) body ...): Like `parameterize`, one after another.
    (define-syntax parameterize*
      (syntax-rules ()
        ((_ () body ...) (let () body ...))
        ((_ (first more ...) body ...) (parameterize (first) (parameterize* (more ...) body ...)))))

    ;; (make-parameter value [guard name]): A procedure that gives a value which `parameterize` can
    ;; change. Each value but the first is passed through `guard`.
    (define make-guarded-parameter
      (case-lambda
        ((value) (make-parameter value))
        ((value guard . name)
         (when guard (%require make-parameter procedure? "a procedure" guard))
         (%parameter (cons #f value) guard))))

    ;; (parameter? object): Whether the object is a parameter.
    (define (parameter? object) (%same-lambda? object current-input-port))

    (define (timed thunk)
      (let* ((start (current-jiffy))
             (result (thunk))
             (taken (quotient (* 1000 (- (current-jiffy) start)) (jiffies-per-second))))
        (printf "cpu time: ~a real time: ~a gc time: 0\n" taken taken)
        result))

    ;; (time body ...): Runs the body, and prints the milliseconds that it took.
    (define-syntax time
      (syntax-rules ()
        ((_ first body ...) (timed (lambda () first body ...)))))

    ;; (module* name #f form ...): A submodule that sees the module around it, like `module+`.
    (define-syntax module*
      (syntax-rules ()
        ((_ name #f form ...) (%racket:module+ name form ...))
        ((_ name language form ...) (%racket:module name language form ...))))

    ;; (#%plain-app procedure argument ...): A call, whatever meaning the module gives to calls.
    (define-syntax #%plain-app
      (syntax-rules ()
        ((_ procedure argument ...) (let ((callee procedure)) (callee argument ...)))))))
