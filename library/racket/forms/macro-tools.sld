;;; What the procedural macros of the Racket language are written with.
(define-library (racket forms macro-tools)
  (export rewriter code bad-syntax outside-subset spelled? form-of? joined-name new-name)
  (import (%system))
  (begin
    ;; (rewriter (form) body ...): A macro whose body rewrites the whole form, which is a list.
    (define-syntax rewriter
      (syntax-rules ()
        ((_ (form) body ...)
         (lambda (form)
           (unless (list? form) (bad-syntax form))
           (let () body ...)))))

    ;; (code template): Like `quasiquote`, but each name keeps the meaning that it has here.
    ;;
    ;; The template stays a constant, in which each hole is a vector of its index and whether it
    ;; splices. That is much less to compile than the calls that would build it.
    (define-syntax code
      (lambda (form)
        (define holes '())
        (define (hole! part splices?)
          (set! holes (cons (cadr part) holes))
          (vector (- (length holes) 1) splices?))
        (define (walk part)
          (cond ((not (pair? part)) part)
                ((eq? (car part) 'unquote) (hole! part #f))
                ((eq? (car part) 'unquote-splicing) (hole! part #t))
                (else (cons (walk (car part)) (walk (cdr part))))))
        (let ((template (walk (cadr form))))
          (list (%rename 'fill)
                (list (%rename 'quote) template)
                (%template-scope)
                (cons (%rename 'vector) (reverse holes))))))

    (define (fill template scope holes)
      (let walk ((part template))
        (cond ((symbol? part) (%rename-in part scope))
              ((vector? part) (vector-ref holes (vector-ref part 0)))
              ((not (pair? part)) part)
              ((and (vector? (car part)) (vector-ref (car part) 1))
               (append (walk (car part)) (walk (cdr part))))
              (else (cons (walk (car part)) (walk (cdr part)))))))

    ;; (bad-syntax form [message part]): Reports a mistake in a use of a macro.
    (define bad-syntax
      (case-lambda
        ((form) (bad-syntax form "bad syntax" form))
        ((form message part)
         (syntax-violation (if (pair? form) (car form) form) message form part))))

    ;; (outside-subset what): Reports a use of something of Racket's that Evlis leaves out.
    (define (outside-subset what)
      (error (string-append what " is outside the subset of Racket that Evlis runs")))

    ;; (spelled? form name): Whether the form is an identifier with that spelling.
    (define spelled? %spelled?)

    ;; (form-of? form name): Whether the form is a list that starts with that spelling.
    (define (form-of? form name) (and (pair? form) (%spelled? (car form) name)))

    ;; (new-name): A variable that differs from every other. Unlike a plain `gensym`, it has a
    ;; macro's mark, so a trace does not show it and `all-defined-out` does not export it.
    (define (new-name) (%rename-in (gensym) (%template-scope)))

    ;; (joined-name context part ...): An identifier made of strings and symbols, as if it had been
    ;; written beside `context`.
    (define (joined-name context . parts)
      (let ((texts (map (lambda (part) (if (symbol? part) (symbol->string part) part)) parts)))
        (%mark-like context (string->symbol (apply string-append texts)))))))
