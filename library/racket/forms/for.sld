;;; `for` and its family.
(define-library (racket forms for)
  (export for for* for/list for*/list for/vector for*/vector for/hash for*/hash for/hasheq
          for*/hasheq for/hasheqv for*/hasheqv for/and for*/and for/or for*/or for/sum for*/sum
          for/product for*/product for/first for*/first for/last for*/last for/fold for*/fold
          for/foldr for*/foldr for/lists for*/lists for/set for*/set for/mutable-set
          for*/mutable-set for/stream for*/stream)
  (import (%system) (racket forms macro-tools) (racket forms loops) (racket keywords)
          (only (racket data hashes) hash hash-set hasheq hasheqv)
          (only (racket data sets) list->mutable-set list->set)
          (only (racket runtime streams) empty-stream stream-cons stream-lazy))
  (begin
    ;; `make-code` takes the form, and a procedure of the rest of the arguments of `loop-code`.
    (define (for-transformer nested? make-code)
      (rewriter (form)
        (when (< (length form) 3) (bad-syntax form))
        (make-code form
                   (lambda (operands bindings step finish)
                     (when (null? operands) (bad-syntax form))
                     (loop-code form nested? (car operands) (cdr operands)
                                bindings step finish)))))

    (define-syntax define-for
      (syntax-rules ()
        ((_ parallel nested make-code)
         (begin
           (define-syntax parallel (for-transformer #f make-code))
           (define-syntax nested (for-transformer #t make-code))))))

    ;; For a form with one accumulator, which its code calls `so-far`. `update` gives its new value.
    (define (accumulating initial update finish)
      (lambda (form loop)
        (loop (cdr form) (code ((so-far ,(initial))))
              (lambda (value go-on)
                (code (let ((so-far ,(update value))) ,(go-on (code (so-far))))))
              (finish))))

    (define-syntax accumulator
      (syntax-rules ()
        ((_ initial (value) update finish)
         (accumulating (lambda () (code initial))
                       (lambda (value) (code update))
                       (lambda () (code finish))))))

    ;; (for (clause ...) body ...): Runs the body for each item of the clauses' sequences.
    ;; (for* operand ...): Like `for`, with nested clauses.
    (define-for for for*
      (lambda (form loop)
        (loop (cdr form) '()
              (lambda (value go-on) (code (begin ,value ,(go-on '()))))
              (code (if #f #f)))))

    ;; (for/list (clause ...) body ...): A list of the body's values.
    ;; (for*/list operand ...): Like `for/list`, with nested clauses.
    (define-for for/list for*/list (accumulator '() (value) (cons ,value so-far) (reverse so-far)))

    ;; (for/set (clause ...) body ...): A set of the body's values.
    ;; (for*/set operand ...): Like `for/set`, with nested clauses.
    (define-for for/set for*/set (accumulator '() (value) (cons ,value so-far) (list->set so-far)))

    ;; (for/mutable-set (clause ...) body ...): A mutable set of the body's values.
    ;; (for*/mutable-set operand ...): Like `for/mutable-set`, with nested clauses.
    (define-for for/mutable-set for*/mutable-set
      (accumulator '() (value) (cons ,value so-far) (list->mutable-set so-far)))

    ;; (for/sum (clause ...) body ...): The sum of the body's values.
    ;; (for*/sum operand ...): Like `for/sum`, with nested clauses.
    (define-for for/sum for*/sum (accumulator 0 (value) (+ so-far ,value) so-far))

    ;; (for/product (clause ...) body ...): The product of the body's values.
    ;; (for*/product operand ...): Like `for/product`, with nested clauses.
    (define-for for/product for*/product (accumulator 1 (value) (* so-far ,value) so-far))

    ;; (for/last (clause ...) body ...): The body's last value, or `#f`.
    ;; (for*/last operand ...): Like `for/last`, with nested clauses.
    (define-for for/last for*/last (accumulator #f (value) ,value so-far))

    (define-syntax with-entry
      (syntax-rules ()
        ((_ table entry) (let-values (((key value) entry)) (hash-set table key value)))))

    ;; (for/hash (clause ...) body ...): A hash of the keys and values that the body gives.
    ;; (for*/hash operand ...): Like `for/hash`, with nested clauses.
    (define-for for/hash for*/hash (accumulator (hash) (value) (with-entry so-far ,value) so-far))

    ;; (for/hasheq (clause ...) body ...): Like `for/hash`, with keys compared by `eq?`.
    ;; (for*/hasheq operand ...): Like `for/hasheq`, with nested clauses.
    (define-for for/hasheq for*/hasheq
      (accumulator (hasheq) (value) (with-entry so-far ,value) so-far))

    ;; (for/hasheqv (clause ...) body ...): Like `for/hash`, with keys compared by `eqv?`.
    ;; (for*/hasheqv operand ...): Like `for/hasheqv`, with nested clauses.
    (define-for for/hasheqv for*/hasheqv
      (accumulator (hasheqv) (value) (with-entry so-far ,value) so-far))

    ;; (for/and (clause ...) body ...): `#f` as soon as the body gives it, or else its last value.
    ;; (for*/and operand ...): Like `for/and`, with nested clauses.
    (define-for for/and for*/and
      (lambda (form loop)
        (loop (cdr form) (code ((last #t)))
              (lambda (value go-on) (code (let ((last ,value)) (and last ,(go-on (code (last)))))))
              (code last))))

    ;; (for/or (clause ...) body ...): The body's first true value, or `#f`.
    ;; (for*/or operand ...): Like `for/or`, with nested clauses.
    (define-for for/or for*/or
      (lambda (form loop)
        (loop (cdr form) '() (lambda (value go-on) (code (or ,value ,(go-on '())))) #f)))

    ;; (for/first (clause ...) body ...): The body's first value, or `#f`.
    ;; (for*/first operand ...): Like `for/first`, with nested clauses.
    (define-for for/first for*/first
      (lambda (form loop) (loop (cdr form) '() (lambda (value go-on) value) #f)))

    ;; (for/stream (clause ...) body ...): A stream of the body's values, computed as they are
    ;; needed.
    ;; (for*/stream operand ...): Like `for/stream`, with nested clauses.
    (define-for for/stream for*/stream
      (lambda (form loop)
        (code (stream-lazy
               ,(loop (cdr form) '()
                      (lambda (value go-on) (code (stream-cons ,value ,(go-on '()))))
                      (code empty-stream))))))

    (define (after-keyword name items)
      (and (pair? items) (eq? (car items) (string->keyword name)) (pair? (cdr items)) (cdr items)))

    (define (sized-vector-code loop size operands)
      (let ((fill (after-keyword "fill" operands)))
        (code (let* ((size ,size) (result (make-vector size ,(if fill (car fill) 0))))
                (unless (= size 0)
                  ,(loop (if fill (cdr fill) operands) (code ((index 0)))
                         (lambda (value go-on)
                           (code (begin (vector-set! result index ,value)
                                        (when (< (+ index 1) size) ,(go-on (code ((+ index 1))))))))
                         #f))
                result))))

    ;; (for/vector [#:length size #:fill value] (clause ...) body ...): A vector of the body's
    ;; values.
    ;; (for*/vector operand ...): Like `for/vector`, with nested clauses.
    (define-for for/vector for*/vector
      (lambda (form loop)
        (let ((sized (after-keyword "length" (cdr form))))
          (if sized
              (sized-vector-code loop (car sized) (cdr sized))
              ((accumulator '() (value) (cons ,value so-far) (list->vector (reverse so-far)))
               form loop)))))

    ;; Calls `use` with the accumulators' specifications, and the expression after `#:result` or #f.
    (define (with-accumulators form use)
      (unless (list? (cadr form)) (bad-syntax form "expected a list of accumulators" (cadr form)))
      (let split ((rest (cadr form)) (specs '()))
        (cond ((null? rest) (use (reverse specs) #f))
              ((after-keyword "result" rest)
               => (lambda (result) (use (reverse specs) (car result))))
              (else (split (cdr rest) (cons (car rest) specs))))))

    (define (names-in form specs)
      (map (lambda (spec)
             (if (and (list? spec) (= (length spec) 2) (symbol? (car spec)))
                 (car spec)
                 (bad-syntax form "expected [name initial-value]" spec)))
           specs))

    (define (receiving names value body)
      (cond ((null? names) (code (begin ,value ,body)))
            ((null? (cdr names)) (code (let ((,(car names) ,value)) ,body)))
            (else (code (let-values ((,names ,value)) ,body)))))

    (define (all-of names) (if (= (length names) 1) (car names) (code (values ,@names))))

    ;; (for/fold ((name initial) ... [#:result expression]) (clause ...) body ...): Gives the names
    ;; the body's values at each turn, and returns the last.
    ;; (for*/fold operand ...): Like `for/fold`, with nested clauses.
    (define-for for/fold for*/fold
      (lambda (form loop)
        (with-accumulators form
          (lambda (specs result)
            (let ((names (names-in form specs)))
              (loop (cddr form) specs
                    (lambda (value go-on) (receiving names value (go-on names)))
                    (or result (all-of names))))))))

    ;; (for/foldr ((name initial) ...) (clause ...) body ...): Like `for/fold`, from the last item.
    ;; (for*/foldr operand ...): Like `for/foldr`, with nested clauses.
    (define-for for/foldr for*/foldr
      (lambda (form loop)
        (with-accumulators form
          (lambda (specs result)
            (let ((names (names-in form specs)))
              (receiving names
                         (loop (cddr form) '()
                               (lambda (value go-on) (receiving names (go-on '()) value))
                               (all-of (map cadr specs)))
                         (or result (all-of names))))))))

    ;; (for/lists (name ...) (clause ...) body ...): A list for each of the body's values.
    ;; (for*/lists operand ...): Like `for/lists`, with nested clauses.
    (define-for for/lists for*/lists
      (lambda (form loop)
        (with-accumulators form
          (lambda (names result)
            (let ((items (map (lambda (_) (new-name)) names)))
              (loop (cddr form) (map (lambda (name) (code (,name '()))) names)
                    (lambda (value go-on)
                      (receiving items value
                                 (go-on (map (lambda (item name) (code (cons ,item ,name)))
                                             items names))))
                    (code (let ,(map (lambda (name) (code (,name (reverse ,name)))) names)
                            ,(or result (all-of names))))))))))))
