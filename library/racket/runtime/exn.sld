;;; The structure types of exceptions.
(define-library (racket runtime exn)
  (export exn exn? exn-message exn-continuation-marks make-exn struct:exn
          exn:fail exn:fail? make-exn:fail struct:exn:fail
          exn:fail:contract exn:fail:contract? make-exn:fail:contract
          exn:fail:contract:arity exn:fail:contract:arity?
          exn:fail:contract:divide-by-zero exn:fail:contract:divide-by-zero?
          exn:fail:contract:variable exn:fail:contract:variable? exn:fail:contract:variable-id
          exn:fail:syntax exn:fail:syntax? exn:fail:read exn:fail:read?
          exn:fail:filesystem exn:fail:filesystem? exn:fail:unsupported exn:fail:unsupported?
          exn:fail:user exn:fail:user? make-exn:fail:user exn:break?
          current-continuation-marks
          exn:fail:contract:blame exn:fail:contract:blame? exn:misc:match exn:misc:match?)
  (import (%system) (racket structs) (racket forms struct-info))
  (begin
    (define-record-type %continuation-mark-set (make-marks) #f)

    ;; (current-continuation-marks): What an exception's constructor takes after the message.
    (define (current-continuation-marks) (make-marks))

    (define-syntax define-exception
      (syntax-rules ()
        ((_ name parent type constructor predicate (field accessor) ...)
         (begin
           (define type
             (make-structure-type 'name
                                  (if parent '(field ...) '(message continuation-marks))
                                  parent #t '()))
           (define (constructor message marks field ...)
             (%require name string? "a string" message)
             (%make-record type message marks field ...))
           (define (predicate object) (%record? type object))
           (define (accessor object) (%record-ref type object 2 'accessor)) ...
           (define-syntax name
             (struct-transformer
              (%renamer)
              (make-struct-info 'type 'constructor 'predicate
                                '((message exn-message) (continuation-marks exn-continuation-marks)
                                  (field accessor) ...)
                                #f '(name predicate))))))))

    ;; (exn message marks): Stands for an exception.
    ;; (exn? object): Whether the object is one.
    ;; (make-exn message marks): The same as `exn`.
    ;; struct:exn: The type.
    (define-exception exn #f
      struct:exn make-exn exn?)

    ;; (exn:fail message marks): Stands for an error.
    ;; (exn:fail? object): Whether the object is one.
    ;; (make-exn:fail message marks): The same as `exn:fail`.
    ;; struct:exn:fail: The type.
    (define-exception exn:fail struct:exn
      struct:exn:fail make-exn:fail exn:fail?)

    ;; (exn:fail:contract message marks): Stands for a misuse of a procedure.
    ;; (exn:fail:contract? object): Whether the object is one.
    ;; (make-exn:fail:contract message marks): The same as `exn:fail:contract`.
    (define-exception exn:fail:contract struct:exn:fail
      contract-type make-exn:fail:contract exn:fail:contract?)

    ;; (exn:fail:contract:arity message marks): Stands for a wrong count.
    ;; (exn:fail:contract:arity? object): Whether the object is one.
    (define-exception exn:fail:contract:arity contract-type
      arity-type make-arity exn:fail:contract:arity?)

    ;; (exn:fail:contract:divide-by-zero message marks): Stands for a division by zero.
    ;; (exn:fail:contract:divide-by-zero? object): Whether the object is one.
    (define-exception exn:fail:contract:divide-by-zero contract-type
      divide-by-zero-type make-divide-by-zero exn:fail:contract:divide-by-zero?)

    ;; (exn:fail:contract:variable message marks id): Stands for an undefined variable.
    ;; (exn:fail:contract:variable? object): Whether the object is one.
    ;; (exn:fail:contract:variable-id exception): The variable's name.
    (define-exception exn:fail:contract:variable contract-type
      variable-type make-variable exn:fail:contract:variable? (id exn:fail:contract:variable-id))

    ;; (exn:fail:contract:blame message marks object): Stands for a broken contract.
    ;; (exn:fail:contract:blame? object): Whether the object is one.
    (define-exception exn:fail:contract:blame contract-type
      blame-type make-blame exn:fail:contract:blame? (object blame-object))

    ;; (exn:fail:syntax message marks exprs): Stands for a mistake in code.
    ;; (exn:fail:syntax? object): Whether the object is one.
    (define-exception exn:fail:syntax struct:exn:fail
      syntax-type make-syntax exn:fail:syntax? (exprs syntax-expressions))

    ;; (exn:fail:read message marks srclocs): Stands for unreadable text.
    ;; (exn:fail:read? object): Whether the object is one.
    (define-exception exn:fail:read struct:exn:fail
      read-type make-read exn:fail:read? (srclocs read-locations))

    ;; (exn:fail:filesystem message marks): Stands for a failure with a file.
    ;; (exn:fail:filesystem? object): Whether the object is one.
    (define-exception exn:fail:filesystem struct:exn:fail
      filesystem-type make-filesystem exn:fail:filesystem?)

    ;; (exn:fail:unsupported message marks): Stands for a missing feature.
    ;; (exn:fail:unsupported? object): Whether the object is one.
    (define-exception exn:fail:unsupported struct:exn:fail
      unsupported-type make-unsupported exn:fail:unsupported?)

    ;; (exn:fail:user message marks): Stands for a user's mistake.
    ;; (exn:fail:user? object): Whether the object is one.
    ;; (make-exn:fail:user message marks): The same as `exn:fail:user`.
    (define-exception exn:fail:user struct:exn:fail
      user-type make-exn:fail:user exn:fail:user?)

    ;; (exn:misc:match message marks): Stands for a failed `match`.
    ;; (exn:misc:match? object): Whether the object is one.
    (define-exception exn:misc:match struct:exn:fail
      match-type make-match exn:misc:match?)

    ;; (exn:break? object): Always `#f`, because a program cannot catch an interrupt.
    (define (exn:break? object) #f)

    ;; (exn-message exception): The exception's message.
    (define (exn-message exception) (%record-ref struct:exn exception 0 'exn-message))

    ;; (exn-continuation-marks exception): The marks that the exception was made with.
    (define (exn-continuation-marks exception)
      (%record-ref struct:exn exception 1 'exn-continuation-marks))))
