(define-library (rnrs syntax-case)
  (export
   ... _ bound-identifier=? datum->syntax free-identifier=? generate-temporaries identifier?
   make-variable-transformer quasisyntax syntax syntax->datum syntax-case syntax-violation unsyntax
   unsyntax-splicing with-syntax)
  (import (%system) (private conditions))
  (begin
    ;; (identifier? object): Whether the object is an identifier. A quoted symbol is not one.
    (define (identifier? object) (and (symbol? object) (%identifier? object)))

    ;; (generate-temporaries list): A list of new identifiers, one for each item of the list.
    (define (generate-temporaries items)
      (%require generate-temporaries list? "a list" items)
      (map (lambda (item) (%make-identifier (gensym))) items))

    (define (keyword-of form)
      (let ((first (if (pair? form) (car form) form)))
        (and (identifier? first) (syntax->datum first))))

    ;; (syntax-violation who message form [subform]): Raises a `&syntax` condition about a badly
    ;; written form, or about its `subform`. If `who` is `#f`, it is the form's keyword.
    (define syntax-violation
      (case-lambda
        ((who message form) (syntax-violation who message form #f))
        ((who message form subform)
         (%require syntax-violation string? "a string as the message" message)
         (let ((who (or who (keyword-of form))))
           (raise (condition (if who (make-who-condition who) (condition))
                             (make-message-condition message)
                             (make-syntax-violation form subform)))))))))
