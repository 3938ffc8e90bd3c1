(define-library (rnrs records procedural)
  (export
   make-record-constructor-descriptor make-record-type-descriptor record-accessor record-constructor
   record-mutator record-predicate record-type-descriptor?)
  (import (%system) (private records))
  (begin
    ;; (record-type-descriptor? object): Whether the object describes a record type.
    (define (record-type-descriptor? object) (%record-type? object))

    (define (field-spec? spec)
      (and (list? spec) (= (length spec) 2) (memq (car spec) '(mutable immutable))
           (symbol? (cadr spec))))

    ;; (make-record-type-descriptor name parent uid sealed? opaque? fields): A record type. `fields`
    ;; is a vector of lists such as `(mutable x)` and `(immutable y)`. Calls with the same `uid` give
    ;; the same type.
    (define (make-record-type-descriptor name parent uid sealed? opaque? fields)
      (%require make-record-type-descriptor symbol? "a symbol" name)
      (when parent (%require make-record-type-descriptor %record-type? "a record type" parent))
      (when uid (%require make-record-type-descriptor symbol? "a symbol" uid))
      (%require make-record-type-descriptor vector? "a vector of fields" fields)
      (let ((specs (vector->list fields)))
        (for-each (lambda (spec)
                    (%require make-record-type-descriptor field-spec?
                              "(mutable name) or (immutable name)" spec))
                  specs)
        (make-type name parent uid (and sealed? #t) (and opaque? #t) (map cadr specs)
                   (map (lambda (spec) (eq? (car spec) 'mutable)) specs))))

    ;; A procedure of exactly `count` arguments that passes them on to `procedure`.
    (define (taking count type procedure)
      (lambda fields
        (unless (= (length fields) count)
          (%assertion-violation (%record-type-name type)
                                (string-append "expected the values of " (number->string count)
                                               " fields, got")
                                fields))
        (apply procedure fields)))

    (define (subtype-builder type parent-builder protocol)
      (let ((own (- (field-count type) (field-count (%record-type-parent type))))
            (inherited (field-count (%record-type-parent type))))
        (lambda (finish)
          (protocol
           (lambda arguments
             (taking own type
                     (lambda own-fields
                       (apply (parent-builder
                               (taking inherited type
                                       (lambda fields (apply finish (append fields own-fields)))))
                              arguments))))))))

    ;; (make-record-constructor-descriptor type parent-descriptor protocol): Describes a constructor.
    ;; The protocol, unless it is `#f`, takes the plain constructor and gives the one to use.
    (define (make-record-constructor-descriptor type parent-descriptor protocol)
      (%require make-record-constructor-descriptor %record-type? "a record type" type)
      (when protocol (%require make-record-constructor-descriptor procedure? "a protocol" protocol))
      (let ((parent (%record-type-parent type)))
        (when (and parent-descriptor
                   (not (and (constructor-descriptor? parent-descriptor)
                             (eqv? (descriptor-type parent-descriptor) parent))))
          (%wrong-type 'make-record-constructor-descriptor
                       "a constructor descriptor of the parent type" parent-descriptor))
        (cond ((not protocol)
               (when (and parent-descriptor (descriptor-protocol? parent-descriptor))
                 (%assertion-violation (%record-type-name type)
                                       "a record type needs a protocol if its parent has one"))
               (make-descriptor type values #f))
              (parent
               (let ((above (if parent-descriptor (descriptor-builder parent-descriptor) values)))
                 (make-descriptor type (subtype-builder type above protocol) #t)))
              (else (make-descriptor type protocol #t)))))

    ;; (record-constructor descriptor): The constructor that a constructor descriptor describes.
    (define (record-constructor descriptor)
      (%require record-constructor constructor-descriptor? "a constructor descriptor" descriptor)
      (let ((type (descriptor-type descriptor)))
        ((descriptor-builder descriptor)
         (case (field-count type)
           ((0) (lambda () (%make-record type)))
           ((1) (lambda (a) (%make-record type a)))
           ((2) (lambda (a b) (%make-record type a b)))
           ((3) (lambda (a b c) (%make-record type a b c)))
           ((4) (lambda (a b c d) (%make-record type a b c d)))
           (else (taking (field-count type) type
                         (lambda fields (apply %make-record type fields))))))))

    ;; (record-predicate type): A procedure that tests for records of the type and its subtypes.
    (define (record-predicate type)
      (%require record-predicate %record-type? "a record type" type)
      (lambda (object) (%record? type object)))

    ;; The place among all the fields of the type's own field `index`.
    (define (position who type index)
      (unless (%record-type? type) (%wrong-type who "a record type" type))
      (unless (and (exact-integer? index) (< -1 index (length (type-mutability type))))
        (%wrong-type who "the index of one of the type's own fields" index))
      (+ (field-count (%record-type-parent type)) index))

    ;; (record-accessor type index): A procedure that reads a field. The index does not count
    ;; inherited fields.
    (define (record-accessor type index)
      (let* ((place (position 'record-accessor type index))
             (name (list-ref (%record-type-fields type) place)))
        (lambda (record) (%record-ref type record place name))))

    ;; (record-mutator type index): A procedure that sets a mutable field. The index does not count
    ;; inherited fields.
    (define (record-mutator type index)
      (let* ((place (position 'record-mutator type index))
             (name (list-ref (%record-type-fields type) place)))
        (unless (list-ref (type-mutability type) index)
          (%assertion-violation 'record-mutator "this field is immutable:" name))
        (lambda (record value) (%record-set! type record place name value))))))
