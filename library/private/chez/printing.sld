;;; Chez Scheme's gensyms, printer parameters and formatted errors.

(define-library (private chez printing)
  (export
   assertion-violationf display-condition errorf format fprintf gensym gensym->unique-string gensym?
   pretty-print print-gensym print-graph print-length print-level printf symbol->string warning warningf write)
  (import (%system) (private conditions)
          (prefix (only (%system) symbol->string write) plain:) (prefix (private format) plain:))
  (begin
    ;; A gensym is the symbol that the reader makes of `#{name unique-name}`.
    (define gensym-count 0)

    ;; (gensym [name [unique-name]]): A symbol that differs from every other, or the one that has
    ;; this unique name.
    (define gensym
      (case-lambda
        (() (gensym (string-append "g" (number->string gensym-count))))
        ((name)
         (set! gensym-count (+ gensym-count 1))
         (gensym name (string-append "evlis-" (number->string gensym-count))))
        ((name unique-name)
         (%require gensym string? "a string" name)
         (%require gensym string? "a string" unique-name)
         (string->symbol (string-append "#{" name " " unique-name "}")))))

    ;; Where the space before a gensym's unique name is, or `#f` for any other object.
    (define (space-in object)
      (let ((text (if (symbol? object) (plain:symbol->string object) "")))
        (and (> (string-length text) 3)
             (char=? (string-ref text 0) #\#)
             (char=? (string-ref text 1) #\{)
             (let search ((index (- (string-length text) 1)))
               (cond ((< index 2) #f)
                     ((char=? (string-ref text index) #\space) index)
                     (else (search (- index 1))))))))

    ;; (gensym? object): Whether the object is a symbol that `gensym` could have made.
    (define (gensym? object) (and (space-in object) #t))

    ;; (gensym->unique-string gensym): The unique name of a gensym.
    (define (gensym->unique-string symbol)
      (%require gensym->unique-string gensym? "a gensym" symbol)
      (let ((text (plain:symbol->string symbol)))
        (substring text (+ (space-in symbol) 1) (- (string-length text) 1))))

    ;; (symbol->string symbol): The symbol's name. For a gensym, it is the one that is not unique.
    (define (symbol->string symbol)
      (let ((text (plain:symbol->string symbol)) (space (space-in symbol)))
        (if space (substring text 2 space) text)))

    (define (limit-parameter who)
      (make-parameter #f (lambda (limit)
                           (unless (or (not limit) (and (exact-integer? limit) (>= limit 0)))
                             (%wrong-type who "#f or a count" limit))
                           limit)))

    ;; (print-length [limit]): A parameter for how many items of each list or vector are printed.
    (define print-length (limit-parameter 'print-length))

    ;; (print-level [limit]): A parameter for how deeply nested data is printed.
    (define print-level (limit-parameter 'print-level))

    ;; (print-gensym [boolean]): A parameter for whether a gensym is printed with its unique name.
    (define print-gensym (make-parameter #t))

    ;; (print-graph [boolean]): A parameter for whether `write` labels all shared structure.
    (define print-graph (make-parameter #f))

    ;; A copy of the datum that looks as the parameters ask.
    (define (as-printed datum)
      (define (items rest count depth)
        (cond ((not (pair? rest)) (copy rest depth))
              ((eqv? count (print-length)) '(...))
              (else (cons (copy (car rest) depth) (items (cdr rest) (+ count 1) depth)))))
      (define (inside rest depth) (if (eqv? depth (print-level)) '(...) (items rest 0 (+ depth 1))))
      (define (copy datum depth)
        (cond ((pair? datum) (inside datum depth))
              ((vector? datum) (list->vector (inside (vector->list datum) depth)))
              ((and (gensym? datum) (not (print-gensym))) (string->symbol (symbol->string datum)))
              (else datum)))
      (if (or (print-length) (print-level) (not (print-gensym))) (copy datum 0) datum))

    ;; (write object [port]): Writes the object as the `print-` parameters ask.
    (define (write object . port)
      (apply (if (print-graph) write-shared plain:write) (as-printed object) port))

    ;; (pretty-print object [port]): Writes the object, and ends the line.
    (define (pretty-print object . port) (apply pp (as-printed object) port))

    (define-syntax define-with-parameters
      (syntax-rules ()
        ((_ name plain) (define (name first . rest) (apply plain first (map as-printed rest))))))

    ;; (format [destination] template object ...): Fills in the template's directives.
    (define-with-parameters format plain:format)

    ;; (printf template object ...): Like `format`, writing to the current output port.
    (define-with-parameters printf plain:printf)

    ;; (fprintf port template object ...): Like `format`, writing to the port.
    (define-with-parameters fprintf plain:fprintf)

    (define (abbreviated template objects)
      (parameterize ((print-level 3) (print-length 6)) (apply format #f template objects)))

    ;; (errorf who template object ...): Like `error`, with a message that `format` makes.
    (define (errorf who template . objects)
      (raise-described 'errorf (make-error) who (abbreviated template objects) '()))

    ;; (assertion-violationf who template object ...): Like `assertion-violation`, with a message
    ;; that `format` makes.
    (define (assertion-violationf who template . objects)
      (raise-described 'assertion-violationf (make-assertion-violation) who
                       (abbreviated template objects) '()))

    ;; (warning who message irritant ...): Raises a `&warning`, and goes on if a handler returns. If
    ;; there is no handler, writes it to the error port.
    (define (warning who message . irritants)
      (let ((raised (apply condition (make-warning) (description who message irritants))))
        (cond ((pair? (vector-ref (%dynamic-state) 1)) (raise-continuable raised))
              (else (display-condition raised (current-error-port))
                    (newline (current-error-port))))))

    ;; (warningf who template object ...): Like `warning`, with a message that `format` makes.
    (define (warningf who template . objects) (warning who (abbreviated template objects)))

    (define (condition-text raised)
      (let ((irritants (if (irritants-condition? raised) (condition-irritants raised) '())))
        (string-append
         (if (warning? raised) "Warning" "Exception")
         (if (who-condition? raised) (format " in ~a" (condition-who raised)) "")
         (if (message-condition? raised)
             (format ": ~a" (condition-message raised))
             (format " occurred with condition components ~s" (simple-conditions raised)))
         (cond ((syntax-violation? raised)
                (abbreviated " ~s" (list (syntax->datum (or (syntax-violation-subform raised)
                                                            (syntax-violation-form raised))))))
               ((null? irritants) "")
               ((null? (cdr irritants)) (abbreviated " with irritant ~s" irritants))
               (else (abbreviated " with irritants ~s" (list irritants)))))))

    ;; (display-condition object [port]): Writes a description of something that was raised.
    (define (display-condition raised . port)
      (apply write-string
             (if (condition? raised)
                 (condition-text raised)
                 (abbreviated "Exception occurred with non-condition value ~s" (list raised)))
             port))))
