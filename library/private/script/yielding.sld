;;; The keywords that are ordinary words, as a script sees them.
;;;
;;; A procedure may use such a name that the script defines only later, in another file or at the
;;; REPL. The expander cannot foresee that, so these look for the script's variable when they run.
(define-library (private script yielding)
  (export time receive declare while)
  (import (%system)
          (prefix (only (private script clock) time) plain:)
          (prefix (only (private script control) declare) plain:)
          (only (private script control) while-with)
          (only (srfi 1) any)
          (only (srfi 13) string-prefix?)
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
        ((_ name clause ...)
         (make-variable-transformer
          (lambda (form)
            (syntax-case form (set!)
              ((set! keyword value) #'(assign-own! 'name value))
              clause ...
              ((keyword . operands) #'(((checked-reference 'name)) . operands))
              (keyword #'((checked-reference 'name)))))))))

    (define (time-or-own thunk)
      (cond ((own-reference 'time) => (lambda (reference) ((reference) (thunk))))
            (else (plain:time (thunk)))))

    (define-syntax time
      (yielding time ((_ expression) #'(time-or-own (lambda () expression)))))

    (define-syntax receive
      (yielding receive
                ((_ formals values first . body) #'(plain:receive formals values first . body))))

    (define-syntax declare (yielding declare ((_ (hint . words) ...) #'(plain:declare))))

    (define (may-define? form)
      (let ((head (and (pair? form) (syntax->datum (car form)))))
        (and (symbol? head) (or (eq? head 'begin) (string-prefix? "def" (symbol->string head))))))

    ;; A loop looks just like a call, unless it defines something. So that nested loops are not
    ;; expanded twice, the call takes as its arguments the values from the loop's first round.
    ;; Looking for the variable is slow, so a test that gives a boolean always makes it a loop.
    (define-syntax while
      (yielding while
                ((keyword test body ...)
                 (with-syntax ((break (datum->syntax #'keyword 'break))
                               (continue (datum->syntax #'keyword 'continue))
                               ((value ...) (generate-temporaries #'(body ...))))
                   (if (any may-define? #'(body ...))
                       #'(while-with break continue test body ...)
                       #'(let ((own (delay (own-reference 'while))))
                           (while-with break continue #t
                             (let ((first test))
                               (unless first (break #f))
                               (let* ((value body) ...)
                                 (when (and (not (eq? first #t)) (force own))
                                   (break (((force own)) first value ...))))))))))))))
