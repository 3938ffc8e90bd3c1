;;; Checks of arguments, whose errors name the procedure `who` that the program called.
(define-library (private argument-checks)
  (export fail check-type check-procedure check-procedures check-list check-count check-integer
          check-string optional-argument)
  (import (%system))
  (begin
    (define (fail who problem . irritants)
      (apply error (string-append (symbol->string who) ": " problem) irritants))

    ;; Each check returns the value, so that it can wrap an operand.
    (define (check-type who valid? expected value)
      (if (valid? value) value (%wrong-type who expected value)))

    (define (check-procedure who value) (check-type who procedure? "a procedure" value))
    (define (check-list who value) (check-type who list? "a list" value))
    (define (check-string who value) (check-type who string? "a string" value))
    (define (check-integer who value) (check-type who exact-integer? "an exact integer" value))
    (define (check-count who value) (check-type who %count? "a non-negative exact integer" value))

    (define (check-procedures who . candidates)
      (for-each (lambda (value) (check-procedure who value)) candidates))

    ;; The only item of the list `rest`, or `default` if it is empty.
    (define (optional-argument who rest default)
      (cond ((null? rest) default)
            ((null? (cdr rest)) (car rest))
            (else (fail who "too many arguments:" (cdr rest)))))))
