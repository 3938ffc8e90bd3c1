;;; The keywords that are ordinary words, as a script sees them.
;;;
;;; A procedure may use such a name that the script defines only later, in another file or at the
;;; REPL. The expander cannot foresee that, so these look for the script's variable when they run.
(define-library (private script yielding)
  (export time receive declare)
  (import (%system)
          (prefix (only (private script clock) time) plain:)
          (prefix (only (private script control) declare) plain:)
          (prefix (srfi 8) plain:))
  (begin
    (define (own-reference name) (%compile-reference name (interaction-environment)))

    (define (checked-reference name)
      (or (own-reference name) (error "this is syntax, and is not used as its help shows:" name)))

    (define (assign-own! name value)
      (checked-reference name)
      (eval `(set! ,name ',value)))

    ;; A form that matches no pattern is taken as a use of the script's own variable.
    (define-syntax yielding
      (syntax-rules ()
        ((_ name (pattern template) ...)
         (make-variable-transformer
          (lambda (form)
            (syntax-case form (set!)
              ((set! keyword value) #'(assign-own! 'name value))
              (pattern #'template) ...
              ((keyword . operands) #'(((checked-reference 'name)) . operands))
              (keyword #'((checked-reference 'name)))))))))

    (define (time-or-own thunk)
      (cond ((own-reference 'time) => (lambda (reference) ((reference) (thunk))))
            (else (plain:time (thunk)))))

    (define-syntax time (yielding time ((_ expression) (time-or-own (lambda () expression)))))

    (define-syntax receive
      (yielding receive
                ((_ formals values first . body) (plain:receive formals values first . body))))

    (define-syntax declare (yielding declare ((_ (hint . words) ...) (plain:declare))))))
