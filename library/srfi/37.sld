;;; SRFI 37: `args-fold`, which processes a command line by the POSIX and GNU conventions.
(define-library (srfi 37)
  (export option option-names option-required-arg? option-optional-arg? option-processor args-fold)
  (import (scheme base) (only (srfi 1) every find) (only (srfi 13) string-index string-prefix?)
          (private argument-checks))
  (begin
    ;; (option-names option): The option's short names, as characters, and long names, as strings.
    ;; (option-required-arg? option): Whether the option needs an argument.
    ;; (option-optional-arg? option): Whether the option may have an argument.
    ;; (option-processor option): The procedure that `args-fold` calls for the option.
    (define-record-type <option>
      (make-option names required? optional? processor)
      option?
      (names option-names)
      (required? option-required-arg?)
      (optional? option-optional-arg?)
      (processor option-processor))

    (define (check-list-of who valid? expected items)
      (check-type who (lambda (items) (and (list? items) (every valid? items))) expected items))

    ;; (option names required-arg? optional-arg? processor): An option, for which `args-fold` calls
    ;; `(processor option name argument seed ...)` to get the next seeds.
    (define (option names required? optional? processor)
      (check-list-of 'option (lambda (name) (or (char? name) (string? name)))
                     "a list of characters and strings" names)
      (make-option names required? optional? (check-procedure 'option processor)))

    (define (option-word? word) (and (> (string-length word) 1) (string-prefix? "-" word)))

    ;; (args-fold words options unrecognized operand seed ...): Calls the processor of each option
    ;; in the list `words`, and `(operand word seed ...)` for the rest, and returns the last seeds.
    (define (args-fold words options unrecognized operand . seeds)
      (define (option-named name argument)
        (or (find (lambda (known) (member name (option-names known))) options)
            (make-option (list name) (and argument #t) #f unrecognized)))
      (define (process found name argument seeds)
        (let-values ((seeds (apply (option-processor found) found name argument seeds))) seeds))
      (define (process-operand word seeds)
        (let-values ((seeds (apply operand word seeds))) seeds))
      (define (finish-option found name takes-word? words seeds)
        (if takes-word?
            (scan (cdr words) (process found name (car words) seeds))
            (scan words (process found name #f seeds))))
      (define (long-option word words seeds)
        (let* ((sign (string-index word #\= 3))
               (name (substring word 2 (or sign (string-length word))))
               (argument (and sign (string-copy word (+ sign 1))))
               (found (option-named name argument)))
          (if argument
              (scan words (process found name argument seeds))
              (finish-option found name (and (option-required-arg? found) (pair? words))
                             words seeds))))
      (define (short-options word index words seeds)
        (let* ((name (string-ref word index)) (found (option-named name #f)) (next (+ index 1)))
          (cond ((= next (string-length word))
                 (finish-option found name
                                (and (pair? words)
                                     (or (option-required-arg? found)
                                         (and (option-optional-arg? found)
                                              (not (option-word? (car words))))))
                                words seeds))
                ((or (option-required-arg? found) (option-optional-arg? found))
                 (scan words (process found name (string-copy word next) seeds)))
                (else (short-options word next words (process found name #f seeds))))))
      (define (scan words seeds)
        (cond ((null? words) (apply values seeds))
              ((string=? (car words) "--")
               (do ((words (cdr words) (cdr words))
                    (seeds seeds (process-operand (car words) seeds)))
                   ((null? words) (apply values seeds))))
              ((string-prefix? "--" (car words)) (long-option (car words) (cdr words) seeds))
              ((option-word? (car words)) (short-options (car words) 1 (cdr words) seeds))
              (else (scan (cdr words) (process-operand (car words) seeds)))))
      (check-list-of 'args-fold string? "a list of strings" words)
      (check-list-of 'args-fold option? "a list of options" options)
      (check-procedures 'args-fold unrecognized operand)
      (scan words seeds))))
