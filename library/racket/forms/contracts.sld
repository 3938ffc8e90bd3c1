;;; Contracts on procedures, and the forms that attach a contract to a name.
(define-library (racket forms contracts)
  (export -> ->* any predicate/c recursive-contract define/contract contract-out provide/contract)
  (import (%system) (racket forms macro-tools) (racket keywords) (racket runtime contracts)
          (only (racket data functions) procedure-arity-includes?)
          (only (racket runtime format) format))
  (begin
    ;; any: As the result of `->`, accepts any number of values.
    (define-syntax any
      (lambda (form) (bad-syntax form "use of 'any' outside the range of an arrow contract" form)))

    (define (argument-place index)
      (format "the ~a~a argument" index (case index ((1) "st") ((2) "nd") ((3) "rd") (else "th"))))

    ;; `named` pairs keywords with contracts. `rest` is a list of the contract for the list of
    ;; further arguments, or is empty. `results` is #f for `any`.
    (define (procedure-contract name required optional named rest results)
      (define (wrap procedure blame)
        (define (incoming contract place)
          (projection contract (blame-swapped (blame-within blame place))))
        (define checks
          (let next ((contracts (append required optional)) (index 1))
            (if (null? contracts)
                '()
                (cons (incoming (car contracts) (argument-place index))
                      (next (cdr contracts) (+ index 1))))))
        (define result-checks
          (map (lambda (it) (projection it (blame-within blame "the range"))) (or results '())))
        (define (checked-arguments all)
          (let next ((checks checks) (arguments all))
            (cond ((and (pair? checks) (pair? arguments))
                   (let ((first ((car checks) (car arguments))))
                     (cons first (next (cdr checks) (cdr arguments)))))
                  ((pair? rest) ((incoming (car rest) "the rest argument") arguments))
                  ;; A count that the procedure refuses is left for it to report.
                  ((or (null? arguments) (not (procedure-arity-includes? procedure (length all))))
                   arguments)
                  (else (fail-blame (blame-swapped blame) "fewer arguments" all)))))
        (define (checked-result result)
          (cond ((not results) result)
                ((and (null? (cdr results)) (not (%values? result))) ((car result-checks) result))
                ((= (length results) (length (%values->list result)))
                 (apply values
                        (map (lambda (check it) (check it)) result-checks (%values->list result))))
                (else (fail-blame blame (format "~a values" (length results))
                                  (%values->list result)))))
        (define (checked-value keyword value)
          (let ((entry (assq keyword named)))
            (if entry ((incoming (cdr entry) (format "the ~a argument" keyword)) value) value)))
        (if (null? named)
            (lambda arguments (checked-result (apply procedure (checked-arguments arguments))))
            (make-keyword-procedure
             (lambda (keywords values . arguments)
               (checked-result (keyword-apply procedure keywords (map checked-value keywords values)
                                              (checked-arguments arguments)))))))
      (make-contract (append name (list (cond ((not results) 'any)
                                              ((= (length results) 1) (contract-name (car results)))
                                              (else (cons 'values (map contract-name results))))))
                     (lambda (value)
                       (and (procedure? value)
                            (or (pair? named) (procedure-arity-includes? value (length required)))))
                     wrap))

    (define (domain-names positional named)
      (append (map contract-name positional)
              (apply append (map (lambda (it) (list (car it) (contract-name (cdr it)))) named))))

    (define (arrow required named rest results)
      (procedure-contract (cons '-> (domain-names required named)) required '() named rest results))

    (define (arrow* required named optional optional-named rest results)
      (procedure-contract (list '->* (domain-names required named)
                                (domain-names optional optional-named))
                          required optional (append named optional-named) rest results))

    ;; The code for a list of the contracts by position, and for one of those by keyword.
    (define (domain-code form domain)
      (let next ((rest domain) (positional '()) (named '()))
        (cond ((null? rest) (code ((list ,@(reverse positional)) (list ,@(reverse named)))))
              ((not (pair? rest)) (bad-syntax form))
              ((not (keyword? (car rest))) (next (cdr rest) (cons (car rest) positional) named))
              ((null? (cdr rest)) (bad-syntax form))
              (else (next (cddr rest) positional
                          (cons (code (cons ',(car rest) ,(cadr rest))) named))))))

    (define (range-code range)
      (cond ((spelled? range 'any) #f)
            ((form-of? range 'values) (code (list ,@(cdr range))))
            (else (code (list ,range)))))

    ;; (-> argument ... result): The contract for a procedure. A last argument may have `...` after
    ;; it.
    (define-syntax ->
      (rewriter (form)
        (when (null? (cdr form)) (bad-syntax form))
        (let* ((backwards (reverse (cdr form)))
               (repeats? (and (> (length backwards) 2) (spelled? (cadr backwards) '...))))
          (code (arrow ,@(domain-code form (reverse (list-tail backwards (if repeats? 3 1))))
                       ,(if repeats? (code (list (listof ,(caddr backwards)))) (code '()))
                       ,(range-code (car backwards)))))))

    ;; (->* (argument ...) (optional ...) [#:rest list] result): The contract for a procedure with
    ;; optional arguments.
    (define-syntax ->*
      (rewriter (form)
        (when (< (length form) 3) (bad-syntax form))
        (let* ((has-optional? (and (pair? (cdddr form)) (list? (caddr form))))
               (after (if has-optional? (cdddr form) (cddr form)))
               (has-rest? (and (= (length after) 3) (eq? (car after) (string->keyword "rest")))))
          (unless (or has-rest? (= (length after) 1)) (outside-subset "this shape of `->*`"))
          (code (arrow* ,@(domain-code form (cadr form))
                        ,@(domain-code form (if has-optional? (caddr form) '()))
                        (list ,@(if has-rest? (list (cadr after)) '()))
                        ,(range-code (car (reverse after))))))))

    ;; predicate/c: The contract for a procedure from any value to a boolean.
    (define predicate/c (-> any/c boolean?))

    (define (delayed-contract name find)
      (make-contract name
                     (lambda (value) ((flat-contract (find)) value))
                     (lambda (value blame) ((projection (find) blame) value))))

    ;; (recursive-contract contract): The contract, which is not evaluated until it is needed.
    (define-syntax recursive-contract
      (syntax-rules ()
        ((_ contract kind ...)
         (delayed-contract '(recursive-contract contract) (lambda () contract)))))

    ;; (define/contract header contract body ...): Like `define`, but the contract is checked where
    ;; other code uses the name.
    (define-syntax define/contract
      (rewriter (form)
        (when (< (length form) 4) (bad-syntax form))
        (let ((name (let inner ((header (cadr form)))
                      (if (pair? header) (inner (car header)) header))))
          (code (define ,name
                  (guarded ',name ,(caddr form)
                           (let () (%racket:define ,(cadr form) ,@(cdddr form)) ,name)))))))

    (define (export-code form clause)
      (define (checked inside outside contract)
        (let ((holder (new-name)))
          (code (begin (define ,holder (guarded ',outside ,contract ,inside))
                       (%racket:provide (rename-out (,holder ,outside)))))))
      (cond ((not (and (list? clause) (>= (length clause) 2))) (bad-syntax form))
            ((= (length clause) 2) (checked (car clause) (car clause) (cadr clause)))
            ((and (form-of? clause 'rename) (= (length clause) 4)) (apply checked (cdr clause)))
            ((form-of? clause 'struct) (outside-subset "`struct` in `contract-out`"))
            (else (bad-syntax form))))

    ;; (contract-out (name contract) ...): In `provide`, exports the names with contracts.
    (define-syntax contract-out
      (rewriter (form) (code (begin ,@(map (lambda (it) (export-code form it)) (cdr form))))))

    ;; (provide/contract (name contract) ...): Short for `(provide (contract-out ...))`.
    (define-syntax provide/contract
      (syntax-rules ()
        ((_ clause ...) (%racket:provide (contract-out clause ...)))))))
