;;; What macros can find out about a structure type from its name.
;;;
;;; The name is a macro that stands for the constructor. Given `request` in place of a form, its
;;; procedure answers with the description of the type.
(define-library (racket forms struct-info)
  (export make-struct-info struct-transformer struct-info-of struct-info-type
          struct-info-constructor struct-info-predicate struct-info-fields struct-info-guarded?
          field-name field-accessor field-mutator struct-info-own-names)
  (import (%system) (racket forms macro-tools))
  (begin
    ;; Each field, the parent's first, is a list of its name, its accessor and any mutator.
    ;; `own-names` are what `struct-out` exports.
    (define-record-type %struct-info
      (make-struct-info type constructor predicate fields guarded? own-names)
      #f
      (type struct-info-type)
      (constructor struct-info-constructor)
      (predicate struct-info-predicate)
      (fields struct-info-fields)
      (guarded? struct-info-guarded?)
      (own-names struct-info-own-names))

    (define field-name car)
    (define field-accessor cadr)
    (define (field-mutator field) (and (pair? (cddr field)) (caddr field)))

    (define request (list 'request))

    ;; `rename` gives a name the meaning that it has where the type is defined.
    (define (struct-transformer rename info)
      (lambda (form)
        (cond ((eq? form request)
               (make-struct-info (rename (struct-info-type info))
                                 (rename (struct-info-constructor info))
                                 (rename (struct-info-predicate info))
                                 (map (lambda (field) (cons (car field) (map rename (cdr field))))
                                      (struct-info-fields info))
                                 (struct-info-guarded? info)
                                 (map rename (struct-info-own-names info))))
              ((pair? form) (cons (rename (struct-info-constructor info)) (cdr form)))
              (else (rename (struct-info-constructor info))))))

    (define model (struct-transformer #f #f))

    ;; The description of the type with this name where the running macro is used, or #f.
    (define (struct-info-of name)
      (let ((transformer (and (symbol? name) (%syntax-value name))))
        (and (%same-lambda? transformer model) (transformer request))))))
