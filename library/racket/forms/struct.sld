;;; `struct` and the forms that take a structure type's name.
(define-library (racket forms struct)
  (export struct define-struct struct-copy struct-out prop:custom-write gen:custom-write
          prop:equal+hash gen:equal+hash make-constructor-style-printer)
  (import (%system) (racket forms macro-tools) (racket forms struct-info) (racket keywords)
          (racket structs) (only (racket runtime printer) value->string))
  (begin
    ;; prop:custom-write: The property whose value prints a structure, given it, a port and a mode.
    (define prop:custom-write 'custom-write)

    ;; gen:custom-write: The interface whose one method, `write-proc`, prints a structure.
    (define gen:custom-write 'custom-write)

    ;; prop:equal+hash: The property whose value is a list of the methods of `gen:equal+hash`.
    (define prop:equal+hash 'equal+hash)

    ;; gen:equal+hash: The interface whose methods, `equal-proc`, `hash-proc` and `hash2-proc`, give
    ;; `equal?` its meaning for a structure.
    (define gen:equal+hash 'equal+hash)

    ;; (make-constructor-style-printer name-of fields-of): A `write-proc` that prints like a call.
    (define (make-constructor-style-printer name-of fields-of)
      (lambda (value port mode)
        (let ((style (case mode ((0) 'print) ((#f) 'display) (else 'write))))
          (write-string (if (eqv? mode 0) "(" "#<") port)
          (write-string (value->string (name-of value) 'display) port)
          (unless (eqv? mode 0) (write-string ":" port))
          (for-each (lambda (field)
                      (write-string (string-append " " (value->string field style)) port))
                    (fields-of value))
          (write-string (if (eqv? mode 0) ")" ">") port))))

    (define (property-entries property value)
      (unless (memq property '(custom-write equal+hash))
        (%wrong-type 'struct "a property" property))
      (cons (cons property value)
            (if (%same-lambda? value (make-constructor-style-printer #f #f))
                '((constructor-style . #t))
                '())))

    ;; Passes the fields through the guard of the type, and then those of its ancestors.
    (define (make-guarded type . fields)
      (let check ((level type) (fields fields))
        (if level
            (let ((guard (own-structure-property level 'guard))
                  (count (length (%record-type-fields level))))
              (check (%record-type-parent level)
                     (if guard
                         (append (call-with-values
                                     (lambda ()
                                       (apply guard (append (list-head fields count)
                                                            (list (%record-type-name type)))))
                                   list)
                                 (list-tail fields count))
                         fields)))
            (apply %make-record type fields))))

    (define operand-counts
      '((transparent . 0) (mutable . 0) (prefab . 0) (authentic . 0) (inspector . 1) (guard . 1)
        (constructor-name . 1) (extra-constructor-name . 1) (property . 2) (methods . 2)))

    ;; Each is a list of the keyword's name and its operands.
    (define (options-in form rest)
      (cond ((null? rest) '())
            ((not (keyword? (car rest))) (bad-syntax form "expected a keyword" (car rest)))
            ((assq (string->symbol (keyword->string (car rest))) operand-counts)
             => (lambda (known)
                  (when (< (length (cdr rest)) (cdr known)) (bad-syntax form))
                  (cons (cons (car known) (list-head (cdr rest) (cdr known)))
                        (options-in form (list-tail (cdr rest) (cdr known))))))
            (else (outside-subset (string-append "#:" (keyword->string (car rest)))))))

    (define (property-code option)
      (case (car option)
        ((prefab) (code '((prefab . #t))))
        ((guard) (code (list (cons 'guard ,(cadr option)))))
        ((property) (code (property-entries ,@(cdr option))))
        ((methods)
         (let ((method (lambda (name) (joined-name (cadr option) name))))
           (code (property-entries
                  ,(cadr option)
                  (let ()
                    ,@(caddr option)
                    ,(if (spelled? (cadr option) 'gen:equal+hash)
                         (code (list ,(method "equal-proc") ,(method "hash-proc")))
                         (method "write-proc")))))))
        (else (code '()))))

    (define (own-field form name spec options)
      (let* ((field (if (pair? spec) (car spec) spec))
             (options (append (if (pair? spec) (options-in form (cdr spec)) '()) options)))
        (unless (symbol? field) (bad-syntax form "expected a field's name" spec))
        (cons (%unmark field)
              (cons (joined-name name name "-" field)
                    (if (assq 'mutable options)
                        (list (joined-name name "set-" name "-" field "!"))
                        '())))))

    (define (field-code type field index)
      (code (begin
              (define (,(field-accessor field) record)
                (%record-ref ,type record ,index ',(field-accessor field)))
              ,@(if (field-mutator field)
                    (code ((define (,(field-mutator field) record value)
                             (%record-set! ,type record ,index ',(field-mutator field) value))))
                    '()))))

    (define (info-for form name)
      (or (struct-info-of name) (bad-syntax form "expected the name of a structure type" name)))

    ;; `rest` is the list of fields, and then the options.
    (define (struct-code form name parent-name rest maker)
      (unless (and (symbol? name) (pair? rest) (list? (car rest))) (bad-syntax form))
      (let* ((options (options-in form (cdr rest)))
             (parent (and parent-name (info-for form parent-name)))
             (inherited (if parent (struct-info-fields parent) '()))
             (own (map (lambda (spec) (own-field form name spec options)) (car rest)))
             (type (joined-name name "struct:" name))
             (predicate (joined-name name name "?"))
             (maker (cond ((or (assq 'constructor-name options)
                               (assq 'extra-constructor-name options))
                           => (lambda (option) (and (not (eq? (cadr option) name)) (cadr option))))
                          (else maker)))
             (constructor (or maker (new-name)))
             (guarded? (or (assq 'guard options) (and parent (struct-info-guarded? parent))))
             (parameters (map (lambda (_) (new-name)) (append inherited own)))
             (names (append (list name type predicate)
                            (if maker (list maker) '())
                            (apply append (map cdr own)))))
        (do ((rest own (cdr rest))) ((null? rest))
          (when (assq (caar rest) (cdr rest)) (bad-syntax form "duplicate field" (caar rest))))
        (code (begin
                (define-syntax ,name
                  (struct-transformer
                   (%renamer)
                   ,(make-struct-info type constructor predicate (append inherited own)
                                      guarded? names)))
                (define ,type
                  (make-structure-type
                   ',name ',(map field-name own) ,(and parent (struct-info-type parent))
                   ,(cond ((assq 'inspector options) => (lambda (it) (code (not ,(cadr it)))))
                          (else (and (or (assq 'transparent options) (assq 'prefab options)) #t)))
                   (append ,@(map property-code options))))
                (define ,constructor
                  (let ((,(or maker name)
                         (lambda ,parameters
                           (,(if guarded? (code make-guarded) (code %make-record))
                            ,type ,@parameters))))
                    ,(or maker name)))
                (define (,predicate object) (%record? ,type object))
                ,@(let next ((fields own) (index (length inherited)))
                    (if (null? fields)
                        '()
                        (cons (field-code type (car fields) index)
                              (next (cdr fields) (+ index 1)))))))))

    ;; (struct name [parent] (field ...) option ...): Defines a type, with the constructor `name`,
    ;; the predicate `name?` and the accessors `name-field`.
    (define-syntax struct
      (rewriter (form)
        (cond ((< (length form) 3) (bad-syntax form))
              ((symbol? (caddr form)) (struct-code form (cadr form) (caddr form) (cdddr form) #f))
              (else (struct-code form (cadr form) #f (cddr form) #f)))))

    ;; (define-struct name (field ...) option ...): Like `struct`, but the constructor is
    ;; `make-name`. With a parent, the name is written `(name parent)`.
    (define-syntax define-struct
      (rewriter (form)
        (let* ((header (if (pair? (cdr form)) (cadr form) (bad-syntax form)))
               (has-parent? (and (list? header) (= (length header) 2)))
               (name (if has-parent? (car header) header)))
          (struct-code form name (and has-parent? (cadr header)) (cddr form)
                       (and (symbol? name) (joined-name name "make-" name))))))

    ;; (struct-copy name structure (field value) ...): A copy with new values for some fields.
    (define-syntax struct-copy
      (rewriter (form)
        (when (< (length form) 3) (bad-syntax form))
        (let* ((info (info-for form (cadr form))) (fields (struct-info-fields info)))
          ;; A change is `(field value)` or `(field #:parent name value)`.
          (define (changed-field change)
            (unless (and (list? change) (memv (length change) '(2 4)) (symbol? (car change)))
              (bad-syntax form "expected [field value]" change))
            (let* ((owner (if (null? (cddr change)) info (info-for form (caddr change))))
                   (candidates (list-head fields (length (struct-info-fields owner)))))
              (or (assq (%unmark (car change)) (reverse candidates))
                  (bad-syntax form "the structure type has no such field" (car change)))))
          (define changes
            (map (lambda (change) (list (changed-field change) (new-name) (car (reverse change))))
                 (cdddr form)))
          (code (let* ((original ,(caddr form)) ,@(map cdr changes))
                  (unless (,(struct-info-predicate info) original)
                    (%wrong-type 'struct-copy ,(symbol->string (struct-info-predicate info))
                                 original))
                  (,(struct-info-constructor info)
                   ,@(map (lambda (field)
                            (cond ((assq field changes) => cadr)
                                  (else (code (,(field-accessor field) original)))))
                          fields)))))))

    ;; (struct-out name): In `provide`, all the names that a `struct` form has defined.
    (define-syntax struct-out
      (rewriter (form)
        (unless (= (length form) 2) (bad-syntax form))
        (code (combine-out ,@(struct-info-own-names (info-for form (cadr form)))))))))
