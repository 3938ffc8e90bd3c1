;;; MIT Scheme's conditions. Each is an error object, so `guard` and R6RS see it too. One that a
;;; primitive or `error` made gets its type from its kind.
(define-library (private script conditions)
  (export make-condition-type condition-type? condition-type/error? condition-type/field-names
          condition-constructor condition-predicate condition-accessor condition-signaller
          error? condition/error? condition/type condition/continuation access-condition
          condition/report-string write-condition-report error-message error-irritants error-reason
          signal-condition bind-condition-handler ignore-errors standard-error-handler
          standard-error-hook warn
          condition-type:serious-condition condition-type:warning condition-type:error
          condition-type:simple-error condition-type:illegal-datum
          condition-type:wrong-type-argument condition-type:bad-range-argument
          condition-type:inapplicable-object condition-type:wrong-number-of-arguments
          condition-type:unbound-variable condition-type:arithmetic-error
          condition-type:divide-by-zero condition-type:file-error)
  (import (%system) (only (srfi 1) any) (only (srfi 13) string-contains string-index)
          (private format) (private string-ports)
          (rename (only (rnrs conditions) error?) (error? r6rs-error?)))
  (begin
    ;;; Types

    (define-record-type %condition-type (make-type name parent fields reporter) type?
      (name type-name)
      (parent type-parent)
      (fields type-fields)
      (reporter type-reporter))

    (define (check-type who type) (unless (type? type) (%wrong-type who "a condition type" type)))

    (define (subtype? type ancestor)
      (and type (or (eq? type ancestor) (subtype? (type-parent type) ancestor))))

    ;; (make-condition-type name parent field-names [reporter]): A new type of condition. `parent`
    ;; may be `#f`. `reporter` is a string, or a procedure of a condition and a port.
    (define (make-condition-type name parent fields #!optional reporter)
      (let ((parent (and (not (null? parent)) parent)))
        (when parent (check-type 'make-condition-type parent))
        (%require make-condition-type list? "a list" fields)
        (make-type name
                   parent
                   (append (if parent (type-fields parent) '()) fields)
                   (if (or (string? reporter) (procedure? reporter))
                       reporter
                       (and parent (type-reporter parent))))))

    ;; (condition-type? object): Whether the object is a type of condition.
    (define (condition-type? object) (type? object))

    ;; (condition-type/error? type): Whether the type is `condition-type:error` or below it.
    (define (condition-type/error? type)
      (check-type 'condition-type/error? type)
      (subtype? type condition-type:error))

    ;; (condition-type/field-names type): The names of the type's fields, with those it inherits.
    (define (condition-type/field-names type)
      (check-type 'condition-type/field-names type)
      (type-fields type))

    (define (standard name parent . fields) (make-condition-type name parent fields))

    ;; condition-type:serious-condition: The type above `condition-type:error`.
    (define condition-type:serious-condition (standard 'serious-condition #f))
    ;; condition-type:warning: The type of conditions that are not errors.
    (define condition-type:warning (standard 'warning #f))
    ;; condition-type:error: The type of all errors.
    (define condition-type:error (standard 'error condition-type:serious-condition))
    ;; condition-type:simple-error: What `error` raises. Its fields are `message` and `irritants`.
    (define condition-type:simple-error
      (standard 'simple-error condition-type:error 'message 'irritants))
    ;; condition-type:illegal-datum: An error that is about one object, in the field `datum`.
    (define condition-type:illegal-datum (standard 'illegal-datum condition-type:error 'datum))
    ;; condition-type:wrong-type-argument: An argument of the wrong type.
    (define condition-type:wrong-type-argument
      (standard 'wrong-type-argument condition-type:illegal-datum))
    ;; condition-type:bad-range-argument: An index that is out of range.
    (define condition-type:bad-range-argument
      (standard 'bad-range-argument condition-type:illegal-datum))
    ;; condition-type:inapplicable-object: A call of something that is not a procedure.
    (define condition-type:inapplicable-object
      (standard 'inapplicable-object condition-type:illegal-datum))
    ;; condition-type:wrong-number-of-arguments: A call with too many or too few arguments.
    (define condition-type:wrong-number-of-arguments
      (standard 'wrong-number-of-arguments condition-type:error))
    ;; condition-type:unbound-variable: The use of an undefined variable, in the field `name`.
    (define condition-type:unbound-variable (standard 'unbound-variable condition-type:error 'name))
    ;; condition-type:arithmetic-error: The type above `condition-type:divide-by-zero`.
    (define condition-type:arithmetic-error (standard 'arithmetic-error condition-type:error))
    ;; condition-type:divide-by-zero: A division by an exact zero.
    (define condition-type:divide-by-zero
      (standard 'divide-by-zero condition-type:arithmetic-error))
    ;; condition-type:file-error: A failure to use a file, in the field `filename`.
    (define condition-type:file-error (standard 'file-error condition-type:error 'filename))

    ;;; Conditions

    ;; What `condition-constructor` knows of a condition. `fields` is an association list.
    (define-record-type details (make-details type fields continuation) #f
      (type details-type)
      (fields details-fields)
      (continuation details-continuation))

    (define constructed (make-key-weak-eqv-hash-table))

    (define (details-of who condition)
      (unless (error-object? condition) (%wrong-type who "a condition" condition))
      (hash-table-ref/default constructed condition #f))

    ;; (condition/type condition): The type of the condition.
    (define (condition/type condition)
      (define (says? words) (string-contains (error-object-message condition) words))
      (cond ((details-of 'condition/type condition) => details-type)
            (else (case (%error-kind condition)
                    ((unbound) condition-type:unbound-variable)
                    ((not-procedure) condition-type:inapplicable-object)
                    ((wrong-count) condition-type:wrong-number-of-arguments)
                    ((wrong-type) condition-type:wrong-type-argument)
                    ((file) condition-type:file-error)
                    ((general) (cond ((says? ": division by zero") condition-type:divide-by-zero)
                                     ((says? " out of range") condition-type:bad-range-argument)
                                     (else condition-type:simple-error)))
                    (else condition-type:simple-error)))))

    (define (has-type? object type)
      (and (error-object? object) (subtype? (condition/type object) type)))

    ;; (error? object): Whether the object is a condition that stands for an error.
    (define (error? object)
      (if (error-object? object) (has-type? object condition-type:error) (r6rs-error? object)))

    ;; (condition/error? condition): The same as `error?`.
    (define (condition/error? condition) (error? condition))

    ;; (condition/continuation condition): The continuation that the condition was constructed with,
    ;; or `#f` for one that a primitive or `error` made.
    (define (condition/continuation condition)
      (cond ((details-of 'condition/continuation condition) => details-continuation) (else #f)))

    (define (check-field who type name)
      (unless (memq name (type-fields type))
        (%wrong-type who (format "a field of the type ~a" (type-name type)) name)))

    ;; (access-condition condition field-name): The value of one of the condition's fields.
    (define (access-condition condition name)
      (let ((details (details-of 'access-condition condition))
            (irritants (error-object-irritants condition)))
        (unless (and (not details) (memq name '(message irritants)))
          (check-field 'access-condition (condition/type condition) name))
        (cond (details (cond ((assq name (details-fields details)) => cdr) (else #f)))
              ((eq? name 'message) (error-object-message condition))
              ((eq? name 'irritants) irritants)
              (else (and (pair? irritants) (car irritants))))))

    ;; (condition-constructor type field-names): A procedure that takes a continuation, a list of
    ;; restarts, which is ignored, and a value for each field, and gives a condition.
    (define (condition-constructor type names)
      (check-type 'condition-constructor type)
      (for-each (lambda (name) (check-field 'condition-constructor type name)) names)
      (lambda (continuation restarts . fields)
        (unless (= (length fields) (length names))
          (%assertion-violation 'condition-constructor "expected a value for each of" names))
        (let ((details (make-details type (map cons names fields) continuation)))
          (define (saying message)
            (let ((condition (%make-error message '())))
              (hash-table-set! constructed condition details)
              condition))
          ;; The report becomes the message, which is what an uncaught error shows.
          (let ((plain (saying (format "undocumented condition of type ~a" (type-name type))))
                (reporter (type-reporter type)))
            (cond ((not reporter) plain)
                  ((string? reporter) (saying reporter))
                  (else (saying (call-with-output-string
                                 (lambda (port) (reporter plain port))))))))))

    ;; (condition-predicate type): A procedure that tells whether an object is of the type.
    (define (condition-predicate type)
      (check-type 'condition-predicate type)
      (lambda (object) (has-type? object type)))

    ;; (condition-accessor type field-name): A procedure that gives that field of a condition.
    (define (condition-accessor type name)
      (check-type 'condition-accessor type)
      (check-field 'condition-accessor type name)
      (lambda (condition) (access-condition condition name)))

    ;;; Reports

    (define (report message irritants) (format "~a~{ ~s~}" message irritants))

    ;; (condition/report-string condition): The condition's message, and its irritants as `write`
    ;; prints them.
    (define (condition/report-string condition)
      (let* ((details (details-of 'condition/report-string condition))
             (type (and (not details) (condition/type condition)))
             (message (error-object-message condition))
             (irritants (error-object-irritants condition)))
        (cond ((error-object? message) (condition/report-string message))
              ((eq? type condition-type:unbound-variable) (report "Unbound variable:" irritants))
              ((eq? type condition-type:inapplicable-object)
               (string-append (report "The object" irritants) " is not applicable."))
              ((eq? type condition-type:divide-by-zero)
               (format "Division by zero signalled by ~a."
                       (substring message 0 (string-index message #\:))))
              (else (report message irritants)))))

    ;; (write-condition-report condition port): Writes what `condition/report-string` gives.
    (define (write-condition-report condition port)
      (write-string (condition/report-string condition) port))

    ;; (error-message condition): The same as `error-object-message`.
    (define (error-message condition) (error-object-message condition))

    ;; (error-irritants condition): The same as `error-object-irritants`.
    (define (error-irritants condition) (error-object-irritants condition))

    ;; (error-reason condition): The same as `condition/report-string`.
    (define (error-reason condition) (condition/report-string condition))

    ;; (warn message irritant ...): Writes `;Warning:` and the report on a line, and goes on.
    (define (warn message . irritants) (format #t "~&;Warning: ~a~%" (report message irritants)))

    ;;; Signalling

    (define (with-handlers handlers thunk) (%call-with-state-part 1 handlers thunk))

    ;; (signal-condition condition): Offers the condition to the current handler, and returns if
    ;; nothing takes it.
    (define (signal-condition condition)
      (with-handlers (append (handlers-before-hook) (list (lambda (condition) #f)))
                     (lambda () (raise-continuable condition) (if #f #f))))

    ;; (standard-error-handler condition): Treats the condition as an error that nothing handled.
    (define (standard-error-handler condition)
      (with-handlers '() (lambda () (call-hook condition))))

    ;; (condition-signaller type field-names default-handler): A procedure that takes the fields'
    ;; values, and signals such a condition. If nothing takes it, calls `default-handler` on it.
    (define (condition-signaller type names default-handler)
      (let ((construct (condition-constructor type names)))
        (lambda fields
          (call/cc (lambda (continuation)
                     (let ((condition (apply construct continuation '() fields)))
                       (signal-condition condition)
                       (default-handler condition)))))))

    ;; (bind-condition-handler types handler thunk): Calls `thunk`, and `handler` on each condition
    ;; of one of the types, or of any if the list is empty. If `handler` returns, it has declined.
    (define (bind-condition-handler types handler thunk)
      (for-each (lambda (type) (check-type 'bind-condition-handler type)) types)
      (with-exception-handler
       (lambda (raised)
         (when (if (null? types)
                   (error-object? raised)
                   (any (lambda (type) (has-type? raised type)) types))
           (handler raised))
         (raise-continuable raised))
       thunk))

    ;; (ignore-errors thunk): The result of `thunk`, or else the error that it raised.
    (define (ignore-errors thunk) (guard (raised ((error? raised) raised)) (thunk)))

    ;; standard-error-hook: A variable. If it is set to a procedure, that is called with any error
    ;; that nothing handles, before the program is stopped.
    ;;
    ;; It is syntax because a script would get a copy of a variable.
    (define-syntax standard-error-hook
      (identifier-syntax (name (car hook)) ((set! name procedure) (set-hook! procedure))))

    (define hook (list %default-object))

    ;; While there is a hook, `call-hook` is the outermost handler.
    (define (set-hook! procedure)
      (set-car! hook procedure)
      (let ((handlers (append (handlers-before-hook)
                              (if (procedure? procedure) (list call-hook) '()))))
        (%set-dynamic-state! (%state-with (%dynamic-state) 1 handlers))))

    (define (handlers-before-hook)
      (filter (lambda (handler) (not (eq? handler call-hook))) (vector-ref (%dynamic-state) 1)))

    (define (call-hook raised)
      (when (procedure? (car hook)) ((car hook) raised))
      (%uncaught raised))))
