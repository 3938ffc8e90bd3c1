;;; R6RS's conditions, on the error objects that every standard shares.
;;;
;;; A simple condition is a record. A compound one is an error object that holds its parts, beside
;;; the message and irritants that R7RS sees. Any other error object, such as a primitive's, stands
;;; for the parts that `parts-of-error` makes when they are asked for.

(define-library (private conditions)
  (export
   &condition condition condition-accessor condition-predicate condition? description
   named-accessor raise-described simple-conditions
   &assertion &error &implementation-restriction &irritants &lexical &message &non-continuable
   &serious &syntax &undefined &violation &warning &who assertion-violation? condition-irritants
   condition-message condition-who error? implementation-restriction-violation? irritants-condition?
   lexical-violation? make-assertion-violation make-error make-implementation-restriction-violation
   make-irritants-condition make-lexical-violation make-message-condition
   make-non-continuable-violation make-serious-condition make-syntax-violation
   make-undefined-violation make-violation make-warning make-who-condition message-condition?
   non-continuable-violation? serious-condition? syntax-violation-form syntax-violation-subform
   syntax-violation? undefined-violation? violation? warning? who-condition?
   &no-infinities &no-nans make-no-infinities-violation make-no-nans-violation
   no-infinities-violation? no-nans-violation?
   &i/o &i/o-decoding &i/o-encoding &i/o-file-already-exists &i/o-file-does-not-exist
   &i/o-file-is-read-only &i/o-file-protection &i/o-filename &i/o-invalid-position &i/o-port
   &i/o-read &i/o-write i/o-decoding-error? i/o-encoding-error-char i/o-encoding-error?
   i/o-error-filename i/o-error-port i/o-error-position i/o-error? i/o-file-already-exists-error?
   i/o-file-does-not-exist-error? i/o-file-is-read-only-error? i/o-file-protection-error?
   i/o-filename-error? i/o-invalid-position-error? i/o-port-error? i/o-read-error? i/o-write-error?
   make-i/o-decoding-error make-i/o-encoding-error make-i/o-error make-i/o-file-already-exists-error
   make-i/o-file-does-not-exist-error make-i/o-file-is-read-only-error
   make-i/o-file-protection-error make-i/o-filename-error make-i/o-invalid-position-error
   make-i/o-port-error make-i/o-read-error make-i/o-write-error)
  (import (%system) (private records))
  (begin
    (define root (make-type '&condition #f #f #f #f '() '()))

    (define root-descriptor (make-descriptor root values #f))

    ;; &condition: The record type that every type of condition extends.
    (define-syntax &condition (record-name root root-descriptor 0 #f))

    ;; (condition? object): Whether the object is a simple or compound condition, or an error object.
    (define (condition? object) (or (error-object? object) (%record? root object)))

    (define (parts object)
      (cond ((error-object? object) (or (%error-parts object) (parts-of-error object)))
            ((%record? root object) (list object))
            (else '())))

    (define (part-of-type type object)
      (let search ((rest (parts object)))
        (cond ((null? rest) #f)
              ((%record? type (car rest)) (car rest))
              (else (search (cdr rest))))))

    (define (required-part who type object)
      (or (part-of-type type object)
          (%wrong-type who
                       (string-append "a condition of type " (symbol->string (%record-type-name type)))
                       object)))

    ;; (simple-conditions condition): The list of a condition's parts.
    (define (simple-conditions object)
      (%require simple-conditions condition? "a condition" object)
      (list-copy (parts object)))

    (define (condition-type? type) (and (%record-type? type) (%record-subtype? type root)))

    ;; (condition-predicate type): A procedure that tests for conditions with a part of this type.
    (define (condition-predicate type)
      (%require condition-predicate condition-type? "a type of condition" type)
      (lambda (object) (and (part-of-type type object) #t)))

    ;; (condition-accessor type procedure): A procedure that calls `procedure` on a condition's first
    ;; part of this type.
    (define (condition-accessor type procedure)
      (%require condition-accessor condition-type? "a type of condition" type)
      (%require condition-accessor procedure? "a procedure" procedure)
      (named-accessor 'condition-accessor type procedure))

    (define (named-accessor who type procedure)
      (lambda (object) (procedure (required-part who type object))))

    (define (spelling object)
      (cond ((string? object) object)
            ((symbol? object) (symbol->string object))
            (else (let ((port (open-output-string)))
                    (write object port)
                    (get-output-string port)))))

    ;; (condition condition ...): A compound condition with the parts of all these.
    (define (condition . conditions)
      (for-each (lambda (each) (%require condition condition? "a condition" each)) conditions)
      (let* ((all (apply append (map parts conditions)))
             (bare (%make-condition 'compound "" '() all))
             (has-message? (message-condition? bare))
             (irritants (if (irritants-condition? bare) (condition-irritants bare) '())))
        (%make-condition
         (cond ((i/o-filename-error? bare) 'file)
               ((lexical-violation? bare) 'read)
               ((syntax-violation? bare) 'syntax)
               (else 'compound))
         (string-append (if (who-condition? bare)
                            (string-append (spelling (condition-who bare)) ": ")
                            "")
                        (if has-message? (spelling (condition-message bare)) "a condition of"))
         (append (if has-message? '() all)
                 (if (list? irritants) irritants (list irritants))
                 (if (syntax-violation? bare)
                     (list (or (syntax-violation-subform bare) (syntax-violation-form bare)))
                     '()))
         all)))

    (define (description who message irritants)
      (append (if who (list (make-who-condition who)) '())
              (list (make-message-condition message) (make-irritants-condition irritants))))

    ;; Raises `kind` with a description. `caller` is the procedure that was given these arguments.
    (define (raise-described caller kind who message irritants)
      (unless (or (not who) (symbol? who) (string? who))
        (%wrong-type caller "a symbol, a string or #f as the first argument" who))
      (unless (string? message) (%wrong-type caller "a string as the message" message))
      (raise (apply condition kind (description who message irritants))))

    (define (starts-at? text part start)
      (let ((end (+ start (string-length part))))
        (and (<= end (string-length text)) (string=? (substring text start end) part))))

    (define (mentions? text part)
      (let search ((start 0))
        (and (< start (string-length text))
             (or (starts-at? text part start) (search (+ start 1))))))

    ;; A primitive's message starts with its name and a colon.
    (define (description-of-message message irritants)
      (let search ((index 0))
        (cond ((or (= index (string-length message)) (char=? (string-ref message index) #\space))
               (description #f message irritants))
              ((and (> index 0) (starts-at? message ": " index))
               (description (string->symbol (substring message 0 index))
                            (substring message (+ index 2) (string-length message))
                            irritants))
              (else (search (+ index 1))))))

    (define (stream-condition message)
      (define (starts-with-any? . names)
        (memq #t (map (lambda (name) (starts-at? message name 0)) names)))
      (cond ((starts-with-any? "read" "peek-" "get-") (make-i/o-read-error))
            ((starts-with-any? "write" "display" "newline" "flush-" "close-") (make-i/o-write-error))
            (else (make-i/o-error))))

    (define (file-condition message irritants)
      (if (null? irritants)
          (stream-condition message)
          ((cond ((mentions? message "no such file") make-i/o-file-does-not-exist-error)
                 ((mentions? message "exists") make-i/o-file-already-exists-error)
                 ((mentions? message "read-only") make-i/o-file-is-read-only-error)
                 ((mentions? message "denied") make-i/o-file-protection-error)
                 (else make-i/o-filename-error))
           (car irritants))))

    (define (parts-of-error error)
      (let ((message (error-object-message error)) (irritants (error-object-irritants error)))
        (define (described . kinds) (append kinds (description-of-message message irritants)))
        (case (%error-kind error)
          ((user)
           (cons (make-error)
                 ;; A script may give R7RS's `error` the arguments of R6RS's.
                 (if (and (not (string? message)) (pair? irritants) (string? (car irritants)))
                     (description message (car irritants) (cdr irritants))
                     (description #f message irritants))))
          ((file) (described (file-condition message irritants)))
          ((read) (described (make-lexical-violation) (make-i/o-read-error)))
          ((unbound) (described (make-undefined-violation)))
          ((syntax) (described (make-syntax-violation (and (pair? irritants) (car irritants)) #f)))
          ((non-continuable) (described (make-non-continuable-violation)))
          ((restriction) (described (make-implementation-restriction-violation)))
          (else (described (make-assertion-violation))))))

    (define-syntax define-standard
      (syntax-rules ()
        ((_ name parent (constructor parameter ...) predicate (field accessor index) ...)
         (begin
           (define type
             (make-type 'name (parent record-name-facts (type-among)) #f #f #f '(field ...)
                        (map not '(field ...))))
           (define descriptor (make-descriptor type values #f))
           (define-syntax name (name-with-fields type descriptor parameter ...))
           (define (constructor parameter ...) (%make-record type parameter ...))
           (define (predicate object) (and (part-of-type type object) #t))
           (define (accessor object)
             (%record-ref type (required-part 'accessor type object) index 'accessor))
           ...))))

    (define-syntax name-with-fields
      (syntax-rules ()
        ((_ type descriptor) (record-name type descriptor 0 #f))
        ((_ type descriptor first) (record-name type descriptor 1 #f))
        ((_ type descriptor first second) (record-name type descriptor 2 #f))))

    ;; &message: The type of the conditions for a message for people.
    ;; (make-message-condition message): A new `&message` condition.
    ;; (message-condition? object): Whether the object is a condition with a `&message` part.
    ;; (condition-message condition): The message of a `&message` condition.
    (define-standard &message &condition (make-message-condition message) message-condition?
      (message condition-message 0))

    ;; &warning: The type of the conditions for a warning.
    ;; (make-warning): A new `&warning` condition.
    ;; (warning? object): Whether the object is a condition with a `&warning` part.
    (define-standard &warning &condition (make-warning) warning?)

    ;; &serious: The type of the conditions for an error or a violation.
    ;; (make-serious-condition): A new `&serious` condition.
    ;; (serious-condition? object): Whether the object is a condition with a `&serious` part.
    (define-standard &serious &condition (make-serious-condition) serious-condition?)

    ;; &error: The type of the conditions for a failure outside the program's control.
    ;; (make-error): A new `&error` condition.
    ;; (error? object): Whether the object is a condition with a `&error` part.
    (define-standard &error &serious (make-error) error?)

    ;; &violation: The type of the conditions for a mistake in the program.
    ;; (make-violation): A new `&violation` condition.
    ;; (violation? object): Whether the object is a condition with a `&violation` part.
    (define-standard &violation &serious (make-violation) violation?)

    ;; &assertion: The type of the conditions for a wrong call.
    ;; (make-assertion-violation): A new `&assertion` condition.
    ;; (assertion-violation? object): Whether the object is a condition with a `&assertion` part.
    (define-standard &assertion &violation (make-assertion-violation) assertion-violation?)

    ;; &irritants: The type of the conditions for the values at fault.
    ;; (make-irritants-condition irritants): A new `&irritants` condition.
    ;; (irritants-condition? object): Whether the object is a condition with a `&irritants` part.
    ;; (condition-irritants condition): The irritants of a `&irritants` condition.
    (define-standard &irritants &condition
      (make-irritants-condition irritants) irritants-condition?
      (irritants condition-irritants 0))

    ;; &who: The type of the conditions for the name of what failed.
    ;; (make-who-condition who): A new `&who` condition.
    ;; (who-condition? object): Whether the object is a condition with a `&who` part.
    ;; (condition-who condition): The who of a `&who` condition.
    (define-standard &who &condition (make-who-condition who) who-condition?
      (who condition-who 0))

    ;; &non-continuable: The type of the conditions for a handler that returned from `raise`.
    ;; (make-non-continuable-violation): A new `&non-continuable` condition.
    ;; (non-continuable-violation? object): Whether the object is a condition with a
    ;; `&non-continuable` part.
    (define-standard &non-continuable &violation
      (make-non-continuable-violation) non-continuable-violation?)

    ;; &implementation-restriction: The type of the conditions for a limit of the implementation.
    ;; (make-implementation-restriction-violation): A new `&implementation-restriction` condition.
    ;; (implementation-restriction-violation? object): Whether the object is a condition with a
    ;; `&implementation-restriction` part.
    (define-standard &implementation-restriction &violation
      (make-implementation-restriction-violation) implementation-restriction-violation?)

    (define-standard &no-infinities &implementation-restriction
      (make-no-infinities-violation) no-infinities-violation?)

    (define-standard &no-nans &implementation-restriction
      (make-no-nans-violation) no-nans-violation?)

    ;; &lexical: The type of the conditions for text that cannot be read.
    ;; (make-lexical-violation): A new `&lexical` condition.
    ;; (lexical-violation? object): Whether the object is a condition with a `&lexical` part.
    (define-standard &lexical &violation (make-lexical-violation) lexical-violation?)

    ;; &syntax: The type of the conditions for a badly written form.
    ;; (make-syntax-violation form subform): A new `&syntax` condition.
    ;; (syntax-violation? object): Whether the object is a condition with a `&syntax` part.
    ;; (syntax-violation-form condition): The form of a `&syntax` condition.
    ;; (syntax-violation-subform condition): The subform of a `&syntax` condition.
    (define-standard &syntax &violation (make-syntax-violation form subform) syntax-violation?
      (form syntax-violation-form 0)
      (subform syntax-violation-subform 1))

    ;; &undefined: The type of the conditions for an unbound name.
    ;; (make-undefined-violation): A new `&undefined` condition.
    ;; (undefined-violation? object): Whether the object is a condition with a `&undefined` part.
    (define-standard &undefined &violation (make-undefined-violation) undefined-violation?)

    ;; &i/o: The type of the conditions for a failure of input or output.
    ;; (make-i/o-error): A new `&i/o` condition.
    ;; (i/o-error? object): Whether the object is a condition with a `&i/o` part.
    (define-standard &i/o &error (make-i/o-error) i/o-error?)

    ;; &i/o-read: The type of the conditions for a failed read.
    ;; (make-i/o-read-error): A new `&i/o-read` condition.
    ;; (i/o-read-error? object): Whether the object is a condition with a `&i/o-read` part.
    (define-standard &i/o-read &i/o (make-i/o-read-error) i/o-read-error?)

    ;; &i/o-write: The type of the conditions for a failed write.
    ;; (make-i/o-write-error): A new `&i/o-write` condition.
    ;; (i/o-write-error? object): Whether the object is a condition with a `&i/o-write` part.
    (define-standard &i/o-write &i/o (make-i/o-write-error) i/o-write-error?)

    ;; &i/o-invalid-position: The type of the conditions for a position outside a port.
    ;; (make-i/o-invalid-position-error position): A new `&i/o-invalid-position` condition.
    ;; (i/o-invalid-position-error? object): Whether the object is a condition with a
    ;; `&i/o-invalid-position` part.
    ;; (i/o-error-position condition): The position of a `&i/o-invalid-position` condition.
    (define-standard &i/o-invalid-position &i/o
      (make-i/o-invalid-position-error position) i/o-invalid-position-error?
      (position i/o-error-position 0))

    ;; &i/o-filename: The type of the conditions for a failure with a named file.
    ;; (make-i/o-filename-error filename): A new `&i/o-filename` condition.
    ;; (i/o-filename-error? object): Whether the object is a condition with a `&i/o-filename` part.
    ;; (i/o-error-filename condition): The filename of a `&i/o-filename` condition.
    (define-standard &i/o-filename &i/o (make-i/o-filename-error filename) i/o-filename-error?
      (filename i/o-error-filename 0))

    ;; &i/o-file-protection: The type of the conditions for a lack of permission.
    ;; (make-i/o-file-protection-error filename): A new `&i/o-file-protection` condition.
    ;; (i/o-file-protection-error? object): Whether the object is a condition with a
    ;; `&i/o-file-protection` part.
    (define-standard &i/o-file-protection &i/o-filename
      (make-i/o-file-protection-error filename) i/o-file-protection-error?)

    ;; &i/o-file-is-read-only: The type of the conditions for a read-only file.
    ;; (make-i/o-file-is-read-only-error filename): A new `&i/o-file-is-read-only` condition.
    ;; (i/o-file-is-read-only-error? object): Whether the object is a condition with a
    ;; `&i/o-file-is-read-only` part.
    (define-standard &i/o-file-is-read-only &i/o-file-protection
      (make-i/o-file-is-read-only-error filename) i/o-file-is-read-only-error?)

    ;; &i/o-file-already-exists: The type of the conditions for a file that is there already.
    ;; (make-i/o-file-already-exists-error filename): A new `&i/o-file-already-exists` condition.
    ;; (i/o-file-already-exists-error? object): Whether the object is a condition with a
    ;; `&i/o-file-already-exists` part.
    (define-standard &i/o-file-already-exists &i/o-filename
      (make-i/o-file-already-exists-error filename) i/o-file-already-exists-error?)

    ;; &i/o-file-does-not-exist: The type of the conditions for a missing file.
    ;; (make-i/o-file-does-not-exist-error filename): A new `&i/o-file-does-not-exist` condition.
    ;; (i/o-file-does-not-exist-error? object): Whether the object is a condition with a
    ;; `&i/o-file-does-not-exist` part.
    (define-standard &i/o-file-does-not-exist &i/o-filename
      (make-i/o-file-does-not-exist-error filename) i/o-file-does-not-exist-error?)

    ;; &i/o-port: The type of the conditions for a failure with a port.
    ;; (make-i/o-port-error port): A new `&i/o-port` condition.
    ;; (i/o-port-error? object): Whether the object is a condition with a `&i/o-port` part.
    ;; (i/o-error-port condition): The port of a `&i/o-port` condition.
    (define-standard &i/o-port &i/o (make-i/o-port-error port) i/o-port-error?
      (port i/o-error-port 0))

    ;; &i/o-decoding: The type of the conditions for bytes that are not text.
    ;; (make-i/o-decoding-error port): A new `&i/o-decoding` condition.
    ;; (i/o-decoding-error? object): Whether the object is a condition with a `&i/o-decoding` part.
    (define-standard &i/o-decoding &i/o-port (make-i/o-decoding-error port) i/o-decoding-error?)

    ;; &i/o-encoding: The type of the conditions for a character that cannot be encoded.
    ;; (make-i/o-encoding-error port char): A new `&i/o-encoding` condition.
    ;; (i/o-encoding-error? object): Whether the object is a condition with a `&i/o-encoding` part.
    ;; (i/o-encoding-error-char condition): The char of a `&i/o-encoding` condition.
    (define-standard &i/o-encoding &i/o-port
      (make-i/o-encoding-error port char) i/o-encoding-error?
      (char i/o-encoding-error-char 1))))
