;;; Racket's `display`, `write` and `print`.
;;;
;;; A mode is `display`, `write`, `print`, or `quoted` for what `print` writes after a quote.
(define-library (racket runtime printer)
  (export display displayln write writeln print println print-values value->string)
  (import (%system) (racket keywords) (racket structs) (racket runtime notation)
          (only (racket runtime promises) promise-forced?)
          (only (racket data boxes) box? mcar mcdr mpair? unbox)
          (only (racket data hashes) hash->list hash-eq? hash-eqv? hash?)
          (only (racket data sets) set->list set-eq? set-eqv? set-mutable?)
          (rename (only (racket data tables) hash-set?) (hash-set? set?)))
  (begin
    (define (simple? value)
      (or (string? value) (number? value) (symbol? value) (char? value) (boolean? value)
          (null? value) (procedure? value)))

    ;; As in Racket, `set->list` reverses the order in which a set is walked.
    (define (set-members set) (reverse (set->list set)))

    (define (custom-writer value)
      (and (structure? value) (structure-property value 'custom-write)))

    (define (visible-struct? value) (and (struct? value) (not (custom-writer value))))

    (define (prefab? value) (structure-property value 'prefab))

    (define hidden (list 'hidden))

    (define (keys-and-values table)
      (fold-right (lambda (entry rest) (cons (car entry) (cons (cdr entry) rest)))
                  '()
                  (hash->list table)))

    (define (parts-of value)
      (cond ((pair? value) (list (car value) (cdr value)))
            ((simple? value) '())
            ((vector? value) (vector->list value))
            ((visible-struct? value) (structure-fields value #f))
            ((mpair? value) (list (mcar value) (mcdr value)))
            ((box? value) (list (unbox value)))
            ((hash? value) (keys-and-values value))
            ((set? value) (set-members value))
            (else '())))

    ;; A value with no more parts than this has no cycle, which saves recording them.
    (define few-parts 5000)

    (define (steps-left value steps)
      (cond ((< steps 0) steps)
            ((pair? value) (steps-left (cdr value) (steps-left (car value) (- steps 1))))
            ((simple? value) steps)
            (else (fold-left (lambda (steps part) (steps-left part steps))
                             (- steps 1)
                             (parts-of value)))))

    ;; A table of the parts that contain themselves, or #f if there is none.
    (define (find-cycles whole)
      (and (< (steps-left whole few-parts) 0)
           (let ((states (make-strong-eqv-hash-table)) (cycles (make-strong-eqv-hash-table)))
             (let visit ((value whole))
               (case (and (not (simple? value)) (hash-table-ref/default states value 'new))
                 ((new)
                  (hash-table-set! states value 'open)
                  (for-each visit (parts-of value))
                  (hash-table-set! states value 'done))
                 ((open) (hash-table-set! cycles value #t))))
             (and (> (hash-table-size cycles) 0) cycles))))

    ;; Whether `print` can show the value after a quote, and so without constructors.
    (define (quotable? value cycles)
      (let check ((value value) (inside '()))
        (cond ((or (simple? value) (memq value inside)) #t)
              ((or (mpair? value) (set? value)) #f)
              ((and (visible-struct? value) (not (prefab? value))) #f)
              ((and (custom-writer value) (structure-property value 'constructor-style)) #f)
              (else
               (let ((inside (if (and cycles (hash-table-contains? cycles value))
                                 (cons value inside)
                                 inside)))
                 (let all ((parts (parts-of value)))
                   (cond ((null? parts) #t)
                         ((null? (cdr parts)) (check (car parts) inside))
                         (else (and (check (car parts) inside) (all (cdr parts)))))))))))

    (define (needs-quote? value)
      (or (symbol? value) (null? value) (pair? value) (vector? value)
          (and (not (simple? value))
               (or (keyword? value) (box? value) (hash? value) (visible-struct? value)))))

    (define abbreviations
      '((quote . "'") (quasiquote . "`") (unquote . ",") (unquote-splicing . ",@") (syntax . "#'")
        (quasisyntax . "#`") (unsyntax . "#,") (unsyntax-splicing . "#,@")))

    (define (abbreviation value)
      (and (pair? value) (pair? (cdr value)) (null? (cddr value)) (assq (car value) abbreviations)))

    (define (hash-name table)
      (cond ((hash-eq? table) "hasheq") ((hash-eqv? table) "hasheqv") (else "hash")))

    (define (set-name set)
      (string-append (if (set-mutable? set) "mutable-" "")
                     (cond ((set-eq? set) "seteq") ((set-eqv? set) "seteqv") (else "set"))))

    (define (struct-name value) (symbol->string (structure-name value)))

    (define (print-with-parts whole mode port)
      (define cycles (find-cycles whole))
      (define next-label 0)
      (define (put text) (write-string text port))
      (define (labelled? value) (and cycles (hash-table-contains? cycles value)))

      (define (show value mode)
        (let ((label (and cycles (hash-table-ref/default cycles value #f))))
          (when (eq? label #t)
            (hash-table-set! cycles value next-label)
            (put (string-append "#" (number->string next-label) "="))
            (set! next-label (+ next-label 1)))
          (cond ((number? label) (put (string-append "#" (number->string label) "#")))
                ((eq? value hidden) (put "..."))
                ((not (eq? mode 'print)) (show-datum value mode))
                ((custom-writer value) => (lambda (writer) (writer value port 0)))
                ((not (quotable? value cycles)) (show-constructed value))
                (else (when (needs-quote? value) (put "'")) (show-datum value 'quoted)))))

      (define (show-all opening values closing mode)
        (put opening)
        (for-each (lambda (value) (put " ") (show value mode)) values)
        (put closing))

      (define (show-chain value mode link? first rest opening closing)
        (put opening)
        (let next ((value value))
          (show (first value) mode)
          (let ((tail (rest value)))
            (cond ((null? tail) (put closing))
                  ((and (link? tail) (not (labelled? tail))
                        (not (and (eq? mode 'quoted) (abbreviation tail))))
                   (put " ")
                   (next tail))
                  (else (show-all " ." (list tail) closing mode))))))

      (define (show-items opening items mode)
        (put opening)
        (unless (null? items)
          (show (car items) mode)
          (show-all "" (cdr items) "" mode))
        (put ")"))

      (define (show-datum value mode)
        (cond ((simple? value) (put (atom->string value (not (eq? mode 'display)))))
              ((and (eq? mode 'quoted) (abbreviation value))
               => (lambda (found) (put (cdr found)) (show (cadr value) mode)))
              ((pair? value) (show-chain value mode pair? car cdr "(" ")"))
              ((vector? value) (show-items "#(" (vector->list value) mode))
              ((custom-writer value)
               => (lambda (writer)
                    (writer value port (case mode ((quoted) 1) ((write) #t) (else #f)))))
              ((struct? value)
               (show-all (string-append (if (prefab? value) "#s(" "#(struct:") (struct-name value))
                         (structure-fields value hidden) ")" mode))
              ((mpair? value) (show-chain value mode mpair? mcar mcdr "{" "}"))
              ((box? value) (put "#&") (show (unbox value) mode))
              ((hash? value)
               (put (string-append "#" (hash-name value) "("))
               (fold-left (lambda (opening entry)
                            (put opening)
                            (show (car entry) mode)
                            (show-all " ." (list (cdr entry)) ")" mode)
                            " (")
                          "("
                          (hash->list value))
               (put ")"))
              ((set? value)
               (show-all (string-append "#<" (set-name value) ":") (set-members value) ">" mode))
              ((and (promise? value) (promise-forced? value))
               (put "#<promise!")
               (show (force value) mode)
               (put ">"))
              (else (put (atom->string value (not (eq? mode 'display)))))))

      (define (show-constructed value)
        (define (call name operands) (show-all (string-append "(" name) operands ")" 'print))
        (cond ((pair? value)
               (let gather ((tail (cdr value)) (items (list (car value))))
                 (cond ((null? tail) (call "list" (reverse items)))
                       ((and (pair? tail) (not (labelled? tail)))
                        (gather (cdr tail) (cons (car tail) items)))
                       (else
                        (call (if (null? (cdr items)) "cons" "list*")
                              (reverse (cons tail items)))))))
              ((struct? value) (call (struct-name value) (structure-fields value hidden)))
              (else
               (call (cond ((vector? value) "vector")
                           ((mpair? value) "mcons")
                           ((box? value) "box")
                           ((hash? value) (hash-name value))
                           (else (set-name value)))
                     (parts-of value)))))

      (show whole mode))

    (define (print-in mode value port)
      (cond ((not (simple? value)) (print-with-parts value mode port))
            (else
             (when (and (eq? mode 'print) (or (symbol? value) (null? value))) (write-char #\' port))
             (write-string (atom->string value (not (eq? mode 'display))) port)))
      (if #f #f))

    ;; (value->string value mode): The text of the value in the mode `display`, `write` or `print`.
    (define (value->string value mode)
      (let ((port (open-output-string)))
        (print-in mode value port)
        (get-output-string port)))

    (define-syntax define-printer
      (syntax-rules ()
        ((_ name mode ends-line?)
         (define name
           (case-lambda
             ((value) (name value (current-output-port)))
             ((value port)
              (%require name output-port? "an output port" port)
              (print-in 'mode value port)
              (when ends-line? (newline port))))))))

    ;; (display value [port]): Prints the value for people to read.
    (define-printer display display #f)

    ;; (displayln value [port]): Like `display`, and then ends the line.
    (define-printer displayln display #t)

    ;; (write value [port]): Prints the value so that `read` could read it.
    (define-printer write write #f)

    ;; (writeln value [port]): Like `write`, and then ends the line.
    (define-printer writeln write #t)

    ;; (print value [port]): Prints the value as an expression that would give it.
    (define-printer print print #f)

    ;; (println value [port]): Like `print`, and then ends the line.
    (define-printer println print #t)

    ;; What becomes of the result of an expression in a module, or at the prompt.
    (define (print-values result)
      (if (%values? result)
          (for-each print-values (%values->list result))
          (unless (eq? result (if #f #f)) (println result))))))
