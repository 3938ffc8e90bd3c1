;;; The argument checks that Racket's procedures share.
(define-library (racket data checks)
  (export check-count check-list check-procedure check-range check-string check-vector fail)
  (import (%system))
  (begin
    ;; (fail who problem irritant ...): Raises an error that names the procedure `who`.
    (define (fail who problem . irritants)
      (apply error (string-append (symbol->string who) ": " problem) irritants))

    (define-syntax define-check
      (syntax-rules ()
        ((_ name test? expected)
         (define (name who object) (unless (test? object) (%wrong-type who expected object))))))

    ;; (check-count who object): Fails unless the object is a non-negative exact integer.
    (define-check check-count %count? "a non-negative exact integer")

    ;; (check-list who object): Fails unless the object is a list.
    (define-check check-list list? "a list")

    ;; (check-procedure who object): Fails unless the object is a procedure.
    (define-check check-procedure procedure? "a procedure")

    ;; (check-string who object): Fails unless the object is a string.
    (define-check check-string string? "a string")

    ;; (check-vector who object): Fails unless the object is a vector.
    (define-check check-vector vector? "a vector")

    ;; (check-range who start end size): Fails unless the indices are in order, and within `size`.
    (define (check-range who start end size)
      (unless (and (exact-integer? start) (exact-integer? end) (<= 0 start end size))
        (fail who "expected 0 <= start <= end <= length, got" start end size)))))
