;;; MIT Scheme's `define-structure`. It defines a record type, or procedures on vectors or lists.
(define-library (private script structures)
  (export define-structure)
  (import (%system) (only (srfi 1) append-map))
  (begin
    ;; (define-structure (name option ...) slot ...): Defines `make-name`, `name?`, and `name-slot`
    ;; and `set-name-slot!` for each slot. A slot is a name or `(name default option ...)`.
    (define-syntax define-structure
      (er-macro-transformer (lambda (form rename compare) (expand form rename))))

    (define-record-type slot (make-slot name default read-only?) #f
      (name slot-name)
      (default slot-default)
      (read-only? read-only?))

    (define option-names
      '(constructor keyword-constructor copier predicate conc-name type named initial-offset
        safe-accessors))

    (define (refuse form problem part) (syntax-violation 'define-structure problem form part))

    (define (headed form spec what)
      (cond ((symbol? spec) (list spec))
            ((and (pair? spec) (list? spec) (symbol? (car spec))) spec)
            (else (refuse form (string-append "expected " what) spec))))

    (define (parse-slot form spec)
      (let ((spec (headed form spec "a slot")))
        (make-slot (car spec)
                   (and (pair? (cdr spec)) (cadr spec))
                   (let ((flag (memq 'read-only (syntax->datum (cdr spec)))))
                     (and flag (pair? (cdr flag)) (cadr flag))))))

    ;; Gives a list of a plain symbol and its arguments.
    (define (parse-option form spec)
      (let* ((spec (headed form spec "an option")) (name (syntax->datum (car spec))))
        (unless (memq name option-names) (refuse form "unknown option" name))
        (cons name (cdr spec))))

    (define (names-in formals)
      (cond ((pair? formals) (cons (car formals) (names-in (cdr formals))))
            ((null? formals) '())
            (else (list formals))))

    (define (expand form rename)
      (unless (and (list? form) (pair? (cdr form))) (refuse form "expected a name" form))
      (define head (headed form (cadr form) "a name"))
      (define name (car head))
      (define options (map (lambda (spec) (parse-option form spec)) (cdr head)))
      (define slots (map (lambda (spec) (parse-slot form spec)) (cddr form)))
      (define (argument option default)
        (let ((given (assq option options)))
          (if (and given (pair? (cdr given))) (cadr given) default)))
      (define (joined . parts)
        (define (text part) (if (symbol? part) (symbol->string part) (or part "")))
        (datum->syntax name (string->symbol (apply string-append (map text parts)))))
      (define type (syntax->datum (argument 'type #f)))
      (define tag (joined "rtd:" name))
      (define prefix (argument 'conc-name (joined name "-")))
      (define (getter slot) (joined prefix (slot-name slot)))
      (define (setter slot) (and (not (read-only? slot)) (joined "set-" (getter slot) "!")))
      (define predicate (argument 'predicate (joined name "?")))
      (define make (gensym))
      (define (definition . parts) (cons (rename 'define) parts))

      (define (record-definitions)
        (define (field slot) (filter values (list (slot-name slot) (getter slot) (setter slot))))
        ;; The type's own name is hidden, so that the program may use it for a variable.
        `((,(rename 'define-record-type) ,(rename name) (,make ,@(map slot-name slots)) ,predicate
           ,@(map field slots))
          ,(definition tag (rename name))))

      (define (sequence-definitions)
        (define named? (assq 'named options))
        (define offset (argument 'initial-offset 0))
        (define-values (ref put!)
          (if (eq? type 'list) (values 'list-ref 'list-set!) (values 'vector-ref 'vector-set!)))
        (define-values (object value) (values (rename 'object) (rename 'value)))
        (unless (%count? offset) (refuse form "expected a count" offset))
        (let ((start (append (if named? (list tag) '()) (make-list offset #f))))
          (append
           (if named? (list (definition tag (argument 'named (list (rename 'quote) name)))) '())
           (if (and named? predicate)
               (list (definition (list predicate object) (list (rename 'tagged?) object tag)))
               '())
           (list (definition (cons make (map slot-name slots))
                             `(,(rename type) ,@start ,@(map slot-name slots))))
           (append-map
            (lambda (slot index)
              (cons (definition (list (getter slot) object) (list (rename ref) object index))
                    (if (setter slot)
                        (list (definition (list (setter slot) object value)
                                          (list (rename put!) object index value)))
                        '())))
            slots
            (iota (length slots) (length start))))))

      (define (constructor option)
        (let* ((own-name (if (pair? (cdr option)) (cadr option) (joined "make-" name)))
               (has-formals? (> (length option) 2))
               (formals (if has-formals? (caddr option) (map slot-name slots))))
          (define (initial slot)
            (let ((field (slot-name slot)))
              (cond ((not has-formals?) field)
                    ((not (memq field (names-in formals))) (slot-default slot))
                    (else `(,(rename 'if) (,(rename 'default-object?) ,field)
                                          ,(slot-default slot)
                                          ,field)))))
          (definition (cons own-name formals) (cons make (map initial slots)))))

      (define (keyword-constructor option)
        (let ((own-name (if (pair? (cdr option)) (cadr option) (joined "make-" name)))
              (given (rename 'given))
              (quoted (lambda (datum) (list (rename 'quote) datum))))
          (definition
           (cons own-name given)
           (list (rename 'check-keywords) (quoted own-name) given (quoted (map slot-name slots)))
           (cons make
                 (map (lambda (slot)
                        `(,(rename 'keyword-value) ,given ,(quoted (slot-name slot))
                                                   (,(rename 'lambda) () ,(slot-default slot))))
                      slots)))))

      (define (all option) (filter (lambda (it) (eq? (car it) option)) options))
      (define copier (and (assq 'copier options) (argument 'copier (joined "copy-" name))))
      (unless (memq type '(#f vector list)) (refuse form "expected vector or list" type))
      `(,(rename 'begin)
        ,@(if type (sequence-definitions) (record-definitions))
        ,@(map constructor
               (if (or (assq 'constructor options) (assq 'keyword-constructor options))
                   (all 'constructor)
                   '((constructor))))
        ,@(map keyword-constructor (all 'keyword-constructor))
        ,@(if copier
              (let ((object (rename 'object)))
                (list (definition (list copier object)
                                  (cons make (map (lambda (it) (list (getter it) object)) slots)))))
              '())))

    (define (tagged? object tag)
      (if (vector? object)
          (and (> (vector-length object) 0) (eq? (vector-ref object 0) tag))
          (and (pair? object) (eq? (car object) tag))))

    (define (check-keywords who given names)
      (unless (null? given)
        (unless (and (memq (car given) names) (pair? (cdr given)))
          (%wrong-type who "a slot's name and then its value" (car given)))
        (check-keywords who (cddr given) names)))

    (define (keyword-value given name default)
      (cond ((null? given) (default))
            ((eq? (car given) name) (cadr given))
            (else (keyword-value (cddr given) name default))))))
