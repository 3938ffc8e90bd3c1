;;; `error` and the other procedures that word a message and raise it.
(define-library (racket runtime errors)
  (export error raise-user-error raise-argument-error raise-arguments-error raise-result-error
          raise-type-error raise-mismatch-error raise-range-error raise-syntax-error)
  (import (%system) (racket runtime exn) (racket runtime format)
          (only (racket runtime handlers) raise)
          (only (racket runtime printer) value->string))
  (begin
    (define (printed value) (value->string value 'print))

    (define (message-of who source details)
      (cond ((string? source)
             (fold-left (lambda (text value) (string-append text " " (printed value))) source
                        details))
            ((not (symbol? source)) (raise-argument-error who "(or/c symbol? string?)" source))
            ((null? details) (format "error: ~a" source))
            (else (format "~a: ~a" source (format-for who (car details) (cdr details))))))

    ;; (error source detail ...): Raises `exn:fail`. The arguments are a message and values, or a
    ;; symbol, a pattern for `format` and its values.
    (define (error source . details)
      (raise (exn:fail (message-of 'error source details) (current-continuation-marks))))

    ;; (raise-user-error source detail ...): Like `error`, but raises `exn:fail:user`.
    (define (raise-user-error source . details)
      (raise (exn:fail:user (message-of 'raise-user-error source details)
                            (current-continuation-marks))))

    (define (violation who . texts)
      (raise (exn:fail:contract (apply string-append (format "~a: " who) texts)
                                (current-continuation-marks))))

    (define (ordinal n)
      (format "~a~a" n (case (if (<= 11 (remainder n 100) 13) 0 (remainder n 10))
                         ((1) "st") ((2) "nd") ((3) "rd") (else "th"))))

    ;; (raise-argument-error who expected value): Reports a wrong argument. In place of the value
    ;; may come its position and then all the arguments.
    (define (raise-argument-error who expected value . all)
      (let ((others (if (null? all) '()
                        (append (list-head all value) (list-tail all (+ value 1))))))
        (violation who
                   (format "contract violation\n  expected: ~a\n  given: ~v"
                           expected (if (null? all) value (list-ref all value)))
                   (if (null? others)
                       ""
                       (format "\n  argument position: ~a\n  other arguments...:"
                               (ordinal (+ value 1))))
                   (apply string-append (map (lambda (it) (format "\n   ~v" it)) others)))))

    ;; (raise-result-error who expected value): Reports a wrong result.
    (define (raise-result-error who expected value)
      (violation who (format "contract violation\n  expected: ~a\n  result: ~v" expected value)))

    ;; (raise-type-error who expected value): Reports a wrong argument, in older words.
    (define (raise-type-error who expected value . all)
      (violation who (format "expected argument of type <~a>; given: ~v"
                             expected (if (null? all) value (list-ref all value)))))

    (define (in-pairs who pattern items)
      (cond ((null? items) "")
            ((null? (cdr items)) (violation who "missing value after " (printed (car items))))
            (else (string-append (format pattern (car items) (cadr items))
                                 (in-pairs who pattern (cddr items))))))

    ;; (raise-arguments-error who message label value ...): Reports a problem, with a line for each
    ;; label and its value.
    (define (raise-arguments-error who message . fields)
      (violation who message (in-pairs 'raise-arguments-error "\n  ~a: ~v" fields)))

    ;; (raise-mismatch-error who message value ...): Reports a problem, with a value after each
    ;; message.
    (define (raise-mismatch-error who . parts)
      (violation who (in-pairs 'raise-mismatch-error "~a~v" parts)))

    ;; (raise-range-error who type prefix index value least most): Reports an index out of range.
    (define (raise-range-error who type prefix index value least most . other-least)
      (violation who
                 (format "~aindex is out of range" prefix)
                 (if (< most least)
                     (format " for empty ~a\n  ~aindex: ~a" type prefix index)
                     (format "\n  ~aindex: ~a\n  valid range: [~a, ~a]\n  ~a: ~v"
                             prefix index least most type value))))

    ;; (raise-syntax-error who message [form part]): Reports a mistake in a use of a macro.
    (define (raise-syntax-error who message . forms)
      (let* ((form (and (pair? forms) (car forms)))
             (name (or who (if (pair? form) (car form) form) '?)))
        (raise (exn:fail:syntax (format "~a: ~a~a" name message
                                        (if form (format "\n  in: ~s" form) ""))
                                (current-continuation-marks)
                                forms))))))
