;;; SRFI 42: eager comprehensions. Each is a nest of loops, one for each generator.
(define-library (srfi 42)
  (export do-ec list-ec append-ec string-ec string-append-ec vector-ec vector-of-length-ec
          sum-ec product-ec min-ec max-ec any?-ec every?-ec first-ec last-ec fold-ec fold3-ec
          (import (private comprehension-generators)))
  (import (scheme base)
          (only (srfi 1) concatenate)
          (only (srfi 13) string-concatenate)
          (private argument-checks))
  (begin
    ;; Runs `command` inside the qualifiers. Every loop ends early once `done?` is true.
    (define-syntax run-qualifiers
      (syntax-rules (nested if not and or begin)
        ((_ done? () command) (begin command (if #f #f)))
        ((_ done? ((nested inner ...) . rest) command)
         (run-qualifiers done? (inner ... . rest) command))
        ((_ done? ((if test) . rest) command) (when test (run-qualifiers done? rest command)))
        ((_ done? ((not test) . rest) command) (unless test (run-qualifiers done? rest command)))
        ((_ done? ((and test ...) . rest) command)
         (when (and test ...) (run-qualifiers done? rest command)))
        ((_ done? ((or test ...) . rest) command)
         (when (or test ...) (run-qualifiers done? rest command)))
        ((_ done? ((begin action ...) . rest) command)
         (let () action ... (run-qualifiers done? rest command)))
        ((_ done? ((generator . arguments) . rest) command)
         (generator (run-loop done? rest command) . arguments))
        ((_ done? (other . rest) command)
         (syntax-error "expected a generator or a filter, got" other))))

    ;; The last operand is a loop, in the form that `(private comprehension-generators)` describes.
    (define-syntax run-loop
      (syntax-rules ()
        ((_ done? rest command
            (outer (setup ...) variables continue? inner (prepare ...) guard again? steps))
         (let outer
           setup ...
           (let loop variables
             (when continue?
               (let inner
                 prepare ...
                 (when guard
                   (run-qualifiers done? rest command)
                   (when (and (not done?) again?) (loop . steps))))))))
        ;; A generator that is not a macro leaves this use unfinished, as an operand of a call.
        ((_ done? rest command)
         (syntax-error "a qualifier must be a generator, such as (: i 10), or a filter"))))

    ;; (do-ec qualifier ... command): Runs `command` for each binding that the qualifiers make. A
    ;; qualifier is a generator such as `(: i 10)`, or `(if test)`, `not`, `and`, `or`, `begin` or
    ;; `nested`.
    (define-syntax do-ec
      (syntax-rules () ((_ qualifier ... command) (run-qualifiers #f (qualifier ...) command))))

    ;; (fold-ec seed qualifier ... expression combine): Calls `(combine value result)` for each
    ;; value, with `seed` as the first result.
    (define-syntax fold-ec
      (syntax-rules ()
        ((_ seed qualifier ... expression combine)
         (let ((result seed))
           (do-ec qualifier ... (let ((value expression)) (set! result (combine value result))))
           result))))

    ;; (fold3-ec default qualifier ... expression start combine): Like `fold-ec`, but the first
    ;; result is `start` of the first value. Evaluates `default` if there are none.
    (define-syntax fold3-ec
      (syntax-rules ()
        ((_ default qualifier ... expression start combine)
         (let ((result #f) (started? #f))
           (do-ec qualifier ...
                  (let ((value expression))
                    (set! result (if started? (combine value result) (start value)))
                    (set! started? #t)))
           (if started? result default)))))

    ;; (list-ec qualifier ... expression): A list of the values of `expression`.
    (define-syntax list-ec
      (syntax-rules ()
        ((_ qualifier ... expression) (reverse (fold-ec '() qualifier ... expression cons)))))

    ;; (append-ec qualifier ... expression): The result of appending the values, which are lists.
    (define-syntax append-ec
      (syntax-rules ()
        ((_ qualifier ... expression) (concatenate (list-ec qualifier ... expression)))))

    ;; (string-ec qualifier ... expression): A string of the values, which are characters.
    (define-syntax string-ec
      (syntax-rules ()
        ((_ qualifier ... expression) (list->string (list-ec qualifier ... expression)))))

    ;; (string-append-ec qualifier ... expression): The result of appending the values, which are
    ;; strings.
    (define-syntax string-append-ec
      (syntax-rules ()
        ((_ qualifier ... expression) (string-concatenate (list-ec qualifier ... expression)))))

    ;; (vector-ec qualifier ... expression): A vector of the values of `expression`.
    (define-syntax vector-ec
      (syntax-rules ()
        ((_ qualifier ... expression) (list->vector (list-ec qualifier ... expression)))))

    ;; (vector-of-length-ec length qualifier ... expression): Like `vector-ec`, for exactly `length`
    ;; values.
    (define-syntax vector-of-length-ec
      (syntax-rules ()
        ((_ size qualifier ... expression)
         (let ((result (make-vector (check-count 'vector-of-length-ec size) #f)))
           (check-filled result
                         (fold-ec 0 qualifier ... expression
                                  (lambda (value index) (store-next! result index value))))))))

    (define (store-next! result index value)
      (when (= index (vector-length result))
        (fail 'vector-of-length-ec "there are more values than" index))
      (vector-set! result index value)
      (+ index 1))

    (define (check-filled result count)
      (if (= count (vector-length result))
          result
          (fail 'vector-of-length-ec "there are fewer values than" (vector-length result))))

    ;; (sum-ec qualifier ... expression): The sum of the values of `expression`.
    (define-syntax sum-ec
      (syntax-rules () ((_ qualifier ... expression) (fold-ec 0 qualifier ... expression +))))

    ;; (product-ec qualifier ... expression): The product of the values of `expression`.
    (define-syntax product-ec
      (syntax-rules () ((_ qualifier ... expression) (fold-ec 1 qualifier ... expression *))))

    ;; (min-ec qualifier ... expression): The least of the values, of which there must be some.
    (define-syntax min-ec
      (syntax-rules ()
        ((_ qualifier ... expression)
         (fold3-ec (fail 'min-ec "there are no values") qualifier ... expression min min))))

    ;; (max-ec qualifier ... expression): The greatest of the values, of which there must be some.
    (define-syntax max-ec
      (syntax-rules ()
        ((_ qualifier ... expression)
         (fold3-ec (fail 'max-ec "there are no values") qualifier ... expression max max))))

    ;; (first-ec default qualifier ... expression): The first value of `expression`, or `default`.
    (define-syntax first-ec
      (syntax-rules ()
        ((_ default qualifier ... expression)
         (let ((result default) (found? #f))
           (run-qualifiers found? (qualifier ...) (begin (set! result expression) (set! found? #t)))
           result))))

    ;; (last-ec default qualifier ... expression): The last value of `expression`, or `default`.
    (define-syntax last-ec
      (syntax-rules ()
        ((_ default qualifier ... expression)
         (fold-ec default qualifier ... expression (lambda (value previous) value)))))

    ;; (any?-ec qualifier ... test): Whether `test` is ever true. It stops as soon as it is.
    (define-syntax any?-ec
      (syntax-rules () ((_ qualifier ... test) (first-ec #f qualifier ... (if test) #t))))

    ;; (every?-ec qualifier ... test): Whether `test` is always true. It stops as soon as it is not.
    (define-syntax every?-ec
      (syntax-rules () ((_ qualifier ... test) (first-ec #t qualifier ... (not test) #f))))))
