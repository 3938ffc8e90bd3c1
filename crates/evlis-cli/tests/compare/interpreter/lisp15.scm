;;; lisp15, as on the slide and with nothing more.

(define (truth value) (if value 'T 'NIL))

(define (call function arguments env)
  (case (if (pair? function) (car function) function)
    ((CAR) (caar arguments))
    ((CDR) (cdar arguments))
    ((CONS) (cons (car arguments) (cadr arguments)))
    ((ATOM) (truth (not (or (pair? (car arguments))
                            (and (bug? 'nil-is-no-atom) (eq? (car arguments) 'NIL))))))
    ((EQ) (truth (eq? (car arguments) (cadr arguments))))
    ((LAMBDA)
     (let ((frame (extend '() (items (cadr function)) arguments)))
       (evaluate (caddr function)
                 (if (bug? 'oldest-binding) (append env frame) (append frame env)))))
    ((FUNARG) (call (cadr function) arguments (caddr function)))
    ((LABEL)
     (call (caddr function)
           arguments
           (if (bug? 'lost-label) env (extend env (list (cadr function)) (list (caddr function))))))
    (else (call (evaluate function env) arguments (if (bug? 'lexical-scope) '() env)))))

(define (evaluate form env)
  (cond ((symbol? form) (cdr (binding form env)))
        ((eq? (car form) 'QUOTE)
         (if (and (bug? 'quoted-closure) (pair? (cadr form)) (eq? (caadr form) 'LAMBDA))
             (list 'FUNARG (cadr form) env)
             (cadr form)))
        ((eq? (car form) 'COND)
         (when (bug? 'eager-cond)
           (for-each (lambda (it) (evaluate (cadr it) env)) (items (cdr form))))
         (clauses (cdr form) env))
        (else (call (car form) (map (lambda (it) (evaluate it env)) (items (cdr form))) env))))

(define (clauses all env)
  (if (eq? (evaluate (caar all) env) 'NIL) (clauses (cdr all) env) (evaluate (cadar all) env)))

;; The interpreter's lists end in the atom NIL, and Scheme's in the empty list.
(define (items list) (if (eq? list 'NIL) '() (cons (car list) (items (cdr list)))))

(define (from-scheme datum)
  (cond ((null? datum) 'NIL)
        ((pair? datum) (cons (from-scheme (car datum)) (from-scheme (cdr datum))))
        (else datum)))

(define (to-scheme datum)
  (if (pair? datum)
      (cons (to-scheme (car datum)) (if (eq? (cdr datum) 'NIL) '() (to-scheme (cdr datum))))
      datum))

(define (run)
  (let* ((function (from-scheme (read))) (arguments (items (from-scheme (read)))))
    (show (to-scheme (call function arguments '())))))
