;;; Chez Scheme's modules, tracing forms and aids for writing macros.

(define-library (private chez syntax)
  (export
   annotation-source datum define-property indirect-export make-compile-time-value meta meta-cond
   open-source-file rec source-file-descriptor-path source-object-bfp source-object-efp
   source-object-sfd syntax->annotation syntax->list syntax-error trace-define trace-define-syntax
   trace-lambda trace-let with-implicit with-values (rename %module module))
  (import (%system) (only (rnrs syntax-case) syntax-violation) (only (rnrs io simple) open-input-file))
  (begin
    ;; (module [name] (export ...) form ...): Definitions of which only the exports are seen outside.
    ;; With a name, they are seen only after `(import name)`.

    ;; (datum template): Short for `(syntax->datum (syntax template))`.
    (define-syntax datum (syntax-rules () ((_ template) (syntax->datum (syntax template)))))

    ;; (with-implicit (keyword name ...) body ...): Makes each name, in the body's templates, act as
    ;; if it were written beside `keyword`.
    (define-syntax with-implicit
      (syntax-rules ()
        ((_ (keyword name ...) first body ...)
         (with-syntax ((name (datum->syntax (syntax keyword) 'name)) ...) first body ...))))

    ;; (syntax->list form): The list of the items of a form.
    (define (syntax->list form)
      (%require syntax->list list? "a list" form)
      form)

    ;; (syntax-error form text ...): Raises a `&syntax` condition about the form.
    (define (syntax-error form . texts)
      (syntax-violation #f (if (null? texts) "invalid syntax" (apply string-append texts)) form))

    ;; (make-compile-time-value object): A meaning for `define-syntax` to give a name. A macro that
    ;; returns a procedure has it called with a procedure that looks such meanings up.
    (define (make-compile-time-value object) (%box (list object)))

    ;; (define-property name key value): Gives the name a value for `key`, which macros can look up.
    (define-syntax define-property
      (syntax-rules ()
        ((_ name key value)
         (define-syntax property
           (begin (%define-property! (syntax name) (syntax key) value)
                  (make-compile-time-value #f))))))

    (define (standing-for value)
      (lambda (form) (if (pair? form) (cons (quoted value) (cdr form)) (quoted value))))

    (define (quoted value) (list (%rename 'quote) value))

    ;; (meta define name value): Defines a constant while the code is expanded, so that macros later
    ;; in the same library can use it.
    (define-syntax meta
      (syntax-rules (define)
        ((_ define (name . formals) first body ...)
         (meta define name (rec name (lambda formals first body ...))))
        ((_ define name value) (define-syntax name (standing-for value)))))

    ;; (meta-cond (test form ...) ...): The forms of the first clause whose test is true while the
    ;; code is expanded.
    (define-syntax meta-cond
      (syntax-rules (else)
        ((_) (begin))
        ((_ (else form ...)) (begin form ...))
        ((_ (test form ...) more ...)
         (%r6rs:let-syntax ((choose (if test (lambda (use) (cadr use)) (lambda (use) (caddr use)))))
           (choose (begin form ...) (meta-cond more ...))))))

    ;; (indirect-export name helper ...): Does nothing, since a macro can always reach its helpers.
    (define-syntax indirect-export (syntax-rules () ((_ name helper ...) (begin))))

    ;; (rec name value): The value, in which `name` stands for that value itself.
    (define-syntax rec (syntax-rules () ((_ name value) (letrec ((name value)) name))))

    ;; (with-values expression consumer): Calls `consumer` with the expression's values.
    (define-syntax with-values
      (syntax-rules () ((_ expression consumer) (call-with-values (lambda () expression) consumer))))

    ;; (annotation-source annotation): The source object of an annotation.
    ;; (source-object-sfd source): The descriptor of the file that holds the source.
    ;; (source-object-bfp source): The number of characters before the source in its file.
    ;; (source-object-efp source): The number of characters before the end of the source.
    (define-record-type %source-object (make-source file start end) #f
      (file source-object-sfd)
      (start source-object-bfp)
      (end source-object-efp))

    (define-record-type %annotation (make-annotation source) #f (source annotation-source))

    ;; (source-file-descriptor-path descriptor): The name of a source file.
    (define-record-type %source-file (make-source-file path) #f (path source-file-descriptor-path))

    ;; (syntax->annotation form): Where a part of the running macro's form is written, or `#f`.
    (define (syntax->annotation form)
      (let ((place (%place-of form)))
        (and place
             (make-annotation (make-source (make-source-file (car place)) (cadr place) (caddr place))))))

    ;; (open-source-file descriptor): An input port on a source file, or `#f` if it cannot be opened.
    (define (open-source-file file)
      (guard (error ((file-error? error) #f))
        (open-input-file (source-file-descriptor-path file))))

    (define trace-depth (make-parameter 0))

    (define (show-traced data)
      (do ((column 0 (+ column 1))) ((> column (trace-depth)))
        (write-char (if (even? column) #\| #\space)))
      (do ((rest data (cdr rest))) ((null? rest) (newline))
        (write (car rest))
        (when (pair? (cdr rest)) (write-char #\space))))

    (define (traced name procedure)
      (lambda arguments
        (show-traced (list (cons name arguments)))
        (let-values ((results (parameterize ((trace-depth (+ (trace-depth) 1)))
                                (apply procedure arguments))))
          (show-traced results)
          (apply values results))))

    ;; (trace-lambda name (parameter ...) body ...): A procedure that prints its calls and results.
    (define-syntax trace-lambda
      (syntax-rules () ((_ name formals first body ...) (traced 'name (lambda formals first body ...)))))

    ;; (trace-let name ((variable value) ...) body ...): A named `let` that prints its calls and
    ;; results.
    (define-syntax trace-let
      (syntax-rules ()
        ((_ name ((variable value) ...) first body ...)
         ((rec name (trace-lambda name (variable ...) first body ...)) value ...))))

    ;; (trace-define (name parameter ...) body ...): Defines a procedure that prints its calls and
    ;; results.
    (define-syntax trace-define
      (syntax-rules ()
        ((_ (name . formals) first body ...) (define name (trace-lambda name formals first body ...)))
        ((_ name procedure) (define name (traced 'name procedure)))))

    ;; (trace-define-syntax name procedure): Defines a macro that prints its uses and expansions.
    (define-syntax trace-define-syntax
      (syntax-rules () ((_ name procedure) (define-syntax name (traced 'name procedure)))))))
