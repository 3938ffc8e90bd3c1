;;; The generators of SRFI 42.
;;;
;;; A generator is a macro whose first operand is its continuation: an unfinished use of another
;;; macro. Each expands in the end to that use, with one more operand that describes a loop:
;;;
;;;   (outer (setup ...) variables continue? inner (prepare ...) guard again? steps)
;;;
;;; The `let` bindings `outer` and the commands `setup` run once. Then come the named `let` of
;;; `variables`, the test `continue?`, the bindings `inner` and the commands `prepare`. If `guard`
;;; holds the body runs, and if `again?` then holds the loop goes on with the values of `steps`.
(define-library (private comprehension-generators)
  (export : :list :string :vector :integers :range :real-range :char-range :port :dispatched
          :do :let :parallel :while :until :generator-proc
          :-dispatch-ref :-dispatch-set! make-initial-:-dispatch dispatch-union)
  (import (scheme base) (scheme read)
          (only (srfi 1) concatenate every)
          (only (srfi 13) string-concatenate)
          (only (srfi 133) vector-concatenate)
          (private argument-checks))
  (begin
    (define-syntax resume (syntax-rules () ((_ (macro operand ...) loop) (macro operand ... loop))))

    ;; (:do [(let (binding ...) command ...)] (binding ...) test [(let (binding ...) command ...)
    ;; test] (step ...)): A generator that loops like a named `let`.
    (define-syntax :do
      (syntax-rules (let)
        ((_ next variables continue? steps)
         (resume next (() () variables continue? () () #t #t steps)))
        ((_ next (let outer setup ...) variables continue? (let inner prepare ...) again? steps)
         (resume next
                 (outer (setup ...) variables continue? inner (prepare ...) #t again? steps)))))

    ;;; Combining and modifying generators

    ;; (:parallel generator ...): Steps the generators together, until one of them ends.
    (define-syntax :parallel
      (syntax-rules ()
        ((_ next generator ...)
         (merge-loops next (generator ...) () (() () () #t () () #t #t ())))))

    (define-syntax merge-loops
      (syntax-rules ()
        ((_ next () () loop) (resume next loop))
        ((_ next ((generator . arguments) . rest) () loop)
         (generator (merge-loops next rest loop) . arguments))
        ((_ next rest
            ((outer ...) (setup ...) (variable ...) continue? (inner ...) (prepare ...)
             guard again? (step ...))
            (outer-2 setup-2 variables-2 continue-2? inner-2 prepare-2 guard-2 again-2? steps-2))
         (merge-loops next rest ()
                      ((outer ... . outer-2) (setup ... . setup-2) (variable ... . variables-2)
                       (and continue? continue-2?) (inner ... . inner-2) (prepare ... . prepare-2)
                       (and guard guard-2) (and again? again-2?) (step ... . steps-2))))))

    ;; (:while generator test): Runs `generator`, and stops before the first binding that fails
    ;; `test`.
    (define-syntax :while
      (syntax-rules ()
        ((_ next (generator . arguments) test) (generator (add-tests next test #t) . arguments))))

    ;; (:until generator test): Runs `generator`, and stops after the first binding that passes
    ;; `test`.
    (define-syntax :until
      (syntax-rules ()
        ((_ next (generator . arguments) test)
         (generator (add-tests next #t (not test)) . arguments))))

    (define-syntax add-tests
      (syntax-rules ()
        ((_ next before after (part ... guard again? steps))
         (resume next (part ... (and guard before) (and again? after) steps)))))

    ;;; Typed generators

    ;; Defines a generator whose rules need not deal with an `(index name)` after the variable.
    (define-syntax define-generator
      (syntax-rules ()
        ((_ name rule ...)
         (define-syntax name
           (syntax-rules (index)
             ((_ next variable (index counter) . arguments)
              (:parallel next (name variable . arguments) (:integers counter)))
             rule ...)))))

    ;; (:integers variable [(index name)]): Generates 0, 1, 2 and so on.
    (define-generator :integers ((_ next variable) (:do next ((variable 0)) #t ((+ variable 1)))))

    ;; (:let variable [(index name)] expression): Generates just the value of `expression`.
    (define-generator :let
      ((_ next variable expression)
       (resume next (() () ((variable expression)) #t () () #t #f (variable)))))

    (define (joined who valid? expected join parts)
      (for-each (lambda (part) (check-type who valid? expected part)) parts)
      (if (null? (cdr parts)) (car parts) (join parts)))

    ;; (:list variable [(index name)] list more ...): Generates the items of the lists.
    (define-generator :list
      ((_ next variable items more ...)
       (:do next (let ())
            ((rest (joined ':list list-start? "a list" concatenate (list items more ...))))
            (not (null? rest))
            (let ((variable (car rest)))) #t ((cdr rest)))))

    ;; A loop may stop early, so its list is not walked in advance, and may be circular.
    (define (list-start? value) (or (pair? value) (null? value)))

    (define-syntax by-index
      (syntax-rules ()
        ((_ next variable size ref expression)
         (:do next (let ((items expression))) ((at 0)) (< at (size items))
              (let ((variable (ref items at)))) #t ((+ at 1))))))

    ;; (:string variable [(index name)] string more ...): Generates the characters of the strings.
    (define-generator :string
      ((_ next variable text more ...)
       (by-index next variable string-length string-ref
                 (joined ':string string? "a string" string-concatenate (list text more ...)))))

    ;; (:vector variable [(index name)] vector more ...): Generates the items of the vectors.
    (define-generator :vector
      ((_ next variable items more ...)
       (by-index next variable vector-length vector-ref
                 (joined ':vector vector? "a vector" vector-concatenate (list items more ...)))))

    (define (check-step who step) (if (zero? step) (fail who "the step is zero") step))

    ;; (:range variable [(index name)] [start] stop [step]): Generates exact integers from `start`,
    ;; up to but not including `stop`.
    (define-generator :range
      ((_ next variable stop) (:range next variable 0 stop 1))
      ((_ next variable start stop) (:range next variable start stop 1))
      ((_ next variable start stop step)
       (:do next (let ((from (check-integer ':range start))
                       (to (check-integer ':range stop))
                       (by (check-step ':range (check-integer ':range step)))))
            ((at from)) (if (> by 0) (< at to) (> at to))
            (let ((variable at))) #t ((+ at by)))))

    (define (check-real value) (check-type ':real-range real? "a real number" value))

    ;; (:real-range variable [(index name)] [start] stop [step]): Like `:range`, for real numbers.
    ;; Rounding errors do not build up.
    (define-generator :real-range
      ((_ next variable stop) (:real-range next variable 0 stop 1))
      ((_ next variable start stop) (:real-range next variable start stop 1))
      ((_ next variable start stop step)
       (:do next (let ((from (check-real start))
                       (to (check-real stop))
                       (by (check-step ':real-range (check-real step)))))
            ((count 0) (origin (if (and (exact? to) (exact? by)) from (inexact from))))
            (< count (/ (- to from) by))
            (let ((variable (+ origin (* count by))))) #t ((+ count 1) origin))))

    (define (code-point char) (char->integer (check-type ':char-range char? "a character" char)))

    ;; The surrogates are not characters.
    (define (next-code-point code) (if (= code #xD7FF) #xE000 (+ code 1)))

    ;; (:char-range variable [(index name)] first last): Generates the characters from `first` to
    ;; `last`, with both included.
    (define-generator :char-range
      ((_ next variable first last)
       (:do next (let ((from (code-point first)) (to (code-point last)))) ((code from)) (<= code to)
            (let ((variable (integer->char code)))) #t ((next-code-point code)))))

    ;; (:port variable [(index name)] port [reader]): Generates what `reader`, by default `read`,
    ;; reads from `port`, until its end.
    (define-generator :port
      ((_ next variable port) (:port next variable port read))
      ((_ next variable port reader)
       (resume next (((source (check-type ':port input-port? "an input port" port))
                      (read-one (check-procedure ':port reader)))
                     () () #t ((variable (read-one source))) ()
                     (not (eof-object? variable)) #t ()))))

    ;;; Dispatching

    (define end-marker (list 'end))

    (define (dispatch dispatcher arguments)
      (let ((generate ((check-procedure ':dispatched dispatcher) arguments)))
        (if (procedure? generate)
            generate
            (error "no generator of the dispatcher accepts the arguments"
                   (dispatcher '())
                   arguments))))

    ;; (:dispatched variable [(index name)] dispatcher argument more ...): Generates the values of
    ;; the generator procedure that `dispatcher` returns for the list of the arguments.
    (define-generator :dispatched
      ((_ next variable dispatcher argument more ...)
       (resume next (((generate (dispatch dispatcher (list argument more ...))))
                     () () #t ((variable (generate end-marker))) ()
                     (not (eq? variable end-marker)) #t ()))))

    ;; (: variable [(index name)] argument more ...): Acts as `:list`, `:string`, `:vector`,
    ;; `:range`, `:real-range`, `:char-range` or `:port`, by the types of the arguments.
    (define-generator :
      ((_ next variable argument more ...)
       (:dispatched next variable (:-dispatch-ref) argument more ...)))

    ;; (:generator-proc (generator argument ...)): A procedure that returns the generator's next
    ;; value at each call, or its own argument once there are no more.
    (define-syntax :generator-proc
      (syntax-rules ()
        ((_ (generator . arguments)) (generator (loop->procedure value) value . arguments))))

    (define-syntax loop->procedure
      (syntax-rules ()
        ((_ value (outer (setup ...) ((variable start) ...) continue? inner (prepare ...)
                   guard again? (step ...)))
         (let outer
           setup ...
           (let ((running? #t) (variable start) ...)
             (lambda (end)
               (cond ((and running? continue?)
                      (let inner
                        prepare ...
                        (cond (guard (let ((result value))
                                       (if again?
                                           (set-together! (variable step) ...)
                                           (set! running? #f))
                                       result))
                              (else (set! running? #f) end))))
                     (else (set! running? #f) end))))))))

    ;; Evaluates every expression before it assigns any variable.
    (define-syntax set-together!
      (syntax-rules ()
        ((_) #f)
        ((_ (variable expression) . rest)
         (let ((value expression)) (set-together! . rest) (set! variable value)))))

    (define (initial-dispatch arguments)
      (define (all? test?) (every test? arguments))
      (define count (length arguments))
      (define (start) (if (= count 1) 0 (car arguments)))
      (define (stop) (if (= count 1) (car arguments) (cadr arguments)))
      (define (step) (if (= count 3) (list-ref arguments 2) 1))
      (cond ((= count 0) 'SRFI-42)
            ((and (<= count 3) (all? exact-integer?))
             (:generator-proc (:range (start) (stop) (step))))
            ((all? list?) (:generator-proc (:list (concatenate arguments))))
            ((all? string?) (:generator-proc (:string (string-concatenate arguments))))
            ((all? vector?) (:generator-proc (:vector (vector-concatenate arguments))))
            ((and (<= count 3) (all? real?)) (:generator-proc (:real-range (start) (stop) (step))))
            ((and (= count 2) (all? char?)) (:generator-proc (:char-range (start) (stop))))
            ((not (input-port? (car arguments))) #f)
            ((= count 1) (:generator-proc (:port (car arguments))))
            ((and (= count 2) (procedure? (cadr arguments)))
             (:generator-proc (:port (car arguments) (cadr arguments))))
            (else #f)))

    (define current-dispatch initial-dispatch)

    ;; (:-dispatch-ref): The dispatcher that `:` uses.
    (define (:-dispatch-ref) current-dispatch)

    ;; (:-dispatch-set! dispatcher): Makes `:` use `dispatcher`.
    (define (:-dispatch-set! dispatcher)
      (set! current-dispatch (check-procedure ':-dispatch-set! dispatcher)))

    ;; (make-initial-:-dispatch): The dispatcher that `:` uses at first.
    (define (make-initial-:-dispatch) initial-dispatch)

    ;; (dispatch-union a b): A dispatcher for the arguments that just one of `a` and `b` accepts.
    (define (dispatch-union a b)
      (define (as-list name) (if (list? name) name (list name)))
      (check-procedures 'dispatch-union a b)
      (lambda (arguments)
        (let ((from-a (a arguments)) (from-b (b arguments)))
          (cond ((null? arguments) (append (as-list from-a) (as-list from-b)))
                ((and from-a from-b) (fail 'dispatch-union "both dispatchers accept" arguments))
                (else (or from-a from-b))))))))
