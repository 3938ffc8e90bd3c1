;;; Racket's procedures on procedures and booleans, with racket/function and racket/bool.
(define-library (racket data functions)
  (export apply arity-at-least arity-at-least-value arity-at-least? boolean=? boolean? call/cc
          call-with-current-continuation call-with-values compose compose1 conjoin const curry
          curryr disjoin dynamic-wind false false? identity negate not object-name procedure-arity
          procedure-arity-includes? procedure? symbol=? true values void void? xor standing-for)
  (import (%system)
          (only (private string-ports) call-with-output-string)
          (only (racket data base-lists) andmap ormap)
          (racket data checks)
          (only (racket keywords) given-keywords with-any-keywords)
          (only (racket data regexp-matcher) regexp-source regexp?)
          (only (racket structs) make-structure-type structure-name structure?))
  (begin
    ;; (void object ...): The value that stands for no result.
    (define (void . ignored) (if #f #f))

    ;; (void? object): Whether the object is the result of `void`.
    (define (void? object) (eq? object (void)))

    ;; (false? object): Whether the object is `#f`.
    (define (false? object) (not object))

    ;; (xor first second): The one that is true if just one is, and otherwise `#f`.
    (define (xor a b) (if a (and (not b) a) b))

    (define originals (make-key-weak-eqv-hash-table))

    (define (original-of procedure) (hash-table-ref/default originals procedure procedure))

    ;; Gives the wrapper, which from now on has the name and the arity of the procedure.
    (define (standing-for procedure wrapper)
      (hash-table-set! originals wrapper (original-of procedure))
      wrapper)

    ;; A procedure is written as `#<procedure NAME>`, or as `#<procedure>` if it has no name.
    (define (procedure-name procedure)
      (let ((text (call-with-output-string (lambda (out) (write procedure out))))
            (start (string-length "#<procedure ")))
        (and (> (string-length text) start)
             (string->symbol (substring text start (- (string-length text) 1))))))

    ;; (object-name object): The name of a procedure or of a struct's type, the source of a regexp,
    ;; or `#f`.
    (define (object-name object)
      (cond ((procedure? object) (procedure-name (original-of object)))
            ((regexp? object) (regexp-source object))
            (else (and (structure? object) (structure-name object)))))

    ;;; Combinators

    (define (check-procedures who procedures)
      (for-each (lambda (procedure) (check-procedure who procedure)) procedures))

    (define-syntax define-composer
      (syntax-rules ()
        ((_ name pass)
         (define (name . procedures)
           (define (join outer inner)
             (define composed
               (case-lambda
                 ((argument) (pass outer (inner argument)))
                 (arguments (pass outer (apply inner arguments)))))
             composed)
           (check-procedures 'name procedures)
           (if (null? procedures) values (fold-left join (car procedures) (cdr procedures)))))))

    (define-syntax pass-all
      (syntax-rules () ((_ receiver call) (call-with-values (lambda () call) receiver))))

    (define-syntax pass-one
      (syntax-rules () ((_ receiver call) (let-values (((result) call)) (receiver result)))))

    ;; (compose procedure ...): A procedure that calls the last, and passes its results leftwards.
    (define-composer compose pass-all)

    ;; (compose1 procedure ...): Like `compose`, for procedures that each give one value.
    (define-composer compose1 pass-one)

    ;; (const value): A procedure that gives the value, whatever its arguments.
    (define (const value) (named-lambda (const . ignored) value))

    ;; (negate test?): A procedure that gives the opposite of the test.
    (define (negate test?)
      (check-procedure 'negate test?)
      (lambda arguments (not (apply test? arguments))))

    ;; (conjoin test? ...): A procedure that combines the tests with `and`.
    (define (conjoin . tests)
      (check-procedures 'conjoin tests)
      (named-lambda (conjoined . arguments)
        (andmap (lambda (test?) (apply test? arguments)) tests)))

    ;; (disjoin test? ...): A procedure that combines the tests with `or`.
    (define (disjoin . tests)
      (check-procedures 'disjoin tests)
      (named-lambda (disjoined . arguments) (ormap (lambda (test?) (apply test? arguments)) tests)))

    ;;; Arity. In a mask, bit n is set if n arguments are accepted, so it is negative if there is no
    ;;; greatest number.

    (define at-least-type (make-structure-type 'arity-at-least '(value) #f #t '()))

    ;; (arity-at-least count): The arity of a procedure that takes `count` arguments or more.
    (define (arity-at-least count)
      (check-count 'arity-at-least count)
      (%make-record at-least-type count))

    ;; (arity-at-least? object): Whether the object was made by `arity-at-least`.
    (define (arity-at-least? object) (%record? at-least-type object))

    ;; (arity-at-least-value arity): The least number of arguments.
    (define (arity-at-least-value arity) (%record-ref at-least-type arity 0 'arity-at-least-value))

    (define (mask-of who procedure)
      (check-procedure who procedure)
      (%arity-mask (original-of procedure)))

    (define (includes? mask count) (odd? (arithmetic-shift mask (- count))))

    ;; (procedure-arity procedure): How many arguments it takes: a number, an `arity-at-least`, or a
    ;; list of those.
    (define (procedure-arity procedure)
      (let ((counts (let from ((count 0) (mask (mask-of 'procedure-arity procedure)))
                      (cond ((= mask 0) '())
                            ((= mask -1) (list (arity-at-least count)))
                            (else (append (if (odd? mask) (list count) '())
                                          (from (+ count 1) (arithmetic-shift mask -1))))))))
        (if (= (length counts) 1) (car counts) counts)))

    ;; (procedure-arity-includes? procedure count): Whether it accepts that many arguments.
    (define (procedure-arity-includes? procedure count)
      (check-count 'procedure-arity-includes? count)
      (includes? (mask-of 'procedure-arity-includes? procedure) count))

    ;; The first step calls the procedure only if it can take no more, and later steps call it as
    ;; soon as it has enough.
    (define (currying who join procedure arguments)
      (let ((mask (mask-of who procedure)))
        (define (full? given) (= (arithmetic-shift mask (- -1 (length given))) 0))
        (define (awaiting given ready?)
          (named-lambda (curried . more) (step (join given more) ready?)))
        (define (enough? given) (or (includes? mask (length given)) (full? given)))
        (define (step given ready?)
          (if (ready? given) (apply procedure given) (awaiting given enough?)))
        (if (null? arguments) (awaiting '() full?) (step arguments full?))))

    (define-syntax define-currier
      (syntax-rules ()
        ((_ name join)
         (define name
           (with-any-keywords
            (named-lambda (name procedure . arguments) (currying 'name join procedure arguments))
            (lambda (keywords values procedure . arguments)
              (currying 'name join (given-keywords procedure keywords values) arguments)))))))

    ;; (curry procedure argument ...): A procedure that collects more arguments after these, and
    ;; calls the procedure once it has enough.
    (define-currier curry append)

    ;; (curryr procedure argument ...): Like `curry`, but later arguments go before earlier ones.
    (define-currier curryr (lambda (given more) (append more given)))))
