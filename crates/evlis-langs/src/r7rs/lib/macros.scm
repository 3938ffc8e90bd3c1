;;; Procedural macros. A form is plain data, and an identifier is a symbol: see `procedural.rs`.

(define (%rename name)
  (%require rename symbol? "a symbol" name)
  (%request 'rename name #f))

(define (gensym . prefix) (%request 'fresh-name))

(define (generate-temporaries items) (map (lambda (item) (gensym)) items))

(define (identifier? object) (symbol? object))

(define (bound-identifier=? a b)
  (%require bound-identifier=? symbol? "an identifier" a)
  (%require bound-identifier=? symbol? "an identifier" b)
  (eq? a b))

(define (free-identifier=? a b)
  (%require free-identifier=? symbol? "an identifier" a)
  (%require free-identifier=? symbol? "an identifier" b)
  (%request 'same-meaning a b))

(define (%map-identifiers change form)
  (let walk ((form form))
    (cond ((symbol? form) (change form))
          ((pair? form) (cons (walk (car form)) (walk (cdr form))))
          ((vector? form) (vector-map walk form))
          (else form))))

(define (syntax->datum form)
  (%map-identifiers (lambda (name) (%request 'unmark name)) form))

;; A whole form as the context stands for its keyword.
(define (datum->syntax context datum)
  (cond ((pair? context) (datum->syntax (car context) datum))
        (else
         (%require datum->syntax symbol? "an identifier" context)
         (%map-identifiers (lambda (name) (%request 'mark-like context name)) datum))))

(define (syntax-violation who message form . subform)
  (let ((who (or who (and (pair? form) (symbol? (car form)) (car form)))))
    (apply error
           (string-append (cond ((symbol? who) (symbol->string who)) (who who) (else "syntax"))
                          ": " message " in")
           (if (pair? subform) subform (list form)))))

(define (%operator-macro expand)
  (lambda (form)
    (if (pair? form) (expand form) (error "this is syntax, and has no value:" form))))

(define (er-macro-transformer expand)
  (%require er-macro-transformer procedure? "a procedure" expand)
  (%operator-macro
   (lambda (form)
     (expand form
             %rename
             (lambda (a b) (if (and (symbol? a) (symbol? b)) (free-identifier=? a b) (eqv? a b)))))))

(define (%unhygienic expand)
  (%operator-macro (lambda (form) (apply expand (cdr form)))))

(define-syntax define-macro
  (syntax-rules ()
    ((_ (name . formals) first body ...)
     (define-macro name (let () (define (name . formals) first body ...) name)))
    ((_ name expand) (define-syntax name (%unhygienic expand)))))

(define (make-variable-transformer expand)
  (%require make-variable-transformer procedure? "a procedure" expand)
  (%box expand))

(define-syntax identifier-syntax
  (syntax-rules (set!)
    ((_ (name template) ((set! target value) assignment))
     (make-variable-transformer
      (lambda (form)
        (syntax-case form (set!)
          ((set! target value) (syntax assignment))
          ((name . operands) (syntax (template . operands)))
          (name (syntax template))))))
    ((_ template)
     (lambda (form)
       (if (pair? form) (cons (syntax template) (cdr form)) (syntax template))))))
