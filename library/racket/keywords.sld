;;; Keywords, and the procedures that take arguments by keyword.
;;;
;;; Such a procedure is an ordinary one, so a call without keywords costs nothing extra. A weak
;;; table leads from it to the entry that a call with keywords uses.
(define-library (racket keywords)
  (export keyword? keyword->string string->keyword keyword<? keyword-apply procedure-keywords
          make-keyword-procedure keyword-lambda
          lambda-code given-keywords with-any-keywords)
  (import (%system) (racket forms macro-tools))
  (begin
    ;; (keyword? object): Whether the object is a keyword.
    ;;
    ;; The expander knows a keyword by the name of this type.
    (define-record-type %keyword (make-keyword name) keyword? (name keyword-name))

    (define keywords (make-key-weak-eqv-hash-table))

    ;; (string->keyword string): The keyword with that name.
    (define (string->keyword text)
      (%require string->keyword string? "a string" text)
      (let ((name (string->symbol text)))
        (or (hash-table-ref/default keywords name #f)
            (let ((keyword (make-keyword name)))
              (hash-table-set! keywords name keyword)
              keyword))))

    ;; (keyword->string keyword): The keyword's name, without the `#:`.
    (define (keyword->string keyword)
      (%require keyword->string keyword? "a keyword" keyword)
      (symbol->string (keyword-name keyword)))

    ;; (keyword<? keyword ...): Whether the keywords are in the order of their names.
    (define (keyword<? first . others)
      (or (null? others) (apply string<? (map keyword->string (cons first others)))))

    (define absent (list 'absent))

    ;; `accepted` is #f if any keyword is. `prepare` takes a list of keywords and one of their
    ;; values, and gives a procedure of the other arguments.
    (define-record-type %entry (make-entry required accepted prepare) #f
      (required entry-required)
      (accepted entry-accepted)
      (prepare entry-prepare))

    (define entries (make-key-weak-eqv-hash-table))

    (define (value-for keyword given values)
      (cond ((null? given) absent)
            ((eq? (car given) keyword) (car values))
            (else (value-for keyword (cdr given) (cdr values)))))

    ;; `specialise` takes a value for each accepted keyword, and gives a procedure of the others.
    (define (with-keywords plain required accepted specialise)
      (define (prepare given values)
        (apply specialise (map (lambda (it) (value-for it given values)) accepted)))
      (hash-table-set! entries plain (make-entry required accepted prepare))
      plain)

    ;; Gives `plain`, after making a call of it that has keywords go to `procedure`.
    (define (with-any-keywords plain procedure)
      (define (prepare given values)
        (let ((pairs (sort (map cons given values) (lambda (a b) (keyword<? (car a) (car b))))))
          (lambda arguments (apply procedure (map car pairs) (map cdr pairs) arguments))))
      (hash-table-set! entries plain (make-entry '() #f prepare))
      plain)

    ;; (make-keyword-procedure procedure [plain]): A procedure that accepts any keywords. It passes
    ;; them and their values to `procedure` as two lists, before the other arguments.
    (define (make-keyword-procedure procedure . plain)
      (with-any-keywords
       (lambda arguments
         (if (pair? plain) (apply (car plain) arguments) (apply procedure '() '() arguments)))
       procedure))

    ;; (procedure-keywords procedure): Two lists: the keywords that it requires and that it accepts.
    (define (procedure-keywords procedure)
      (%require procedure-keywords procedure? "a procedure" procedure)
      (let ((entry (hash-table-ref/default entries procedure #f)))
        (if entry
            (values (sort (entry-required entry) keyword<?)
                    (and (entry-accepted entry) (sort (entry-accepted entry) keyword<?)))
            (values '() '()))))

    (define (refuse complaint keyword)
      (%assertion-violation 'application (string-append complaint "#:" (keyword->string keyword))))

    (define (missing keyword)
      (refuse "required keyword argument not supplied\n  required keyword: " keyword))

    ;; What to call with the other arguments. The caller does that, so it can be a tail call.
    (define (given-keywords procedure given values)
      (let ((entry (hash-table-ref/default entries procedure #f)))
        (cond ((or (null? given) (not (procedure? procedure))) procedure)
              ((eq? procedure apply)
               (lambda (callee . more) (apply apply (given-keywords callee given values) more)))
              ((not entry)
               (refuse "procedure does not accept keyword arguments\n  given keyword: "
                       (car given)))
              (else
               (do ((rest given (cdr rest))) ((or (null? rest) (not (entry-accepted entry))))
                 (unless (memq (car rest) (entry-accepted entry))
                   (refuse
                    "procedure does not expect an argument with given keyword\n  given keyword: "
                    (car rest))))
               ((entry-prepare entry) given values)))))

    ;; (keyword-apply procedure keywords values argument ... list): Like `apply`, with a list of
    ;; keywords and a list of their values.
    (define (keyword-apply procedure given values first . more)
      (unless (and (list? given) (list? values) (= (length given) (length values)))
        (%wrong-type 'keyword-apply "as many values as keywords" values))
      (apply apply (given-keywords procedure given values) first more))

    (define (keep wanted? items)
      (fold-right (lambda (item rest) (if (wanted? item) (cons item rest) rest)) '() items))

    ;; The code for a procedure called `name`, or #f. Each parameter is a list of its keyword or #f,
    ;; its variable and any default, and `rest` is a variable or the empty list.
    (define (lambda-code name parameters rest body)
      (define (required? parameter) (null? (cddr parameter)))
      (define named (keep car parameters))
      (define positional (keep (lambda (it) (not (car it))) parameters))
      ;; A default may use only the parameters before it, so each arrives under another name.
      (define holders (map (lambda (parameter) (cons parameter (new-name))) parameters))
      (define (holder parameter) (cdr (assq parameter holders)))
      (define (binding parameter)
        (let ((given (holder parameter)))
          (list (cadr parameter)
                (cond ((not (required? parameter))
                       (code (if (eq? ,given absent) ,(caddr parameter) ,given)))
                      ((car parameter)
                       (code (if (eq? ,given absent) (missing ',(car parameter)) ,given)))
                      (else given)))))
      (define (left-out parameters) (map (lambda (_) (code absent)) parameters))
      (define (entry-point by-keyword)
        (let more ((given '()) (left positional) (clauses '()))
          (let* ((tail (if (and (null? left) (symbol? rest)) (code more) '()))
                 (clause (code ((,@given . ,tail)
                                (core ,@by-keyword ,@given ,@(left-out left) ,(or-empty tail))))))
            (if (null? left)
                (with-name (code (case-lambda ,@(reverse clauses) ,clause)))
                (more (append given (list (holder (car left))))
                      (cdr left)
                      (if (required? (car left)) clauses (cons clause clauses)))))))
      (define (or-empty tail) (if (null? tail) (code '()) tail))
      (define (with-name procedure) (if name (code (let ((,name ,procedure)) ,name)) procedure))
      (code (let ((core ,(with-name
                          (code (lambda (,@(map holder named) ,@(map holder positional) more)
                                  (let* (,@(map binding parameters)
                                         ,@(if (symbol? rest) (code ((,rest more))) '()))
                                    ,@body))))))
              ,(if (null? named)
                   (entry-point '())
                   (code (with-keywords
                          ,(entry-point (left-out named))
                          ',(map car (keep required? named))
                          ',(map car named)
                          (lambda ,(map holder named) ,(entry-point (map holder named)))))))))

    ;; (keyword-lambda [name] (parameter ... (optional default) ... . rest) ((key default) ...)
    ;; body ...): A procedure that also takes the arguments `#:key`. One that is written as just
    ;; `key` is required, and `(key variable default)` names the variable.
    (define-syntax keyword-lambda
      (rewriter (form)
        (define (by-keyword spec)
          (let ((spec (if (pair? spec) spec (list spec))))
            (cons (string->keyword (symbol->string (car spec)))
                  (if (= (length spec) 3) (cdr spec) spec))))
        (let* ((name (and (symbol? (cadr form)) (cadr form)))
               (parts (if name (cddr form) (cdr form))))
          (let split ((formals (car parts)) (found '()))
            (if (pair? formals)
                (split (cdr formals)
                       (cons (cons #f (if (pair? (car formals)) (car formals) (list (car formals))))
                             found))
                (lambda-code name
                             (append (reverse found) (map by-keyword (cadr parts)))
                             formals
                             (cddr parts)))))))))
