;;; The small names and forms of MIT Scheme and SICP.

;; true: The true value, `#t`.
(define true #t)

;; false: The false value, `#f`.
(define false #f)

;; nil: The empty list.
(define nil '())

;; (1+ number): The number plus one.
(define (1+ n) (+ n 1))

;; (-1+ number): The number minus one.
(define (-1+ n) (- n 1))

;; (add1 number): The number plus one.
(define (add1 n) (+ n 1))

;; (sub1 number): The number minus one.
(define (sub1 n) (- n 1))

;; (inc number): The number plus one.
(define (inc n) (+ n 1))

;; (dec number): The number minus one.
(define (dec n) (- n 1))

;; (identity object): The object itself.
(define (identity object) object)

;; (assert condition irritant ...): Raises an "assertion failed" error with the irritants if the
;; condition is `#f`.
(define (assert holds . irritants)
  (unless holds (apply error "assertion failed" irritants)))

;; (runtime): The time since the program started, in seconds, or in whole microseconds in the SICP
;; language.
(define (runtime)
  (if (string=? (%language-name) "sicp")
      (current-jiffy)
      (/ (inexact (current-jiffy)) (jiffies-per-second))))

;; user-initial-environment: The top-level environment, for `eval`.
(define user-initial-environment (interaction-environment))

;; system-global-environment: The top-level environment, the same as `user-initial-environment`.
(define system-global-environment (interaction-environment))

;; (nearest-repl/environment): The top-level environment, the same as `(interaction-environment)`.
(define (nearest-repl/environment) (interaction-environment))

;; (environment-bound? environment symbol): Whether the symbol is defined in the environment, as a
;; variable or as syntax.
(define (environment-bound? environment name)
  (%require environment-bound? symbol? "a symbol" name)
  (let ((reference (%compile-reference name environment)))
    (or (not reference) (guard (condition (#t #f)) (reference) #t))))

;; (named-lambda (name parameter ...) body ...): Like `lambda`, but the procedure has a name to
;; print with.
(define-syntax named-lambda
  (syntax-rules ()
    ((_ (name . formals) first body ...)
     (let ((name (lambda formals first body ...))) name))))

;; (fluid-let ((variable value) ...) body ...): Gives existing variables new values while the body
;; runs, and puts the old ones back afterwards.
(define-syntax fluid-let
  (syntax-rules ()
    ((_ (binding ...) first body ...) (%fluid-let (binding ...) () first body ...))))

(define-syntax %fluid-let
  (syntax-rules ()
    ((_ ((variable value) more ...) (done ...) body ...)
     (%fluid-let (more ...) (done ... (variable other value)) body ...))
    ((_ () ((variable other value) ...) body ...)
     (let ((other value) ...)
       (define (swap!)
         (let ((kept variable)) (set! variable other) (set! other kept)) ...
         #f)
       (dynamic-wind swap! (lambda () body ...) swap!)))))

(define %default-object
  (let ()
    (define-record-type default (make-default) #f)
    (make-default)))

;; (default-object? parameter): Whether an `#!optional` parameter was left out of the call.
(define (default-object? object) (eq? object %default-object))

;; The body of a lambda with `#!optional` parameters, which are taken from the list `given`.
(define-syntax %with-optionals
  (syntax-rules ()
    ((_ given () body ...)
     (if (null? given) (let () body ...) (error "too many arguments; left over:" given)))
    ((_ given (first . others) body ...)
     (let ((first (if (pair? given) (car given) %default-object))
           (left (if (pair? given) (cdr given) given)))
       (%with-optionals left others body ...)))
    ((_ given rest body ...) (let ((rest given)) body ...))))

;; (pp object [port]): Prints the object like `write` and ends the line, breaking a long list over
;; indented lines.
;;
;; A list that does not fit is printed one item to a line. A leading symbol shares the first line.
(define (pp object . port)
  (define out (if (pair? port) (car port) (current-output-port)))
  (define (text-of object)
    (let ((text (open-output-string)))
      (write object text)
      (get-output-string text)))
  (let show ((object object) (column 0))
    (let ((text (text-of object)))
      (if (or (<= (+ column (string-length text)) 79) (> column 60) (null? object) (not (list? object)))
          (write-string text out)
          (let* ((is-form (and (symbol? (car object)) (pair? (cdr object))))
                 (opening (if is-form (string-append "(" (text-of (car object)) " ") "("))
                 (items (if is-form (cdr object) object))
                 (indent (+ column (if is-form 2 1))))
            (write-string opening out)
            (show (car items) (+ column (string-length opening)))
            (for-each (lambda (item)
                        (newline out)
                        (write-string (make-string indent #\space) out)
                        (show item indent))
                      (cdr items))
            (write-string ")" out)))))
  (newline out))

;; (#%require specification ...): Imports from Racket's collections, such as `rackunit` or
;; `sicp-pict`, or from a Racket file.
(define-syntax #%require %racket:require)
