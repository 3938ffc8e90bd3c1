;;; MIT Scheme's syntactic closures, on top of explicit renaming.
;;;
;;; A syntactic environment is a procedure that gives a symbol its meaning there. Where the macro is
;;; used, a symbol stays as it is. Where it was defined, the symbol is renamed.
(define-library (private script closures)
  (export sc-macro-transformer rsc-macro-transformer make-syntactic-closure close-syntax
          syntactic-closure? strip-syntactic-closures identifier=? identifier->symbol
          make-synthetic-identifier new-identifier generate-uninterned-symbol)
  (import (%system))
  (begin
    (define-record-type %syntactic-environment (make-environment meaning) environment?
      (meaning meaning-in))

    (define-record-type %syntactic-closure (make-closure environment free form) closure?
      (environment closure-environment)
      (free closure-free)
      (form closure-form))

    ;; (sc-macro-transformer procedure): A macro for `define-syntax` that expands by calling
    ;; `(procedure form environment)`. Names in the result mean what they do where the macro was
    ;; defined, unless they are closed in `environment`, which is that of the macro's use.
    (define (sc-macro-transformer expand)
      (%require sc-macro-transformer procedure? "a procedure" expand)
      (er-macro-transformer
       (lambda (form rename compare)
         (let* ((output (expand form (make-environment values)))
                (defined (defined-names output)))
           (opened output (lambda (name) (if (memq name defined) name (rename name))))))))

    ;; In MIT Scheme, a name that a macro defines at the top level is not hidden from the program.
    (define (defined-names form)
      (define (leftmost target) (if (pair? target) (leftmost (car target)) target))
      (cond ((not (and (list? form) (> (length form) 1))) '())
            ((eq? (car form) 'begin) (apply append (map defined-names (cdr form))))
            ((memq (car form) '(define define-integrable define-syntax))
             (list (leftmost (cadr form))))
            (else '())))

    ;; (rsc-macro-transformer procedure): Like `sc-macro-transformer`, the other way round: names
    ;; mean what they do where the macro is used, and `environment` is that of its definition.
    (define (rsc-macro-transformer expand)
      (%require rsc-macro-transformer procedure? "a procedure" expand)
      (er-macro-transformer
       (lambda (form rename compare) (opened (expand form (make-environment rename)) values))))

    ;; A list that does not change is not copied, so that it keeps its place in the source.
    (define (opened form meaning)
      (cond ((symbol? form) (meaning form))
            ((closure? form)
             (let ((inner (meaning-in (closure-environment form))))
               (opened (closure-form form)
                       (lambda (name) ((if (memq name (closure-free form)) meaning inner) name)))))
            ((pair? form)
             (let ((head (opened (car form) meaning)) (tail (opened (cdr form) meaning)))
               (if (and (eq? head (car form)) (eq? tail (cdr form))) form (cons head tail))))
            ((vector? form) (vector-map (lambda (item) (opened item meaning)) form))
            (else form)))

    ;; (make-syntactic-closure environment free-names form): The form, with the meanings that its
    ;; names have in `environment`. Those in `free-names` take theirs from where it is put.
    (define (make-syntactic-closure environment free form)
      (%require make-syntactic-closure environment? "a syntactic environment" environment)
      (%require make-syntactic-closure list? "a list" free)
      (if (or (symbol? form) (pair? form) (vector? form))
          (make-closure environment free form)
          form))

    ;; (close-syntax form environment): Like `make-syntactic-closure`, with no free names.
    (define (close-syntax form environment) (make-syntactic-closure environment '() form))

    ;; (syntactic-closure? object): Whether the object is a syntactic closure.
    (define (syntactic-closure? object) (closure? object))

    ;; (strip-syntactic-closures form): The form as ordinary data.
    (define (strip-syntactic-closures form) (syntax->datum (opened form values)))

    ;; (identifier->symbol identifier): The plain symbol with the identifier's spelling.
    (define (identifier->symbol name)
      (let ((plain (strip-syntactic-closures name)))
        (%require identifier->symbol symbol? "an identifier" plain)
        plain))

    ;; (identifier=? environment1 identifier1 environment2 identifier2): Whether the identifiers
    ;; mean the same, each in its environment.
    (define (identifier=? a-environment a b-environment b)
      (free-identifier=? (opened (close-syntax a a-environment) values)
                         (opened (close-syntax b b-environment) values)))

    ;; (generate-uninterned-symbol [prefix]): The same as `gensym`.
    (define (generate-uninterned-symbol . prefix) (gensym))

    ;; (new-identifier name): An identifier that differs from every other.
    (define (new-identifier name) (gensym))

    ;; (make-synthetic-identifier name): An older name for `new-identifier`.
    (define (make-synthetic-identifier name) (gensym))))
