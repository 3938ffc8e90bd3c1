;;; The control forms and small utilities of MIT Scheme, Chez Scheme and Guile.
(define-library (private script control)
  (export void unspecific *unspecified* const constant-procedure identity-procedure negate compose
          call-with-escape-continuation call/ec call/1cc let/ec with-values make-settable-parameter
          while while-with catch throw false-if-exception errorf
          define-integrable define-public define-syntax-rule declare use-modules
          defined? primitive-eval environment-lookup environment-assign! environment-define
          getenv program-arguments command-line-arguments quit)
  (import (%system) (private format) (private script conditions) (only (srfi 13) string-prefix?))
  (begin
    ;;; Procedures

    ;; (void object ...): The unspecified value.
    (define (void . objects) (if #f #f))
    ;; unspecific: The unspecified value.
    (define unspecific (if #f #f))
    ;; *unspecified*: The unspecified value.
    (define *unspecified* (if #f #f))
    ;; (const value): A procedure that gives the value, whatever its arguments.
    (define (const value) (lambda arguments value))
    ;; (constant-procedure value): The same as `const`.
    (define constant-procedure const)
    ;; (identity-procedure object): The same as `identity`.
    (define identity-procedure identity)
    ;; (negate test): A procedure that is true where `test` is false.
    (define (negate test) (lambda arguments (not (apply test arguments))))

    ;; (compose procedure more ...): A procedure that calls the last one, and passes the results to
    ;; each earlier one in turn.
    (define (compose first . more)
      (if (null? more)
          first
          (let ((rest (apply compose more)))
            (lambda arguments (call-with-values (lambda () (apply rest arguments)) first)))))

    ;; (with-values producer consumer): The same as `call-with-values`.
    (define (with-values producer consumer) (call-with-values producer consumer))
    ;; (make-settable-parameter value [convert]): The same as `make-parameter`.
    (define make-settable-parameter make-parameter)

    ;;; Escapes

    ;; (call-with-escape-continuation procedure): The same as `call/cc`.
    (define (call-with-escape-continuation procedure) (call/cc procedure))
    ;; (call/ec procedure): The same as `call/cc`.
    (define call/ec call-with-escape-continuation)
    ;; (call/1cc procedure): The same as `call/cc`.
    (define call/1cc call-with-escape-continuation)

    ;; (let/ec name body ...): Runs the body, which can leave with `(name value)`.
    (define-syntax let/ec
      (syntax-rules () ((_ name first body ...) (call/cc (lambda (name) first body ...)))))

    ;; (while test body ...): Runs the body for as long as the test is true, and gives `#f`. The
    ;; body may use `(continue)`, and `(break)`, which gives `#t` or else its arguments.
    (define-syntax while
      (%operator-macro
       (lambda (form)
         (syntax-case form ()
           ((keyword test body ...)
            (with-syntax ((break (datum->syntax #'keyword 'break))
                          (continue (datum->syntax #'keyword 'continue)))
              #'(while-with break continue test body ...)))))))

    (define-syntax while-with
      (syntax-rules ()
        ((_ break continue test body ...)
         (let/ec leave
           (let ((break (lambda results (apply leave (if (null? results) '(#t) results))))
                 (again (call/cc values)))
             (define (continue) (again again))
             (let loop () (and test (begin (let () body ... #f) (loop)))))))))

    ;;; Guile's exceptions

    ;; The key and the arguments of each error object that `throw` made.
    (define thrown (make-key-weak-eqv-hash-table))

    ;; (throw key argument ...): Raises an error that `catch` can take by its key, a symbol.
    (define (throw key . arguments)
      (%require throw symbol? "a symbol" key)
      (let ((condition (%make-error (format "uncaught throw to ~a:" key) arguments)))
        (hash-table-set! thrown condition (cons key arguments))
        (raise condition)))

    (define (as-thrown raised)
      (define (is? type) (eq? (condition/type raised) type))
      (cond ((not (error-object? raised)) (list '%exception raised))
            ((hash-table-ref/default thrown raised #f))
            (else (list (cond ((is? condition-type:wrong-type-argument) 'wrong-type-arg)
                              ((is? condition-type:inapplicable-object) 'wrong-type-arg)
                              ((is? condition-type:bad-range-argument) 'out-of-range)
                              ((is? condition-type:wrong-number-of-arguments) 'wrong-number-of-args)
                              ((is? condition-type:unbound-variable) 'unbound-variable)
                              ((is? condition-type:divide-by-zero) 'numerical-overflow)
                              ((is? condition-type:file-error) 'system-error)
                              (else 'misc-error))
                        #f "~A" (list (condition/report-string raised)) #f))))

    ;; (catch key thunk handler): Calls `thunk`. After a `throw` to this key, or any error if the
    ;; key is `#t`, gives the result of calling `handler` with the key and the arguments.
    (define (catch key thunk handler)
      (guard (raised ((memq key (list #t (car (as-thrown raised))))
                      (apply handler (as-thrown raised))))
        (thunk)))

    ;; (false-if-exception expression): The value of the expression, or `#f` if it raises anything.
    (define-syntax false-if-exception
      (syntax-rules () ((_ expression) (guard (raised (#t #f)) expression))))

    ;; (errorf who template object ...): Raises an error whose message is made by `format`.
    (define (errorf who template . objects)
      (error (format "~@[~a: ~]~a" who (format-to-string 'errorf template objects))))

    ;;; Definitions

    ;; (define-integrable name value): The same as `define`, in both its shapes.
    (define-syntax define-integrable (syntax-rules () ((_ . parts) (define . parts))))

    ;; (define-public name value): The same as `define`, in both its shapes.
    (define-syntax define-public (syntax-rules () ((_ . parts) (define . parts))))

    ;; (define-syntax-rule (name pattern ...) [description] template): Defines a macro of one rule.
    (define-syntax define-syntax-rule
      (syntax-rules ()
        ((_ (name . pattern) template)
         (define-syntax name (syntax-rules () ((_ . pattern) template))))
        ((_ head description template) (define-syntax-rule head template))))

    ;; (declare (hint ...) ...): Advice for MIT Scheme's compiler, which Evlis ignores.
    (define-syntax declare (syntax-rules () ((_ (hint ...) ...) (begin))))

    ;; (use-modules module ...): Imports Guile's modules: `(srfi srfi-N)`, `(ice-9 match)`, or any
    ;; library by its own name. Those whose names a script already has need nothing.
    (define-syntax use-modules
      (er-macro-transformer
       (lambda (form rename compare)
         (let ((sets (apply append (map import-sets (syntax->datum (cdr form))))))
           (if (null? sets) (list (rename 'begin)) (cons (rename 'import) sets))))))

    (define (import-sets module)
      (cond ((member module '((ice-9 control) (ice-9 curried-definitions) (ice-9 format)
                              (ice-9 pretty-print) (ice-9 rdelim) (ice-9 syncase)
                              (ice-9 receive) (ice-9 textual-ports) (ice-9 binary-ports)
                              (srfi srfi-1)))
             '())
            ((equal? module '(ice-9 match)) '((evlis match)))
            ((srfi-number module) => (lambda (number) (list (list 'srfi number))))
            (else (list module))))

    (define (srfi-number module)
      (and (list? module) (= (length module) 2) (eq? (car module) 'srfi) (symbol? (cadr module))
           (string-prefix? "srfi-" (symbol->string (cadr module)))
           (string->number (string-copy (symbol->string (cadr module)) 5))))

    ;;; Environments and the process

    ;; (defined? symbol): Whether the symbol is defined at the top level.
    (define (defined? name) (environment-bound? (interaction-environment) name))
    ;; (primitive-eval expression): The same as `eval`, at the top level.
    (define (primitive-eval expression) (eval expression))

    ;; (environment-lookup environment symbol): The value of a variable of the environment.
    (define (environment-lookup environment name)
      (%require environment-lookup symbol? "a symbol" name)
      (eval name environment))

    ;; (environment-assign! environment symbol value): Assigns a variable of the environment.
    (define (environment-assign! environment name value)
      (eval `(set! ,name ',value) environment))

    ;; (environment-define environment symbol value): Defines a variable in the environment.
    (define (environment-define environment name value)
      (%require environment-define symbol? "a symbol" name)
      (eval `(define ,name ',value) environment))

    ;; (getenv name): The same as `get-environment-variable`.
    (define getenv get-environment-variable)
    ;; (program-arguments): The same as `command-line`.
    (define program-arguments command-line)
    ;; (command-line-arguments): The program's arguments, without its name.
    (define (command-line-arguments) (cdr (command-line)))
    ;; (quit [status]): The same as `exit`.
    (define quit exit)))
