;;; Racket's procedures on procedures and booleans, with racket/function and racket/bool.
(define-library (racket data functions)
  (export apply boolean=? boolean? call/cc
          call-with-current-continuation call-with-values compose compose1 conjoin const
          disjoin dynamic-wind false false? identity negate not object-name
          procedure? symbol=? true values void void? xor)
  (import (%system)
          (only (private string-ports) call-with-output-string)
          (only (racket data base-lists) andmap ormap)
          (racket data checks)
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

    ;; A procedure is written as `#<procedure NAME>`, or as `#<procedure>` if it has no name.
    (define (procedure-name procedure)
      (let ((text (call-with-output-string (lambda (out) (write procedure out))))
            (start (string-length "#<procedure ")))
        (and (> (string-length text) start)
             (string->symbol (substring text start (- (string-length text) 1))))))

    ;; (object-name object): The name of a procedure or of a struct's type, the source of a regexp,
    ;; or `#f`.
    (define (object-name object)
      (cond ((procedure? object) (procedure-name object))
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
      (named-lambda (disjoined . arguments) (ormap (lambda (test?) (apply test? arguments)) tests)))))
