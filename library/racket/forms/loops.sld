;;; Turning the clauses of a `for` form into loops.
;;;
;;; Each loop is a named `let` that carries the accumulators. An inner loop ends by calling the one
;;; around it, so every step is a tail call, and leaving early needs no continuation.
(define-library (racket forms loops)
  (export loop-code)
  (import (%system) (racket forms macro-tools) (racket keywords) (racket runtime sequences))
  (begin
    ;; How to walk one sequence. `setup` and `refresh` are bindings, made before the loop and at the
    ;; start of each turn. The rest are code, in terms of the variable `position`.
    (define-record-type %walk (make-walk setup position start refresh more? item next) #f
      (setup walk-setup)
      (position walk-position)
      (start walk-start)
      (refresh walk-refresh)
      (more? walk-more?)
      (item walk-item)
      (next walk-next))

    (define-syntax checked
      (syntax-rules ()
        ((_ who test? expected value)
         (let ((it value)) (%require who test? expected it) it))))

    (define (range-walk from to by)
      (let ((n (new-name)) (start (new-name)) (end (new-name))
            (step (if (number? by) by (new-name))))
        (define (bound name value)
          (code (,name ,(if (real? value) value
                            (code (checked in-range real? "a real number" ,value))))))
        (make-walk (append (list (bound start from) (bound end to))
                           (if (number? by) '() (list (bound step by))))
                   n start '()
                   (cond ((not (number? by)) (code (if (< ,step 0) (> ,n ,end) (< ,n ,end))))
                         ((< by 0) (code (> ,n ,end)))
                         (else (code (< ,n ,end))))
                   n (code (+ ,n ,step)))))

    (define (naturals-walk from)
      (let ((n (new-name)) (start (new-name)))
        (make-walk
         (code ((,start (checked in-naturals %count? "a non-negative exact integer" ,from))))
                   n start '() #t n (code (+ ,n 1)))))

    (define (indexed-walk whole-code size ref)
      (let ((index (new-name)) (whole (new-name)) (end (new-name)))
        (make-walk (code ((,whole ,whole-code) (,end (,size ,whole))))
                   index 0 '() (code (< ,index ,end)) (list ref whole index) (code (+ ,index 1)))))

    (define (cursor-walk cursor-code is-list?)
      (let ((cursor (new-name)) (start (new-name)))
        (make-walk (list (list start cursor-code))
                   cursor start (if is-list? '() (code ((,cursor (settled ,cursor)))))
                   (code (pair? ,cursor)) (code (car ,cursor)) (code (cdr ,cursor)))))

    ;; The common sequences are walked without being made.
    (define (walk-of sequence)
      (define (call-of? name least most)
        (and (pair? sequence) (list? sequence) (<= least (length (cdr sequence)) most)
             (spelled? (car sequence) (%unmark name)) (free-identifier=? (car sequence) name)))
      (cond ((%count? sequence) (range-walk 0 sequence 1))
            ((call-of? (code in-range) 1 1) (range-walk 0 (cadr sequence) 1))
            ((call-of? (code in-range) 2 2) (range-walk (cadr sequence) (caddr sequence) 1))
            ((call-of? (code in-range) 3 3) (apply range-walk (cdr sequence)))
            ((call-of? (code in-naturals) 0 0) (naturals-walk 0))
            ((call-of? (code in-naturals) 1 1) (naturals-walk (cadr sequence)))
            ((call-of? (code in-list) 1 1)
             (cursor-walk (code (checked in-list list? "a list" ,(cadr sequence))) #t))
            ((call-of? (code in-vector) 1 1)
             (indexed-walk (code (checked in-vector vector? "a vector" ,(cadr sequence)))
                           (code vector-length) (code vector-ref)))
            ((call-of? (code in-string) 1 1)
             (indexed-walk (code (checked in-string string? "a string" ,(cadr sequence)))
                           (code string-length) (code string-ref)))
            (else (cursor-walk (code (cursor-of ,sequence)) #f))))

    (define (keyword-named? object name)
      (and (keyword? object) (string=? (keyword->string object) name)))

    ;; (loop-code form nested? clauses body bindings step finish): The code for a `for` form.
    ;;
    ;; `bindings` pair the accumulators with their first values. The outermost sequences do not see
    ;; those variables. `finish` is the code for the result.
    ;; `step` takes the code for the body's value, and a procedure from the accumulators' new values
    ;; to the code that goes on. `nested?` is true for the `for*` forms.
    (define (loop-code form nested? clauses body bindings step finish)
      (define accumulators (map car bindings))
      (define finished (new-name))
      (define (stop values) (cons finished values))
      ;; The variables for the `#:final` tests so far. Once one is true, the body runs once more.
      (define finals '())
      (define (unless-final tests go-on)
        (lambda (values) (code (if (or ,@tests) ,(stop values) ,(go-on values)))))

      (define (guard-code keyword test rest-code go-on)
        (cond ((keyword-named? keyword "when")
               (code (if ,test ,(rest-code go-on) ,(go-on accumulators))))
              ((keyword-named? keyword "unless")
               (code (if ,test ,(go-on accumulators) ,(rest-code go-on))))
              ((keyword-named? keyword "break")
               (code (if ,test ,(stop accumulators) ,(rest-code go-on))))
              ((keyword-named? keyword "do") (code (let () ,@test ,(rest-code go-on))))
              ((keyword-named? keyword "final")
               (let ((final? (new-name)))
                 (set! finals (cons final? finals))
                 (code (let ((,final? ,test)) ,(rest-code (unless-final (list final?) go-on))))))
              (else (bad-syntax form "unknown keyword" clauses))))

      (define (body-code body go-on)
        (let split ((rest body) (before '()))
          (cond ((null? body) (bad-syntax form "missing body expression" form))
                ((null? rest) (step (code (let () ,@body)) go-on))
                ((and (keyword? (car rest)) (pair? (cdr rest)))
                 (code (let () ,@(reverse before)
                         ,(guard-code (car rest) (cadr rest)
                                      (lambda (go-on) (body-code (cddr rest) go-on))
                                      go-on))))
                (else (split (cdr rest) (cons (car rest) before))))))

      (define (parallel-code group rest go-on bindings)
        (let ((walks (map (lambda (clause) (walk-of (cadr clause))) group)) (loop (new-name)))
          (define (next values) (code (,loop ,@values ,@(map walk-next walks))))
          (code (let* ,(apply append (map walk-setup walks))
                  (let ,loop (,@bindings
                              ,@(map (lambda (it) (list (walk-position it) (walk-start it))) walks))
                    (let ,(apply append (map walk-refresh walks))
                      (if (and ,@(map walk-more? walks))
                          ,(fold-right
                            (lambda (clause walk inside)
                              (if (symbol? (car clause))
                                  (code (let ((,(car clause) ,(walk-item walk))) ,inside))
                                  (code (let-values ((,(car clause) ,(walk-item walk))) ,inside))))
                            (clauses-code rest next)
                            group
                            walks)
                          ,(go-on accumulators))))))))

      (define (clauses-code clauses go-on)
        (cond ((null? clauses)
               (body-code body (if (null? finals) go-on (unless-final finals go-on))))
              ((and (keyword? (car clauses)) (pair? (cdr clauses)))
               (guard-code (car clauses) (cadr clauses)
                           (lambda (go-on) (clauses-code (cddr clauses) go-on))
                           go-on))
              (else (sequences-code clauses go-on (map list accumulators accumulators)))))

      (define (sequences-code clauses go-on bindings)
        (let gather ((rest clauses) (group '()))
          (cond ((and (pair? group) (or nested? (null? rest) (keyword? (car rest))))
                 (parallel-code (reverse group) rest go-on bindings))
                ((and (list? (car rest)) (= (length (car rest)) 2))
                 (gather (cdr rest) (cons (car rest) group)))
                (else (bad-syntax form "expected [name sequence]" (car rest))))))

      (unless (list? clauses) (bad-syntax form "expected a list of clauses" clauses))
      (code (let ((,finished (lambda ,accumulators ,finish)))
              ,(if (and (pair? clauses) (not (keyword? (car clauses))))
                   (sequences-code clauses stop bindings)
                   (code (let ,bindings ,(clauses-code clauses stop)))))))))
