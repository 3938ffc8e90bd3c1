;;; A student's interpreter for cis352, with one bug. To find it:
;;;
;;;     evlis compare --lang cis352 -- evlis examples/compare/interpreter.scm

(define operators
  `((+ . ,+) (- . ,-) (* . ,*) (/ . ,/) (equal? . ,equal?)
    (add1 . ,(lambda (n) (+ n 1))) (sub1 . ,(lambda (n) (- n 1)))
    (car . ,car) (cdr . ,cdr) (cons . ,cons) (empty? . ,null?) (append . ,append)))

(define-record-type closure (make-closure parameters body env) closure?
  (parameters closure-parameters)
  (body closure-body)
  (env closure-env))

(define (extend env names values)
  (unless (= (length names) (length values)) (error "wrong number of arguments"))
  (append (map cons names values) env))

(define (binding name env)
  (or (assq name env) (error "unbound variable:" name)))

(define (interp-all forms env)
  (if (null? forms)
      '()
      (let ((first (interp (car forms) env)))
        (cons first (interp-all (cdr forms) env)))))

(define (interp form env)
  (cond ((symbol? form) (cdr (binding form env)))
        ((not (pair? form)) form)
        ((assq (car form) operators)
         => (lambda (operator) (apply (cdr operator) (interp-all (cdr form) env))))
        (else
         (case (car form)
           ((quote) (cadr form))
           ((lambda) (make-closure (cadr form) (caddr form) env))
           ((let) (let ((values (interp-all (map cadr (cadr form)) env)))
                    (interp (caddr form) (extend env (map car (cadr form)) values))))
           ((begin) (car (reverse (interp-all (cdr form) env))))
           ((if) (interp (if (interp (cadr form) env) (caddr form) (cadddr form)) env))
           ((set!) (set-cdr! (binding (cadr form) env) (interp (caddr form) env)))
           (else (let* ((values (interp-all form env)) (callee (car values)))
                   (interp (closure-body callee)
                           (extend env (closure-parameters callee) (cdr values)))))))))

(guard (problem (#t (display "Error")))
  (display (interp (read) '())))
(newline)
