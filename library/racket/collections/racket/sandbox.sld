;;; Evaluators with names of their own. They have the same rights and limits as the program that
;;; makes them, so only `evlis --sandbox` confines their code.
(define-library (racket collections racket sandbox)
  (export make-module-evaluator make-evaluator sandbox-output)
  (import (%system) (only (racket runtime namespaces) make-base-namespace current-namespace))
  (begin
    ;; (sandbox-output [port]): A parameter for where a new evaluator prints. `#f` is nowhere.
    (define sandbox-output (make-parameter #f))

    ;; (make-module-evaluator module): Runs a `module` form, and gives a procedure that evaluates an
    ;; expression inside that module.
    (define (make-module-evaluator module)
      (unless (and (list? module) (>= (length module) 3) (eq? (car module) 'module))
        (%wrong-type 'make-module-evaluator "a `module` form" module))
      (let ((namespace (make-base-namespace)) (port (sandbox-output)))
        (define (evaluate expression)
          (parameterize ((current-output-port (or port (open-output-string)))
                         (current-namespace namespace))
            (eval expression namespace)))
        (evaluate `(,@module
                    (#%require (only racket/base #%plain-app #%variable-reference))
                    (#%plain-app ,(lambda (inside) (set! namespace inside))
                                 (#%variable-reference))))
        (evaluate `(require ',(cadr module)))
        evaluate))

    ;; (make-evaluator language form ...): Like `make-module-evaluator`, for a module of the forms.
    (define (make-evaluator language . forms)
      (make-module-evaluator `(module program ,language ,@forms)))))
