;;; What the interpreters share: frames, calls and integers.

(define (for-each-form act)
  (let ((form (read)))
    (unless (eof-object? form)
      (act form)
      (for-each-form act))))

(define (show value) (write value) (newline))

(define (in-order act items)
  (if (null? items)
      '()
      (let ((first (act (car items)))) (cons first (in-order act (cdr items))))))

(define (map-operands act operands)
  (if (bug? 'right-to-left) (reverse (in-order act (reverse operands))) (in-order act operands)))

;; An environment is a list of frames, and a frame is a list that holds one association list.
(define (extend environment names values)
  (cons (list (pair-up names values)) environment))

(define (pair-up names values)
  (cond ((symbol? names) (list (cons names (if (bug? 'short-rest) (cdr values) values))))
        ((null? names) (if (or (null? values) (bug? 'extra-arguments)) '() (error "too many")))
        (else (cons (cons (car names) (car values)) (pair-up (cdr names) (cdr values))))))

(define (binding name environment)
  (cond ((null? environment) (if (bug? 'unbound-is-zero) (cons name 0) (error "unbound" name)))
        ((assq name (caar environment)))
        (else (binding name (cdr environment)))))

(define (define! name value environment)
  (set-car! (car environment) (cons (cons name value) (caar environment))))

(define (copy-of environment)
  (define (copy binding) (cons (car binding) (cdr binding)))
  (map (lambda (frame) (list (map copy (car frame)))) environment))

;; A procedure takes its caller's environment and a list of arguments.
(define (closure names environment run)
  (let ((environment (if (bug? 'copied-environment) (copy-of environment) environment)))
    (lambda (caller arguments)
      (run (extend (if (bug? 'dynamic-scope) caller environment) names arguments)))))

(define (wrapping operation)
  (lambda (a b)
    (let ((exact (operation a b)))
      (if (bug? 'no-wrapping) exact (- (modulo (+ exact 2147483648) 4294967296) 2147483648)))))

(define (divide a b) (if (bug? 'floor-division) (floor-quotient a b) (quotient a b)))
