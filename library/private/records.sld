;;; R6RS's record types and constructor descriptors, on the record system that R7RS uses too.
;;;
;;; A type's details are the list (sealed? opaque? uid mutable? ...), with one `mutable?` for each
;;; field that it does not inherit. A type that another standard defined has no details.

(define-library (private records)
  (export
   constructor-descriptor? descriptor-among descriptor-builder descriptor-protocol? descriptor-type
   field-count make-descriptor make-type record-name record-name-facts type-among type-mutability
   type-opaque? type-uid)
  (import (%system))
  (begin
    (define (detail type index default)
      (let ((details (%record-type-details type)))
        (if (null? details) default (list-ref details index))))

    (define (type-opaque? type) (detail type 1 #f))

    (define (type-uid type) (detail type 2 #f))

    ;; The number of fields with the inherited ones, or 0 for the parent of a base type.
    (define (field-count type) (if type (length (%record-type-fields type)) 0))

    ;; Whether each of the type's own fields is mutable.
    (define (type-mutability type)
      (let ((details (%record-type-details type)))
        (if (null? details) (make-list (field-count type) #t) (cdddr details))))

    ;; A type holds its uid, so an entry lasts as long as anything could ask for it.
    (define types-by-uid (make-key-weak-eqv-hash-table))

    (define (make-type name parent uid sealed? opaque? fields mutability)
      (let ((details `(,sealed? ,(or opaque? (and parent (type-opaque? parent))) ,uid ,@mutability))
            (known (and uid (hash-table-ref/default types-by-uid uid #f))))
        (cond ((not known)
               (when (and parent (not (%record-type-extensible? parent)))
                 (%assertion-violation name "the parent record type is sealed:" parent))
               (let ((type (%make-record-subtype name fields parent details)))
                 (when uid (hash-table-set! types-by-uid uid type))
                 type))
              ((and (eqv? parent (%record-type-parent known))
                    (equal? details (%record-type-details known))
                    (equal? fields (list-tail (%record-type-fields known) (field-count parent))))
               known)
              (else (%assertion-violation name "a different record type has the uid" uid)))))

    ;; The builder makes a constructor. It is given the procedure that finishes the job, which takes
    ;; the values of all this type's fields. A subtype passes one that adds its own.
    (define-record-type %record-constructor-descriptor
      (make-descriptor type builder protocol?)
      constructor-descriptor?
      (type descriptor-type)
      (builder descriptor-builder)
      (protocol? descriptor-protocol?))

    (define-syntax record-name-facts (syntax-rules ()))

    ;; A record name is a macro that tells other macros its facts: the variables that hold the type
    ;; and its constructor descriptor, the count of its fields, and whether it has a protocol.
    ;; The count is `#f` if it is not known until the program runs.
    (define-syntax record-name
      (syntax-rules ()
        ((_ fact ...)
         (syntax-rules ::: (record-name-facts)
           ((_ record-name-facts (receiver operand :::)) (receiver operand ::: fact ...))
           ((_ . others) (syntax-error "the name of a record type cannot be called"))))))

    (define-syntax type-among (syntax-rules () ((_ type descriptor . more) type)))

    (define-syntax descriptor-among (syntax-rules () ((_ type descriptor . more) descriptor)))))
