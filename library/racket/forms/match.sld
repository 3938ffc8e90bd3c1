;;; `match` and its family. A pattern becomes nested tests, and each failure a tail call.
(define-library (racket forms match)
  (export match match* match/values match-lambda match-lambda* match-lambda** match-let match-let*
          match-let-values match-let*-values match-define match-define-values define/match
          no-match)
  (import (%system) (racket forms macro-tools)
          (racket forms patterns) (racket keywords)
          (only (racket data equality) equal?)
          (only (racket runtime exn) current-continuation-marks exn:misc:match)
          (only (racket runtime format) format)
          (only (racket runtime handlers) raise))
  (begin
    ;; It is exported so that a call keeps its caller's frame, which locates the error.
    (define (no-match who value)
      (raise (exn:misc:match (format "~a: no matching clause for ~v" who value)
                             (current-continuation-marks))))

    (define (same-test datum)
      (cond ((or (symbol? datum) (null? datum) (boolean? datum)) (code eq?))
            ((or (number? datum) (char? datum)) (code eqv?))
            (else (code equal?))))

    (define (with-thunk body use)
      (let ((name (new-name)))
        (code (let ((,name (lambda () ,body))) ,(use (list name))))))

    ;; The code that matches the variable `value`. `known` lists the variables that are bound so
    ;; far. `succeed` is called once, with the new list, and `fail` is code that is cheap to copy.
    (define (matcher pattern value known succeed fail)
      (define (only-if test) (code (if ,test ,(succeed known) ,fail)))
      (case (car pattern)
        ((variable)
         (let ((name (cadr pattern)))
           (if (memq name known)
               (only-if (code (equal? ,name ,value)))
               (code (let ((,name ,value)) ,(succeed (cons name known)))))))
        ((datum) (only-if (code (,(same-test (cadr pattern)) ,value ',(cadr pattern)))))
        ((test) (only-if (list (cadr pattern) value)))
        ((apply)
         (let ((part (new-name)))
           (code (let ((,part (,(cadr pattern) ,value)))
                   ,(matcher (caddr pattern) part known succeed fail)))))
        ((and)
         (all-matcher (cdr pattern) (map (lambda (_) value) (cdr pattern)) known succeed fail))
        ((or) (any-matcher pattern value known succeed fail))
        ((not)
         (with-thunk (succeed known)
           (lambda (go-on)
             (with-thunk fail
               (lambda (give-up)
                 (matcher (cadr pattern) value known (lambda (_) give-up) go-on))))))
        (else (apply repeat-matcher value known succeed fail (cdr pattern)))))

    (define (all-matcher patterns values known succeed fail)
      (if (null? patterns)
          (succeed known)
          (matcher (car patterns) (car values) known
                   (lambda (known) (all-matcher (cdr patterns) (cdr values) known succeed fail))
                   fail)))

    (define (any-matcher pattern value known succeed fail)
      (let ((names (pattern-variables pattern known)) (matched (new-name)))
        (define (try choice otherwise)
          (unless (= (length (pattern-variables choice known)) (length names))
            (syntax-violation 'match "variable not bound in all or patterns" names))
          (with-thunk otherwise
            (lambda (next) (matcher choice value known (lambda (_) (cons matched names)) next))))
        (code (let ((,matched (lambda ,names ,(succeed (append names known)))))
                ,(fold-right try fail (cdr pattern))))))

    ;; It takes as many items as match, and then gives them back one by one until `tail` matches.
    (define (repeat-matcher value known succeed fail item least tail)
      (let* ((names (pattern-variables item '()))
             (columns (map (lambda (_) (new-name)) names))
             (results (map (lambda (_) (new-name)) names))
             (ends-list? (equal? tail '(datum ())))
             (loop (new-name)) (rest (new-name)) (count (new-name)) (back (new-name))
             (first (new-name))
             (retry (if ends-list? fail (list back))))
        (define (bind-columns known)
          (code (let ,(map (lambda (result column) (code (,result (reverse ,column))))
                           results columns)
                  ,(all-matcher (map (lambda (name) (list 'variable name)) names)
                                results known succeed retry))))
        (define (take-one stop)
          (code (if (pair? ,rest)
                    (let ((,first (car ,rest)))
                      ,(matcher item first '()
                                (lambda (_)
                                  (code (,loop (cdr ,rest) (+ ,count 1)
                                               ,(and (not ends-list?) (car stop))
                                               ,@(map (lambda (name column)
                                                        (code (cons ,name ,column)))
                                                      names columns))))
                                stop))
                    ,stop)))
        (if (and ends-list? (= least 0) (or (eq? (car item) 'variable) (equal? item '(and))))
            (code (if (list? ,value) ,(matcher item value known succeed fail) ,fail))
            (code (let ,loop ((,rest ,value) (,count 0) (,back (lambda () ,fail))
                              ,@(map (lambda (column) (code (,column '()))) columns))
                    ,(with-thunk (code (if (>= ,count ,least)
                                           ,(matcher tail rest known bind-columns retry)
                                           ,retry))
                       take-one))))))

    ;; The tests give #f or else a vector of the variables' values. So they need no procedure to
    ;; fail to, and the body stays in the procedure around the `match`.
    (define (clause-code form patterns body values otherwise)
      (unless (and (list? patterns) (= (length patterns) (length values)))
        (bad-syntax form "expected one pattern for each value" patterns))
      (let* ((parsed (map parse-pattern patterns))
             (names (pattern-variables (cons 'and parsed) '()))
             (found (new-name)))
        (define (tried guard body otherwise)
          (when (null? body) (bad-syntax form "expected at least one expression after" patterns))
          (code (let ((,found ,(all-matcher parsed values '()
                                            (lambda (_) (code (and ,@guard ,(packed names))))
                                            #f)))
                  (if ,found (let ,(unpacked names found) ,@body) ,otherwise))))
        (let next ((body body) (guard '()) (otherwise otherwise))
          (cond ((or (null? body) (null? (cdr body))) (tried guard body otherwise))
                ((eq? (car body) (string->keyword "when"))
                 (next (cddr body) (list (cadr body)) otherwise))
                ((and (form-of? (car body) '=>) (pair? (cdar body)))
                 (with-thunk otherwise
                   (lambda (call)
                     (code ((call/cc
                             (lambda (leave)
                               (let* ((,(cadar body) (lambda () (leave ,(car call))))
                                      (result ,(next (cdr body) guard call)))
                                 (lambda () result)))))))))
                (else (tried guard body otherwise))))))

    (define (packed names) (if (null? names) #t (code (vector ,@names))))

    (define (unpacked names holder)
      (map (lambda (name)
             (code (,name (vector-ref ,holder ,(- (length names) (length (memq name names)))))))
           names))

    ;; Each clause starts with a list of patterns, one for each of the expressions.
    (define (match-code form expressions clauses)
      (let ((values (map (lambda (_) (new-name)) expressions)))
        (code (let ,(map list values expressions)
                ,(fold-right
                  (lambda (clause otherwise)
                    (unless (and (pair? clause) (list? clause))
                      (bad-syntax form "expected a clause" clause))
                    (clause-code form (car clause) (cdr clause) values otherwise))
                  (code (no-match ',(car form)
                                  ,(if (= (length values) 1) (car values) (code (list ,@values)))))
                  clauses)))))

    (define (one-value-code form expression clauses)
      (match-code form
                  (list expression)
                  (map (lambda (it) (if (pair? it) (cons (list (car it)) (cdr it)) it)) clauses)))

    (define (first-operand form) (if (pair? (cdr form)) (cadr form) (bad-syntax form)))

    (define (first-list form) (if (list? (first-operand form)) (cadr form) (bad-syntax form)))

    ;; A variable for each pattern of the first clause.
    (define (holders-for form clauses)
      (unless (and (pair? clauses) (pair? (car clauses)) (list? (caar clauses))) (bad-syntax form))
      (map (lambda (_) (new-name)) (caar clauses)))

    ;; (match value (pattern body ...) ...): Runs the body of the first clause whose pattern
    ;; matches.
    (define-syntax match (rewriter (form) (one-value-code form (first-operand form) (cddr form))))

    ;; (match* (value ...) ((pattern ...) body ...) ...): Like `match`, for several values at once.
    (define-syntax match* (rewriter (form) (match-code form (first-list form) (cddr form))))

    ;; (match-lambda clause ...): A procedure that matches its one argument.
    (define-syntax match-lambda
      (rewriter (form) (code (lambda (value) ,(one-value-code form (code value) (cdr form))))))

    ;; (match-lambda* clause ...): A procedure that matches the list of its arguments.
    (define-syntax match-lambda*
      (rewriter (form) (code (lambda all ,(one-value-code form (code all) (cdr form))))))

    ;; (match-lambda** clause ...): A procedure that matches its arguments as `match*` does.
    (define-syntax match-lambda**
      (rewriter (form)
        (let ((holders (holders-for form (cdr form))))
          (code (lambda ,holders ,(match-code form holders (cdr form)))))))

    ;; (match/values expression clause ...): Like `match*`, for the values of one expression.
    (define-syntax match/values
      (syntax-rules ()
        ((_ expression clause ...)
         (call-with-values (lambda () expression) (match-lambda** clause ...)))))

    (define (bindings-in form bindings)
      (unless (and (list? bindings)
                   (not (memq #f (map (lambda (it) (and (list? it) (= (length it) 2))) bindings))))
        (bad-syntax form "expected ([pattern value] ...)" bindings))
      bindings)

    ;; (match-let ((pattern value) ...) body ...): Like `let`, with patterns in place of variables.
    (define-syntax match-let
      (rewriter (form)
        (let ((bindings (bindings-in form (first-operand form))))
          (match-code form (map cadr bindings) (list (cons (map car bindings) (cddr form)))))))

    ;; (match-let* ((pattern value) ...) body ...): Like `let*`, with patterns in place of
    ;; variables.
    (define-syntax match-let*
      (rewriter (form)
        (fold-right (lambda (binding body)
                      (one-value-code form (cadr binding) (list (list (car binding) body))))
                    (code (let () ,@(cddr form)))
                    (bindings-in form (first-operand form)))))

    ;; (match-let-values (((pattern ...) expression) ...) body ...): Like `let-values`, with
    ;; patterns.
    (define-syntax match-let-values
      (syntax-rules ()
        ((_ (((pattern ...) expression) ...) body ...)
         (match-let (((list pattern ...) (call-with-values (lambda () expression) list)) ...)
           body ...))))

    ;; (match-let*-values (((pattern ...) expression) ...) body ...): Like `let*-values`, with
    ;; patterns.
    (define-syntax match-let*-values
      (syntax-rules ()
        ((_ (((pattern ...) expression) ...) body ...)
         (match-let* (((list pattern ...) (call-with-values (lambda () expression) list)) ...)
           body ...))))

    ;; (match-define pattern value): Defines the variables of the pattern.
    (define-syntax match-define
      (rewriter (form)
        (unless (= (length form) 3) (bad-syntax form))
        (let ((names (pattern-variables (parse-pattern (cadr form)) '())))
          (code (begin
                  (define found
                    ,(one-value-code form (caddr form) (code ((,(cadr form) ,(packed names))))))
                  ,@(map (lambda (binding) (code (define ,@binding)))
                         (unpacked names (code found))))))))

    ;; (match-define-values (pattern ...) expression): Like `define-values`, with patterns.
    (define-syntax match-define-values
      (syntax-rules ()
        ((_ (pattern ...) expression)
         (match-define (list pattern ...) (call-with-values (lambda () expression) list)))))

    (define (parameters-of header)
      (if (pair? header)
          (append (parameters-of (car header))
                  (let next ((formals (cdr header)))
                    (cond ((null? formals) '())
                          ((symbol? formals) (list formals))
                          ((keyword? (car formals)) (next (cdr formals)))
                          (else (cons (if (pair? (car formals)) (caar formals) (car formals))
                                      (next (cdr formals)))))))
          '()))

    ;; (define/match (name parameter ...) clause ...): Defines a procedure that matches its
    ;; parameters as `match*` does.
    (define-syntax define/match
      (rewriter (form)
        (let ((header (first-operand form)))
          (unless (pair? header) (bad-syntax form))
          (code (%racket:define ,header
                  ,(match-code (cons (car header) (cdr form)) (parameters-of header)
                               (cddr form)))))))))
