;;; `eval`, `load` and environments. The `%` procedures here are services of the session.

;; (interaction-environment): The top-level environment where the program's own definitions live,
;; for `eval` and `load`.
(define (interaction-environment) (%interaction-environment))

;; (environment import-set ...): A new environment for `eval` with just the given imports, such as
;; `'(scheme base)`.
(define (environment . import-sets) (%environment import-sets))

;; (scheme-report-environment version): A new environment for `eval` with the names of R5RS. The
;; version must be 5.
(define (scheme-report-environment version)
  (%require scheme-report-environment (lambda (n) (eqv? n 5)) "the version 5" version)
  (environment '(scheme r5rs)))

;; (null-environment version): A new environment for `eval` with the syntax of R5RS and no
;; procedures. The version must be 5.
(define (null-environment version)
  (%require null-environment (lambda (n) (eqv? n 5)) "the version 5" version)
  (environment '(only (scheme r5rs)
                      ... => _ and begin case cond define define-syntax delay do else if lambda
                      let let* let-syntax letrec letrec-syntax or quasiquote quote set!
                      syntax-rules unquote unquote-splicing)))

;; (eval expression [environment]): Runs a piece of data as code and gives its value. The default
;; environment is the top level.
(define eval
  (case-lambda
    ((expression) (eval expression (interaction-environment)))
    ((expression environment) ((%compile expression environment)))))

;; (features): The symbols that `cond-expand` takes as true.
(define (features) (map string->symbol (%feature-names)))

;; The key of a parameter, whose value is the file that `load` is running. Only this binding is put
;; back afterwards, since a file may change the others for good.
(define %loading (cons #f #f))

(define (%set-loading! file)
  (%set-dynamic-state! (%state-binding (%dynamic-state) (cons %loading file))))

;; The file that is being loaded or run, or #f. A relative path starts where the program did.
(define (%current-source) (or (cdr (%holder %loading)) (%main-file)))

;; Such a path, in a form that holds in the present working directory.
(define (%reachable path) (if (string=? (%working-folder) "") path (%absolute-path path)))

;; (load filename [environment]): Runs the code in a file and gives the last value. If there is no
;; such file, tries the name with `.scm` added, and then beside the file that is being run.
(define load
  (case-lambda
    ((name) (load name (interaction-environment)))
    ((name environment)
     (%require load string? "a string" name)
     (let* ((file (%find-source name (%reachable (or (%current-source) ""))))
            (source (%open-source file))
            (outer (cdr (%holder %loading))))
       (%set-loading! (path-join (%working-folder) file))
       (let loop ((result (if #f #f)))
         (let ((next (%compile-next source environment)))
           (if next (loop (next)) (begin (%set-loading! outer) result))))))))

;; What `--print-values` does with the value of each expression in an R7RS program.
(define (%print-value value)
  (unless (or (eq? value (if #f #f)) (and (%values? value) (%values-of-count? value 0)))
    (write value)
    (newline)))
