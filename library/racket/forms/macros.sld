;;; Racket's ways of writing macros. As elsewhere in Evlis, a syntax object is plain data.
(define-library (racket forms macros)
  (export (rename define-macro-procedure define-syntax) define-syntax-rule syntax-e syntax->list
          (rename racket-datum->syntax datum->syntax) syntax/loc quasisyntax/loc format-id)
  (import (%system) (only (racket runtime format) format-for))
  (begin
    ;; (define-syntax name transformer): Makes a macro. `(define-syntax (name form) body ...)` makes
    ;; one from a procedure.
    (define-syntax define-macro-procedure
      (syntax-rules ()
        ((_ (name form) body ...) (define-syntax name (lambda (form) body ...)))
        ((_ . operands) (define-syntax . operands))))

    ;; (define-syntax-rule (name . pattern) template): Makes a macro with one rule.
    (define-syntax define-syntax-rule
      (syntax-rules ()
        ((_ (name . pattern) template)
         (define-syntax name (syntax-rules () ((_ . pattern) template))))))

    ;; (syntax-e form): The form, with its plain symbol if it is an identifier.
    (define (syntax-e form) (if (symbol? form) (%unmark form) form))

    ;; (syntax->list form): The form's parts if it is a list, or else `#f`.
    (define (syntax->list form) (and (list? form) form))

    ;; (datum->syntax context datum): The datum, with names that act as if written beside `context`.
    (define (racket-datum->syntax context datum . location)
      (if context (datum->syntax context datum) datum))

    ;; (syntax/loc place template): The same as `(syntax template)`.
    (define-syntax syntax/loc
      (syntax-rules ()
        ((_ place template) (syntax template))))

    ;; (quasisyntax/loc place template): The same as `(quasisyntax template)`.
    (define-syntax quasisyntax/loc
      (syntax-rules ()
        ((_ place template) (quasisyntax template))))

    ;; (format-id context pattern value ...): An identifier spelled as by `format`.
    (define (format-id context pattern . values)
      (racket-datum->syntax context (string->symbol (format-for 'format-id pattern values))))))
