;;; Procedural macros. A form is plain data, and an identifier is a symbol: see
;;; `procedural.rs` in `evlis-expander`.

(define (%rename name) (%rename-in name #f))

;; Makes the `rename` procedure. It captures the macro's scope now, because a program may keep it
;; and call it while another macro runs.
(define (%renamer)
  (let ((scope (%definition-scope)))
    (lambda (name)
      (%require rename symbol? "a symbol" name)
      (%rename-in name scope))))

;; (gensym [prefix]): A new symbol that differs from every other. The prefix is ignored.
(define (gensym . prefix) (%fresh-name))

;; (generate-temporaries list): A list of new identifiers, one for each item of the list.
(define (generate-temporaries items) (map (lambda (item) (gensym)) items))

;; (identifier? object): Whether the object is an identifier, which in Evlis is any symbol.
(define (identifier? object) (symbol? object))

;; (bound-identifier=? first second): Whether the two identifiers are the same, so that binding one
;; would bind the other.
(define (bound-identifier=? a b)
  (%require bound-identifier=? symbol? "an identifier" a)
  (%require bound-identifier=? symbol? "an identifier" b)
  (eq? a b))

;; (free-identifier=? first second): Whether the two identifiers refer to the same thing where the
;; macro is used.
(define (free-identifier=? a b)
  (%require free-identifier=? symbol? "an identifier" a)
  (%require free-identifier=? symbol? "an identifier" b)
  (%same-meaning? a b))

(define (%map-identifiers change form)
  (let walk ((form form))
    (cond ((symbol? form) (change form))
          ((pair? form) (cons (walk (car form)) (walk (cdr form))))
          ((vector? form) (vector-map walk form))
          (else form))))

;; (syntax->datum form): The form as ordinary data, with each renamed identifier turned back into
;; its plain symbol.
(define (syntax->datum form)
  (%map-identifiers (lambda (name) (%unmark name)) form))

;; (datum->syntax context datum): Makes the datum into syntax whose names act as if written beside
;; the identifier `context`.
;;
;; If the context is a whole form, its first identifier is used.
(define (datum->syntax context datum)
  (cond ((pair? context) (datum->syntax (car context) datum))
        (else
         (%require datum->syntax symbol? "an identifier" context)
         (%map-identifiers (lambda (name) (%mark-like context name)) datum))))

;; (syntax-violation who message form [subform]): Raises an error about a badly written form, or
;; about its `subform`. If `who` is `#f`, the message names the form's keyword.
(define (syntax-violation who message form . subform)
  (let ((who (or who (and (pair? form) (symbol? (car form)) (car form)))))
    (raise
     (%make-condition
      'syntax
      (string-append (cond ((symbol? who) (symbol->string who)) (who who) (else "syntax"))
                     ": " message " in")
      (if (pair? subform) subform (list form))))))

;; The expander knows this transformer by its name, and gives it plain symbols even in R6RS code.
(define (%operator-macro expand)
  (define (%on-symbols form)
    (if (pair? form) (expand form) (error "this is syntax, and has no value:" form)))
  %on-symbols)

;; Each is a list of an identifier, a key and the value that `define-property` gave them.
(define %properties (list '()))

(define (%define-property! name key value)
  (set-car! %properties (cons (list name key value) (car %properties))))

;; What a macro is given when it returns a procedure, as in Chez Scheme.
(define %compile-time-value
  (case-lambda
    ((name)
     (%require lookup symbol? "an identifier" name)
     (%syntax-value name))
    ((name key)
     (let search ((rest (car %properties)))
       (cond ((null? rest) #f)
             ((and (free-identifier=? name (caar rest)) (free-identifier=? key (cadar rest)))
              (caddar rest))
             (else (search (cdr rest))))))))

;; (er-macro-transformer procedure): A macro for `define-syntax` that expands by calling
;; `(procedure form rename compare)`. `rename` protects a name from capture, and `compare` tests
;; whether two names mean the same.
(define (er-macro-transformer expand)
  (%require er-macro-transformer procedure? "a procedure" expand)
  (%operator-macro
   (lambda (form)
     (expand form
             (%renamer)
             (lambda (a b) (if (and (symbol? a) (symbol? b)) (free-identifier=? a b) (eqv? a b)))))))

(define (%unhygienic expand)
  (%operator-macro (lambda (form) (apply expand (cdr form)))))

;; (define-macro (name parameter ...) body ...): Defines a macro whose body takes the operands
;; unevaluated and gives the code to run. Names in that code are not protected from capture.
(define-syntax define-macro
  (syntax-rules ()
    ((_ (name . formals) first body ...)
     (define-macro name (let () (define (name . formals) first body ...) name)))
    ((_ name expand) (define-syntax name (%unhygienic expand)))))

;; (make-variable-transformer procedure): A macro for `define-syntax` whose procedure is also given
;; the `set!` forms that assign to the macro's name.
(define (make-variable-transformer expand)
  (%require make-variable-transformer procedure? "a procedure" expand)
  (%box expand))

;; What `syntax-rules` means where R6RS code has it as an expression.
(define-syntax %rules-procedure
  (syntax-rules ()
    ((_ literals ((keyword . pattern) template) ...)
     (lambda (form) (syntax-case form literals ((_ . pattern) (syntax template)) ...)))))

;; (identifier-syntax template): A macro for `define-syntax` that replaces its name with the
;; template, even where the name stands alone. The shape
;; `(identifier-syntax (name template) ((set! name value) assignment))` handles `set!` too.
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
