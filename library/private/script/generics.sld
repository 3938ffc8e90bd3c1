;;; The generic procedures of MIT Scheme's object system, over the built-in types and record types.
(define-library (private script generics)
  (export define-generic define-method
          <object> <boolean> <char> <symbol> <string> <pair> <null> <list> <vector> <procedure>
          <number> <complex> <real> <rational> <integer> <exact> <exact-rational> <exact-integer>
          <inexact> <inexact-real> <flonum>)
  (import (%system) (only (srfi 1) every remove))
  (begin
    ;; Of two classes that both have an object, the one with the higher rank is the more specific.
    (define-record-type %class (make-class rank has?) class? (rank class-rank) (has? class-test))

    (define (numbers rank . tests)
      (make-class rank (lambda (x) (and (number? x) (every (lambda (test) (test x)) tests)))))

    ;; <object>: The class of everything, for `define-method`.
    (define <object> (make-class 0 (lambda (object) #t)))
    ;; <boolean>: The class of booleans.
    (define <boolean> (make-class 1 boolean?))
    ;; <char>: The class of characters.
    (define <char> (make-class 1 char?))
    ;; <symbol>: The class of symbols.
    (define <symbol> (make-class 1 symbol?))
    ;; <string>: The class of strings.
    (define <string> (make-class 1 string?))
    ;; <list>: The class of pairs and the empty list.
    (define <list> (make-class 1 (lambda (object) (or (pair? object) (null? object)))))
    ;; <pair>: The class of pairs.
    (define <pair> (make-class 2 pair?))
    ;; <null>: The class of the empty list.
    (define <null> (make-class 2 null?))
    ;; <vector>: The class of vectors.
    (define <vector> (make-class 1 vector?))
    ;; <procedure>: The class of procedures.
    (define <procedure> (make-class 1 procedure?))
    ;; <number>: The class of numbers.
    (define <number> (numbers 1))
    ;; <complex>: The class of complex numbers, which all numbers are.
    (define <complex> (numbers 2))
    ;; <real>: The class of real numbers.
    (define <real> (numbers 3 real?))
    ;; <rational>: The class of rational numbers.
    (define <rational> (numbers 4 rational?))
    ;; <integer>: The class of integers.
    (define <integer> (numbers 5 integer?))
    ;; <exact>: The class of exact numbers.
    (define <exact> (numbers 6 exact?))
    ;; <exact-rational>: The class of exact rational numbers.
    (define <exact-rational> (numbers 7 exact? rational?))
    ;; <exact-integer>: The class of exact integers.
    (define <exact-integer> (numbers 8 exact-integer?))
    ;; <inexact>: The class of inexact numbers.
    (define <inexact> (numbers 6 inexact?))
    ;; <inexact-real>: The class of inexact real numbers.
    (define <inexact-real> (numbers 7 inexact? real?))
    ;; <flonum>: The same as `<inexact-real>`.
    (define <flonum> <inexact-real>)

    (define (as-class specializer)
      (cond ((class? specializer) specializer)
            ((%record-type? specializer) (make-class 1 (lambda (x) (%record? specializer x))))
            (else (%wrong-type 'define-method "a class or a record type" specializer))))

    ;; `body` takes a procedure that calls the next method, and then the arguments.
    (define-record-type method (make-method specializers classes body) #f
      (specializers method-specializers)
      (classes method-classes)
      (body method-body))

    ;; Each generic procedure has a box with its methods, the most specific first.
    (define methods-of (make-key-weak-eqv-hash-table))

    (define (make-generic name)
      (define methods (%box '()))
      (define (call candidates arguments)
        (cond ((null? candidates)
               (apply %assertion-violation name "no method applies to" arguments))
              ((applies? (car candidates) arguments)
               (apply (method-body (car candidates))
                      (lambda others (call (cdr candidates) (if (null? others) arguments others)))
                      arguments))
              (else (call (cdr candidates) arguments))))
      (define (generic . arguments) (call (%unbox methods) arguments))
      (hash-table-set! methods-of generic methods)
      generic)

    (define (applies? method arguments)
      (and (>= (length arguments) (length (method-classes method)))
           (every (lambda (class argument) ((class-test class) argument))
                  (method-classes method)
                  arguments)))

    (define (more-specific? a b)
      (let compare ((a (method-classes a)) (b (method-classes b)))
        (cond ((or (null? a) (null? b)) (pair? a))
              ((= (class-rank (car a)) (class-rank (car b))) (compare (cdr a) (cdr b)))
              (else (> (class-rank (car a)) (class-rank (car b)))))))

    (define (add-method! generic specializers body)
      (let ((methods (or (hash-table-ref/default methods-of generic #f)
                         (%wrong-type 'define-method "a generic procedure" generic))))
        (define (replaced? old) (equal? (method-specializers old) specializers))
        (%set-box! methods
                   (sort (cons (make-method specializers (map as-class specializers) body)
                               (remove replaced? (%unbox methods)))
                         more-specific?))))

    ;; (define-generic name (parameter ...)): Defines a procedure that calls the most specific of
    ;; its methods that applies to the arguments.
    (define-syntax define-generic
      (syntax-rules () ((_ name formals) (define name (make-generic 'name)))))

    ;; (define-method name ((parameter class) ...) body ...): Adds a method to a generic procedure.
    ;; A parameter with no class takes anything. The body may use `(call-next-method)`.
    (define-syntax define-method
      (%operator-macro
       (lambda (form)
         (syntax-case form ()
           ((keyword name (parameter ... . rest) first body ...)
            (with-syntax ((next (datum->syntax #'keyword 'call-next-method))
                          (((variable class) ...)
                           (map (lambda (it) (if (pair? it) it (list it #'<object>)))
                                #'(parameter ...))))
              #'(add-method! name
                             (list class ...)
                             (lambda (next variable ... . rest) first body ...))))))))))
