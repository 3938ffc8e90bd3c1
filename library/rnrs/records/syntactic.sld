;;; R6RS's `define-record-type`. Unless a type has a `parent-rtd` among its ancestors, the place of
;;; each field is known here, and the definitions are those that R7RS's form would make.

(define-library (rnrs records syntactic)
  (export
   define-record-type fields immutable mutable nongenerative opaque parent parent-rtd protocol
   record-constructor-descriptor record-type-descriptor sealed)
  (import (%system) (private records) (rnrs records procedural))
  (begin
    (define-syntax define-keywords
      (syntax-rules ()
        ((_ name ...) (begin (define-syntax name (syntax-rules ())) ...))))

    ;; (fields spec ...): In `define-record-type`, lists the fields.
    ;; (immutable name [accessor]): In a `fields` clause, a field that cannot be set.
    ;; (mutable name [accessor mutator]): In a `fields` clause, a field that can be set.
    ;; (nongenerative [uid]): In `define-record-type`, makes each evaluation give the same type.
    ;; (opaque boolean): In `define-record-type`, hides the type from `record-rtd`.
    ;; (parent name): In `define-record-type`, names the record type to extend.
    ;; (parent-rtd type descriptor): In `define-record-type`, gives the type to extend as a value.
    ;; (protocol procedure): In `define-record-type`, makes the constructor out of the plain one.
    ;; (sealed boolean): In `define-record-type`, forbids subtypes.
    (define-keywords fields immutable mutable nongenerative opaque parent parent-rtd protocol sealed)

    (define (complain message form) (syntax-violation 'define-record-type message form))

    ;; Which of these keywords starts the form, or `#f`. An R7RS script may import just the macro.
    (define (keyword-of form keywords)
      (and (pair? form) (list? form) (symbol? (car form))
           (let ((spelled (memq (%unmark (car form)) keywords)))
             (if spelled
                 (car spelled)
                 (let search ((rest keywords))
                   (cond ((null? rest) #f)
                         ((free-identifier=? (car form) (%rename (car rest))) (car rest))
                         (else (search (cdr rest)))))))))

    (define (names? items) (or (null? items) (and (symbol? (car items)) (names? (cdr items)))))

    (define (well-formed? keyword operands)
      (let ((count (length operands)))
        (case keyword
          ((fields) #t)
          ((parent) (and (= count 1) (names? operands)))
          ((protocol) (= count 1))
          ((sealed opaque) (and (= count 1) (boolean? (car operands))))
          ((nongenerative) (and (<= count 1) (names? operands)))
          (else (= count 2)))))

    ;; An association list from each clause's keyword to its operands.
    (define (parse-clauses clauses)
      (fold-left
       (lambda (found clause)
         (let ((keyword (keyword-of clause '(fields parent protocol sealed opaque nongenerative
                                                    parent-rtd))))
           (cond ((not (and keyword (well-formed? keyword (cdr clause))))
                  (complain "expected a clause such as (fields x y) or (parent name)" clause))
                 ((or (assq keyword found)
                      (and (memq keyword '(parent parent-rtd))
                           (or (assq 'parent found) (assq 'parent-rtd found))))
                  (complain "a clause of this kind has been given already" clause))
                 (else (cons (cons keyword (cdr clause)) found)))))
       '()
       clauses))

    (define (name-like model . parts)
      (let ((spell (lambda (part) (if (string? part) part (symbol->string part)))))
        (datum->syntax model (string->symbol (apply string-append (map spell parts))))))

    ;; Gives the list (name constructor predicate).
    (define (parse-names spec)
      (cond ((symbol? spec) (list spec (name-like spec "make-" spec) (name-like spec spec "?")))
            ((and (list? spec) (= (length spec) 3) (names? spec)) spec)
            (else (complain "expected a name, or (name constructor predicate)" spec))))

    ;; Gives the list (name accessor), with the mutator too if the field has one.
    (define (parse-field record spec)
      (let* ((keyword (keyword-of spec '(immutable mutable)))
             (names (if keyword (cdr spec) (list spec)))
             (count (if (names? names) (length names) 0))
             (mutable? (eq? keyword 'mutable)))
        (cond ((= count (if mutable? 3 2)) names)
              ((= count 1)
               `(,(car names)
                 ,(name-like record record "-" (car names))
                 ,@(if mutable? (list (name-like record record "-" (car names) "-set!")) '())))
              (else (complain "expected a field, such as x, (mutable x) or (immutable x accessor)"
                              spec)))))

    (define (check-distinct names)
      (unless (null? names)
        (when (memq (car names) (cdr names)) (complain "this name is defined twice" (car names)))
        (check-distinct (cdr names))))

    ;; The code for a constructor descriptor's builder. `inherited` and `own` name the fields.
    (define (builder-code r protocol inherited own parent-descriptor parent-protocol?)
      (let ((finish (r 'finish)) (arguments (r 'arguments)))
        `(,(r 'let) ((,(r 'protocol-value) ,protocol))
          (,(r 'lambda) (,finish)
           (,(r 'protocol-value)
            ,(cond ((not parent-descriptor) finish)
                   (parent-protocol?
                    `(,(r 'lambda) ,arguments
                      (,(r 'lambda) ,own
                       (,(r 'apply) (,(r 'parent-constructor) ,parent-descriptor
                                     (,(r 'lambda) ,inherited (,finish ,@inherited ,@own)))
                        ,arguments))))
                   (else
                    `(,(r 'lambda) ,inherited
                      (,(r 'lambda) ,own (,finish ,@inherited ,@own))))))))))

    (define (parent-constructor descriptor finish) ((descriptor-builder descriptor) finish))

    ;; `offset` is the number of inherited fields, or `#f` if only the running program can tell.
    (define (definitions spec clauses parent-type parent-descriptor offset parent-protocol?)
      (define r (%renamer))
      (define (operand keyword default)
        (let ((clause (assq keyword clauses)))
          (if (and clause (pair? (cdr clause))) (cadr clause) default)))
      (define (quoted datum) (list (r 'quote) datum))
      (define (generated name value) (list (r '%define-generated) name value))
      (let* ((names (parse-names spec))
             (name (car names))
             (fields (map (lambda (field) (parse-field name field))
                          (cdr (or (assq 'fields clauses) '(fields)))))
             (protocol (operand 'protocol #f))
             (type (r 'type))
             (descriptor (r 'descriptor))
             (record (r 'record))
             (value (r 'value)))
        (define (field-definitions field index)
          (define (procedure who formals primitive maker)
            (generated who
                       (if offset
                           `(,(r 'lambda) ,formals
                             (,(r primitive) ,type ,record ,(+ offset index) ,(quoted who)
                              ,@(cdr formals)))
                           (list (r maker) type index))))
          (cons (procedure (cadr field) (list record) '%record-ref 'record-accessor)
                (map (lambda (who) (procedure who (list record value) '%record-set! 'record-mutator))
                     (cddr field))))
        (define (constructor-definitions)
          (let* ((inherited (generate-temporaries (make-list offset #f)))
                 (own (generate-temporaries fields))
                 (all (append inherited own))
                 (plain `(,(r 'lambda) ,all (,(r '%make-record) ,type ,@all))))
            `((,(r 'define) ,descriptor
               (,(r 'make-descriptor) ,type
                ,(if protocol
                     (builder-code r protocol inherited own parent-descriptor parent-protocol?)
                     (r 'values))
                ,(and protocol #t)))
              ,(generated (cadr names)
                          (if protocol (list (r 'parent-constructor) descriptor plain) plain)))))
        (check-distinct (append (cdr names) (apply append (map cdr fields))))
        (when (and parent-protocol? (not protocol))
          (complain "a record type needs a protocol if its parent has one" name))
        `(,(r 'begin)
          (,(r 'define) ,type
           (,(r 'make-type) ,(quoted name) ,parent-type
            ,(quoted (and (assq 'nongenerative clauses) (operand 'nongenerative (gensym))))
            ,(operand 'sealed #f) ,(operand 'opaque #f) ,(quoted (map car fields))
            ,(quoted (map (lambda (field) (pair? (cddr field))) fields))))
          (,(r 'define-syntax) ,name
           (,(r 'record-name) ,type ,descriptor ,(and offset (+ offset (length fields)))
            ,(and protocol #t)))
          ,(generated (caddr names) `(,(r 'lambda) (,record) (,(r '%record?) ,type ,record)))
          ,@(apply append (map field-definitions fields (iota (length fields))))
          ,@(if offset
                (constructor-definitions)
                `((,(r 'define) ,descriptor
                   (,(r 'make-record-constructor-descriptor) ,type ,parent-descriptor ,protocol))
                  (,(r 'define) ,(cadr names) (,(r 'record-constructor) ,descriptor)))))))

    ;; The parent's name adds its facts to this form.
    (define-syntax define-with-parent
      (%operator-macro
       (lambda (form) (apply definitions (cadr form) (parse-clauses (caddr form)) (cdddr form)))))

    (define (expand-definition form)
      (unless (and (list? form) (pair? (cdr form))) (complain "expected a name and clauses" form))
      (let* ((spec (cadr form)) (clauses (parse-clauses (cddr form))))
        (cond ((assq 'parent clauses)
               => (lambda (clause)
                    (unless (%keyword? (cadr clause))
                      (complain "expected the name of an R6RS record type as the parent"
                                (cadr clause)))
                    `(,(cadr clause) ,(%rename 'record-name-facts)
                      (,(%rename 'define-with-parent) ,spec ,(cddr form)))))
              ((assq 'parent-rtd clauses)
               => (lambda (clause)
                    (definitions spec clauses (list (%rename 'checked-parent) (cadr clause))
                      (caddr clause) #f #f)))
              (else (definitions spec clauses #f #f 0 #f)))))

    (define (checked-parent type)
      (when type (%require define-record-type %record-type? "a record type as the parent" type))
      type)

    ;; (define-record-type name clause ...): Defines a record type with its constructor, predicate
    ;; and accessors. The clauses are `fields`, `parent`, `protocol`, `sealed`, `opaque`,
    ;; `nongenerative` and `parent-rtd`.
    (define-syntax define-record-type (%operator-macro expand-definition))

    ;; R7RS binds a record name to the type itself.
    (define (fact-about chooser from-type)
      (%operator-macro
       (lambda (form)
         (unless (and (list? form) (= (length form) 2) (symbol? (cadr form)))
           (syntax-violation #f "expected the name of a record type" form))
         (if (%keyword? (cadr form))
             `(,(cadr form) ,(%rename 'record-name-facts) (,(%rename chooser)))
             (list (%rename from-type) (cadr form))))))

    (define (checked-type type)
      (%require record-type-descriptor %record-type? "a record type" type)
      type)

    (define (default-descriptor type) (make-record-constructor-descriptor type #f #f))

    ;; (record-type-descriptor name): The record type that has this name, as a value.
    (define-syntax record-type-descriptor (fact-about 'type-among 'checked-type))

    ;; (record-constructor-descriptor name): The constructor descriptor of the record type that has
    ;; this name.
    (define-syntax record-constructor-descriptor
      (fact-about 'descriptor-among 'default-descriptor))))
