;;; `syntax-case` and its templates. Each pattern or template is compiled, while it is expanded,
;;; to a procedure that goes into the expansion as a constant.

(define (%spelled? form name) (and (symbol? form) (eq? (%unmark form) name)))

(define (%before-ellipsis? form)
  (and (pair? form) (pair? (cdr form)) (%spelled? (cadr form) '...)))

(define (%count-pairs form) (if (pair? form) (+ 1 (%count-pairs (cdr form))) 0))

;; Returns the pattern's variables and a matcher. Each variable is paired with a list whose length
;; is its ellipsis depth. The matcher takes a form, and returns what the variables match, in the
;; same order, or #f.
(define (%compile-pattern whole literals scope)
  (define variables '())
  (define (compile pattern depth)
    (cond ((memq pattern literals)
           (lambda (form found)
             (and (symbol? form) (free-identifier=? form (%rename-in pattern scope)) found)))
          ((%spelled? pattern '_) (lambda (form found) found))
          ((%spelled? pattern '...) (syntax-violation 'syntax-case "misplaced ellipsis" whole))
          ((assq pattern variables) (syntax-violation 'syntax-case "repeated variable" whole))
          ((symbol? pattern)
           (set! variables (cons (list pattern depth) variables))
           cons)
          ((and (%before-ellipsis? pattern) (not (memq (cadr pattern) literals)))
           (repetition (car pattern) (cddr pattern) depth))
          ((pair? pattern)
           (let* ((head (compile (car pattern) depth)) (tail (compile (cdr pattern) depth)))
             (lambda (form found)
               (let ((found (and (pair? form) (head (car form) found))))
                 (and found (tail (cdr form) found))))))
          ((vector? pattern)
           (let ((items (compile (vector->list pattern) depth)))
             (lambda (form found) (and (vector? form) (items (vector->list form) found)))))
          (else (lambda (form found) (and (equal? form pattern) found)))))
  (define (repetition pattern after depth)
    (let* ((before (length variables))
           (each (compile pattern (cons 0 depth)))
           (none (make-list (- (length variables) before) '()))
           (tail (compile after depth)))
      (lambda (form found)
        (let loop ((form form) (left (- (%count-pairs form) (%count-pairs after))) (columns none))
          (if (> left 0)
              (let ((row (each (car form) '())))
                (and row (loop (cdr form) (- left 1) (map cons row columns))))
              (tail form (append (map reverse columns) found)))))))
  (let ((matcher (compile whole '())))
    (values variables (lambda (form) (matcher form '())))))

(define-syntax %syntax-clause
  (syntax-rules ()
    ((_ input matcher ((variable depth) ...) (holder ...) fender output otherwise)
     (let ((found (matcher input)) (next (lambda () otherwise)))
       (if found
           (apply (lambda (holder ...)
                    (let-syntax ((variable (%pattern-variable holder depth)) ...)
                      (if fender output (next))))
                  found)
           (next))))))

(define (%expand-syntax-case form)
  (define input (gensym))
  (define (add-clause clause otherwise)
    (unless (and (list? clause) (<= 2 (length clause) 3))
      (syntax-violation #f "expected (pattern [fender] output)" form clause))
    (let-values (((variables matcher)
                  (%compile-pattern (car clause) (caddr form) (%template-scope))))
      `(,(%rename '%syntax-clause) ,input ,matcher ,variables ,(generate-temporaries variables)
        ,@(if (null? (cddr clause)) (cons #t (cdr clause)) (cdr clause))
        ,otherwise)))
  (unless (and (list? form) (>= (length form) 3) (list? (caddr form)))
    (syntax-violation #f "expected an expression, literals and clauses" form))
  `(,(%rename 'let) ((,input ,(cadr form)))
    ,(fold-right add-clause (list syntax-violation #f "no clause matches" input) (cdddr form))))

;; (syntax-case expression (literal ...) (pattern [test] output) ...): Gives the output of the first
;; clause whose pattern matches the expression's value and whose test, if any, is true.
(define-syntax syntax-case (%operator-macro %expand-syntax-case))

;; Compiles a template to a procedure of an association list. The list's keys are the holders, which
;; are the ordinary variables that hold the pattern variables' values. While an ellipsis is
;; repeating, there is also a key for the current item of each variable that it steps through.
(define (%expand-template whole scope)
  (define holders '())
  (define (key-of holder depth loops)
    (cond ((= depth 0) holder)
          ((null? loops) (syntax-violation 'syntax "missing ellipsis" whole))
          (else (let ((step (list (key-of holder (- depth 1) (cdr loops)))))
                  (set-cdr! (car loops) (cons step (cdar loops)))
                  step))))
  (define (compile template loops escaped?)
    (cond ((and (symbol? template) (%pattern-variable-binding template))
           => (lambda (variable)
                (set! holders (cons (car variable) holders))
                (let ((key (key-of (car variable) (cdr variable) loops)))
                  (lambda (bound) (cdr (assq key bound))))))
          ((and (not escaped?) (%spelled? template '...))
           (syntax-violation 'syntax "misplaced ellipsis" whole))
          ((symbol? template) (lambda (bound) (%rename-in template scope)))
          ((vector? template)
           (let ((items (compile (vector->list template) loops escaped?)))
             (lambda (bound) (list->vector (items bound)))))
          ((not (pair? template)) (lambda (bound) template))
          ((and (not escaped?) (%spelled? (car template) '...) (pair? (cdr template)))
           (compile (cadr template) loops #t))
          (else
           (let count ((after (cdr template)) (ellipses 0))
             (if (and (not escaped?) (pair? after) (%spelled? (car after) '...))
                 (count (cdr after) (+ ellipses 1))
                 (let* ((head (repeated (car template) ellipses loops escaped?))
                        (tail (compile after loops escaped?)))
                   (lambda (bound) (append (head bound) (tail bound)))))))))
  (define (repeated template ellipses loops escaped?)
    (if (= ellipses 0)
        (let ((one (compile template loops escaped?)))
          (lambda (bound) (list (one bound))))
        (let* ((loop (list 'steps))
               (each (repeated template (- ellipses 1) (cons loop loops) escaped?))
               (steps (cdr loop)))
          (when (null? steps) (syntax-violation 'syntax "nothing to repeat" template))
          (lambda (bound)
            (let ((columns (map (lambda (step) (cdr (assq (car step) bound))) steps)))
              (unless (apply = (length (car columns)) (map length columns))
                (syntax-violation 'syntax "variables of different lengths" template))
              (apply append
                     (apply map (lambda row (each (append (map cons steps row) bound))) columns)))))))
  (let ((build (compile whole '() #f)))
    (cons (lambda matched (build (map cons holders matched))) holders)))

(define (%sole-operand form)
  (if (and (pair? (cdr form)) (null? (cddr form)))
      (cadr form)
      (syntax-violation #f "expected one template" form)))

;; (syntax template): Builds code from the template, filling in what `syntax-case` patterns matched.
;; Also written `#'template`.
(define-syntax syntax
  (%operator-macro (lambda (form) (%expand-template (%sole-operand form) (%template-scope)))))

;; (with-syntax ((pattern expression) ...) body ...): Matches each pattern to its expression's
;; value, for `syntax` templates in the body to use.
(define-syntax with-syntax
  (syntax-rules ()
    ((_ ((pattern value) ...) first body ...)
     (syntax-case (list value ...) () ((pattern ...) (let () first body ...))))))

(define (%expand-quasisyntax form)
  (define bindings '())
  (define (use-of? name template)
    (and (pair? template) (%spelled? (car template) name) (pair? (cdr template))))
  (define (bind! pattern expression)
    (set! bindings (cons (list pattern expression) bindings))
    pattern)
  (define (walk template level)
    (cond ((vector? template) (list->vector (walk (vector->list template) level)))
          ((not (pair? template)) template)
          ((and (= level 0) (use-of? 'unsyntax template)) (bind! (gensym) (%sole-operand template)))
          ((and (= level 0) (use-of? 'unsyntax (car template)))
           (append (map (lambda (operand) (bind! (gensym) operand)) (cdar template))
                   (walk (cdr template) level)))
          ((and (= level 0) (use-of? 'unsyntax-splicing (car template)))
           (fold-right (lambda (operand rest) (append (bind! (list (gensym) '...) operand) rest))
                       (walk (cdr template) level)
                       (cdar template)))
          ((or (use-of? 'unsyntax template) (use-of? 'unsyntax-splicing template))
           (cons (car template) (walk (cdr template) (- level 1))))
          ((use-of? 'quasisyntax template) (cons (car template) (walk (cdr template) (+ level 1))))
          (else (cons (walk (car template) level) (walk (cdr template) level)))))
  (let ((template (walk (%sole-operand form) 0)))
    (list (%rename 'with-syntax) (reverse bindings) (list (%rename 'syntax) template))))

;; (quasisyntax template): Like `syntax`, but `#,expression` inserts a value and `#,@expression`
;; inserts the items of a list.
(define-syntax quasisyntax (%operator-macro %expand-quasisyntax))
