;;; Structure types at run time. Each is a record type, whose details say whether it is transparent.
(define-library (racket structs)
  (export struct? struct->vector struct-type? transparent-struct?
          make-structure-type structure? structure-name structure-fields structure-property
          own-structure-property)
  (import (%system))
  (begin
    (define properties (make-strong-eqv-hash-table))

    ;; `own-properties` is an association list. The first detail leaves the type open to subtypes.
    (define (make-structure-type name fields parent transparent? own-properties)
      (let ((type (%make-record-subtype name fields parent (list #f 'struct transparent?))))
        (unless (null? own-properties) (hash-table-set! properties type own-properties))
        type))

    ;; (struct-type? object): Whether the object is a type that `struct` has made.
    (define (struct-type? type)
      (and (%record-type? type)
           (let ((details (%record-type-details type)))
             (and (pair? details) (pair? (cdr details)) (eq? (cadr details) 'struct)))))

    (define (transparent-type? type) (caddr (%record-type-details type)))

    ;; Whether the object is an instance of a structure type, transparent or not.
    (define (structure? object) (struct-type? (%record-type-of object)))

    (define (structure-name object) (%record-type-name (%record-type-of object)))

    (define (own-structure-property type key)
      (cond ((assq key (hash-table-ref/default properties type '())) => cdr)
            (else #f)))

    ;; The value of a property of the object's type or of an ancestor, or else #f.
    (define (structure-property object key)
      (let search ((type (%record-type-of object)))
        (and type (or (own-structure-property type key) (search (%record-type-parent type))))))

    ;; (transparent-struct? object): Whether the object is a structure whose fields are all visible.
    (define (transparent-struct? object)
      (and (structure? object)
           (let every ((type (%record-type-of object)))
             (or (not type) (and (transparent-type? type) (every (%record-type-parent type)))))))

    ;; (struct? object): Whether the object is a structure with any part that is transparent.
    (define (struct? object)
      (and (structure? object)
           (let any ((type (%record-type-of object)))
             (and type (or (transparent-type? type) (any (%record-type-parent type)))))))

    (define (field-count type) (if type (length (%record-type-fields type)) 0))

    ;; The fields as a list, with `hidden` in place of each run of those that are not visible.
    (define (structure-fields object hidden)
      (let collect ((type (%record-type-of object)) (fields '()) (in-run? #f))
        (cond ((not type) fields)
              ((transparent-type? type)
               (let ((first (field-count (%record-type-parent type))))
                 (do ((index (- (field-count type) 1) (- index 1))
                      (fields fields (cons (%record-ref type object index 'struct->vector) fields)))
                     ((< index first) (collect (%record-type-parent type) fields #f)))))
              (else
               (collect (%record-type-parent type) (if in-run? fields (cons hidden fields)) #t)))))

    ;; (struct->vector object): A vector of the symbol `struct:name` and the visible fields.
    (define (struct->vector object)
      (%require struct->vector structure? "a structure" object)
      (list->vector
       (cons (string->symbol (string-append "struct:" (symbol->string (structure-name object))))
             (structure-fields object '...))))))
