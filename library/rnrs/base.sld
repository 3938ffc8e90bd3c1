(define-library (rnrs base)
  (export
   * + - ... < <= = => > >= _ abs acos and angle append apply asin assert assertion-violation atan
   begin boolean=? boolean? caaaar caaadr caaar caadar caaddr caadr caar cadaar cadadr cadar caddar
   cadddr caddr cadr call-with-current-continuation call-with-values call/cc car case cdaaar cdaadr
   cdaar cdadar cdaddr cdadr cdar cddaar cddadr cddar cdddar cddddr cdddr cddr cdr ceiling
   char->integer char<=? char<? char=? char>=? char>? char? complex? cond cons cos define
   define-syntax denominator div div-and-mod div0 div0-and-mod0 dynamic-wind else eq? equal? eqv?
   error even? exact exact-integer-sqrt exact? exp expt finite? floor for-each gcd identifier-syntax
   if imag-part inexact inexact? infinite? integer->char integer-valued? integer? lambda lcm length
   let let* let*-values let-values letrec letrec* list list->string
   list->vector list-ref list-tail list? log magnitude make-polar make-rectangular make-string
   make-vector map max min mod mod0 nan? negative? not null? number->string number? numerator odd? or
   pair? positive? procedure? quasiquote quote rational-valued? rational? rationalize real-part
   real-valued? real? reverse round set! sin sqrt string string->list string->number string->symbol
   string-append string-copy string-for-each string-length string-ref string<=? string<? string=?
   string>=? string>? string? substring symbol->string symbol=? symbol? syntax-rules tan truncate
   unquote unquote-splicing values vector vector->list vector-fill! vector-for-each vector-length
   vector-map vector-ref vector-set! vector? zero?
   (rename %r6rs:/ /) (rename %r6rs:let-syntax let-syntax) (rename %r6rs:letrec-syntax letrec-syntax))
  (import (%system) (private conditions) (private r6rs-numbers)
          (prefix (only (%system) for-each map string-for-each vector-for-each vector-map) r7rs:))
  (begin
    ;; (error who message irritant ...): Raises an `&error` condition. `who` is a symbol or string
    ;; that names what failed, or `#f`.
    (define (error who message . irritants)
      (raise-described 'error (make-error) who message irritants))

    ;; (assertion-violation who message irritant ...): Like `error`, but raises an `&assertion`,
    ;; which blames the caller.
    (define (assertion-violation who message . irritants)
      (raise-described 'assertion-violation (make-assertion-violation) who message irritants))

    ;; (assert expression): The expression's value, which must be true.
    (define-syntax assert
      (syntax-rules ()
        ((_ test) (or test (assertion-violation #f "assertion failed:" 'test)))))

    ;; R7RS stops at the end of the shortest sequence, where R6RS wants them all to be as long.
    (define-syntax define-in-step
      (syntax-rules ()
        ((_ name lenient sequence? expected size)
         (define name
           (case-lambda
             ((procedure items) (lenient procedure items))
             ((procedure first second)
              (check-lengths 'name sequence? expected size first second)
              (lenient procedure first second))
             ((procedure first . more)
              (r7rs:for-each (lambda (other) (check-lengths 'name sequence? expected size first other))
                             more)
              (apply lenient procedure first more)))))))

    (define (check-lengths who sequence? expected size first second)
      (unless (sequence? first) (%wrong-type who expected first))
      (unless (sequence? second) (%wrong-type who expected second))
      (unless (= (size first) (size second))
        (%assertion-violation who "these differ in length:" first second)))

    ;; (map procedure list ...): The list of the procedure's results for the items of the lists,
    ;; which must be of one length.
    (define-in-step map r7rs:map list? "a list" length)

    ;; (for-each procedure list ...): Calls the procedure on the items of the lists in order. They
    ;; must be of one length.
    (define-in-step for-each r7rs:for-each list? "a list" length)

    ;; (vector-map procedure vector ...): Like `map`, for vectors.
    (define-in-step vector-map r7rs:vector-map vector? "a vector" vector-length)

    ;; (vector-for-each procedure vector ...): Like `for-each`, for vectors.
    (define-in-step vector-for-each r7rs:vector-for-each vector? "a vector" vector-length)

    ;; (string-for-each procedure string ...): Like `for-each`, for the characters of strings.
    (define-in-step string-for-each r7rs:string-for-each string? "a string" string-length)))
