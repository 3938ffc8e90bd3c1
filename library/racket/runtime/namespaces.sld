;;; `eval` and namespaces, which are Evlis's environments.
(define-library (racket runtime namespaces)
  (export eval load load-relative current-namespace make-base-namespace make-base-empty-namespace
          namespace-require namespace-variable-value namespace-set-variable-value!
          define-namespace-anchor namespace-anchor->namespace #%variable-reference
          (rename namespace-anchor->namespace variable-reference->namespace))
  (import (rename (%system) (eval eval-in) (load load-in)) (racket forms macro-tools)
          (only (private script paths) load-relative))
  (begin
    ;; (current-namespace [namespace]): A parameter for the namespace that `eval` uses.
    (define current-namespace (make-parameter (interaction-environment)))

    (define (namespace-in optional) (if (pair? optional) (car optional) (current-namespace)))

    ;; (eval expression [namespace]): Runs a piece of data as code and gives its value.
    (define (eval expression . namespace) (eval-in expression (namespace-in namespace)))

    ;; (load path): Evaluates the forms of a file in the current namespace.
    (define (load path) (load-in path (namespace-in '())))

    ;; (make-base-namespace): A new namespace with the names of racket/base.
    (define (make-base-namespace) (environment '(racket collections racket base)))

    ;; (make-base-empty-namespace): A new namespace, for `namespace-require` to fill.
    (define (make-base-empty-namespace)
      (environment '(only (racket collections racket base) #%require)))

    ;; (namespace-require specification [namespace]): Does what `require` would in the namespace.
    (define (namespace-require specification . namespace)
      (apply eval (list '#%require specification) namespace))

    ;; (namespace-variable-value name): The value of a variable in the current namespace.
    (define (namespace-variable-value name)
      (%require namespace-variable-value symbol? "a symbol" name)
      (eval name))

    ;; (namespace-set-variable-value! name value): Defines a variable in the current namespace.
    (define (namespace-set-variable-value! name value . options)
      (%require namespace-set-variable-value! symbol? "a symbol" name)
      (apply eval
             (list 'define name (list (lambda () value)))
             (if (and (pair? options) (pair? (cdr options))) (list (cadr options)) '())))

    ;; (#%variable-reference): Stands for the module that it is written in.
    (define-syntax #%variable-reference (rewriter (form) (code ',(%template-scope))))

    ;; (define-namespace-anchor name): Defines a handle on the names of this module.
    (define-syntax define-namespace-anchor
      (syntax-rules ()
        ((_ name) (define name (#%variable-reference)))))

    ;; (namespace-anchor->namespace anchor): The namespace of the anchor's module.
    (define (namespace-anchor->namespace anchor) anchor)))
