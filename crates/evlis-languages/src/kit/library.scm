;;; What the course languages' libraries share.

(define (%wrap-32-slowly n) (- (modulo (+ n 2147483648) 4294967296) 2147483648))

(define-syntax %wrap-32
  (syntax-rules ()
    ((_ expression)
     (let ((n expression))
       (if (<= -2147483648 n 2147483647) n (%wrap-32-slowly n))))))

;; These check numeric operands, so that an error names the course's built-in, and not the Scheme
;; procedure that does its work.
(define-syntax %require-each
  (syntax-rules ()
    ((_ who test? expected value ...)
     (unless (and (%fixnum? value) ...) (%require-slowly 'who test? expected value ...)))))

(define (%require-slowly who test? expected . values)
  (for-each (lambda (value) (unless (test? value) (%wrong-type who expected value))) values))

(define-syntax %require-numbers
  (syntax-rules () ((_ who value ...) (%require-each who number? "a number" value ...))))

(define-syntax %require-divisible
  (syntax-rules ()
    ((_ who prefix a b)
     (begin (%require-each who integer? "an integer" a b)
            (when (zero? b) (%fail prefix (symbol->string 'who) ": division by zero"))))))
