(define-library (rnrs conditions)
  (export
   &condition condition condition-accessor condition-predicate condition? define-condition-type
   simple-conditions
   &assertion &error &implementation-restriction &irritants &lexical &message &non-continuable
   &serious &syntax &undefined &violation &warning &who assertion-violation? condition-irritants
   condition-message condition-who error? implementation-restriction-violation? irritants-condition?
   lexical-violation? make-assertion-violation make-error make-implementation-restriction-violation
   make-irritants-condition make-lexical-violation make-message-condition
   make-non-continuable-violation make-serious-condition make-syntax-violation
   make-undefined-violation make-violation make-warning make-who-condition message-condition?
   non-continuable-violation? serious-condition? syntax-violation-form syntax-violation-subform
   syntax-violation? undefined-violation? violation? warning? who-condition?)
  (import (%system) (private conditions) (rnrs records syntactic))
  (begin
    ;; (define-condition-type name parent constructor predicate (field accessor) ...): Defines a type
    ;; of condition. Its predicate and accessors also work on the parts of a compound condition.
    (define-syntax define-condition-type
      (syntax-rules ()
        ((_ name supertype constructor predicate (field accessor) ...)
         (define-with-fields (name supertype constructor predicate) () (field accessor) ...))))

    ;; Gives each field an accessor of its own for the simple condition.
    (define-syntax define-with-fields
      (syntax-rules ()
        ((_ (name supertype constructor predicate) ((field accessor of-simple) ...))
         (begin
           (define-record-type (name constructor simple?)
             (parent supertype)
             (fields (immutable field of-simple) ...))
           (define predicate (condition-predicate (record-type-descriptor name)))
           (define accessor (named-accessor 'accessor (record-type-descriptor name) of-simple))
           ...))
        ((_ names (done ...) (field accessor) more ...)
         (define-with-fields names (done ... (field accessor of-simple)) more ...))))))
