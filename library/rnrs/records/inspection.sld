(define-library (rnrs records inspection)
  (export
   record-field-mutable? record-rtd record-type-field-names record-type-generative? record-type-name
   record-type-opaque? record-type-parent record-type-sealed? record-type-uid record?)
  (import (%system) (private records))
  (begin
    ;; The library's own types have names that start with `%`. Their fields are not for programs.
    (define (hidden? type)
      (or (type-opaque? type)
          (let ((name (symbol->string (%record-type-name type))))
            (and (not (string=? name ""))
                 (char=? (string-ref name 0) #\%)
                 (null? (%record-type-details type))))))

    ;; (record? object): Whether the object is a record whose type is not opaque.
    (define (record? object)
      (let ((type (%record-type-of object)))
        (and type (not (hidden? type)))))

    ;; (record-rtd record): The type of a record that is not opaque.
    (define (record-rtd record)
      (%require record-rtd record? "a record that is not opaque" record)
      (%record-type-of record))

    (define-syntax define-inspector
      (syntax-rules ()
        ((_ (name type more ...) body ...)
         (define (name type more ...)
           (%require name %record-type? "a record type" type)
           body ...))))

    ;; (record-type-name type): The name of a record type, as a symbol.
    (define-inspector (record-type-name type) (%record-type-name type))

    ;; (record-type-parent type): The type that this one extends, or `#f`.
    (define-inspector (record-type-parent type) (%record-type-parent type))

    ;; (record-type-uid type): The uid of a nongenerative record type, or `#f`.
    (define-inspector (record-type-uid type) (type-uid type))

    ;; (record-type-generative? type): Whether the record type has no uid.
    (define-inspector (record-type-generative? type) (not (type-uid type)))

    ;; (record-type-sealed? type): Whether the record type cannot be extended.
    (define-inspector (record-type-sealed? type) (not (%record-type-extensible? type)))

    ;; (record-type-opaque? type): Whether `record-rtd` refuses the type's records.
    (define-inspector (record-type-opaque? type) (hidden? type))

    ;; (record-type-field-names type): A vector of the names of the fields that are not inherited.
    (define-inspector (record-type-field-names type)
      (list->vector (list-tail (%record-type-fields type) (field-count (%record-type-parent type)))))

    ;; (record-field-mutable? type index): Whether a field is mutable. The index does not count
    ;; inherited fields.
    (define-inspector (record-field-mutable? type index)
      (let ((mutability (type-mutability type)))
        (unless (and (exact-integer? index) (< -1 index (length mutability)))
          (%wrong-type 'record-field-mutable? "the index of one of the type's own fields" index))
        (list-ref mutability index)))))
