;;; racket/stream. A list counts as a stream.
(define-library (racket runtime streams)
  (export stream-cons stream-lazy stream stream* empty-stream stream? stream-empty? stream-first
          stream-rest stream->list stream-length stream-ref stream-tail stream-take stream-append
          stream-map stream-filter stream-for-each stream-fold stream-andmap stream-ormap
          stream-count stream-add-between)
  (import (%system))
  (begin
    ;; The contents are the empty list, a pair of a promise of the first item and another stream, or
    ;; a procedure that gives the stream for which this one stands.
    (define-record-type %stream (make-stream contents) lazy-stream?
      (contents contents set-contents!))

    ;; empty-stream: The stream with no items.
    (define empty-stream (make-stream '()))

    ;; (stream? object): Whether the object is a stream or a list.
    (define (stream? object) (or (lazy-stream? object) (list? object)))

    ;; (stream-lazy expression): A stream that evaluates the expression when it is first looked at.
    (define-syntax stream-lazy
      (syntax-rules ()
        ((_ expression) (make-stream (lambda () expression)))))

    ;; (stream-cons first rest): A stream that evaluates each part when that is first needed.
    (define-syntax stream-cons
      (syntax-rules ()
        ((_ first rest) (make-stream (cons (delay first) (stream-lazy rest))))))

    ;; (stream item ...): A stream of the items, each evaluated when it is first needed.
    (define-syntax stream
      (syntax-rules ()
        ((_ item ...) (stream* item ... empty-stream))))

    ;; (stream* item ... rest): Like `stream`, followed by the stream `rest`.
    (define-syntax stream*
      (syntax-rules ()
        ((_ rest) (stream-lazy rest))
        ((_ first more ...) (stream-cons first (stream* more ...)))))

    ;; The empty list, or a pair as in a stream's contents.
    (define (opened who stream)
      (cond ((lazy-stream? stream)
             (when (procedure? (contents stream))
               (set-contents! stream (opened 'stream-cons ((contents stream)))))
             (contents stream))
            ((null? stream) stream)
            ((pair? stream) (cons (%promise 'done (car stream)) (cdr stream)))
            (else (%wrong-type who "stream?" stream))))

    (define (first-cell who stream)
      (let ((cell (opened who stream)))
        (when (null? cell) (%wrong-type who "(and/c stream? (not/c stream-empty?))" stream))
        cell))

    ;; (stream-empty? stream): Whether the stream has no items.
    (define (stream-empty? stream) (null? (opened 'stream-empty? stream)))

    ;; (stream-first stream): The first item.
    (define (stream-first stream) (force (car (first-cell 'stream-first stream))))

    ;; (stream-rest stream): The stream after the first item.
    (define (stream-rest stream) (cdr (first-cell 'stream-rest stream)))

    ;; (stream-fold combine initial stream): Calls `(combine result item)` for each item in turn.
    (define (stream-fold combine initial stream)
      (if (stream-empty? stream)
          initial
          (stream-fold combine (combine initial (stream-first stream)) (stream-rest stream))))

    ;; (stream->list stream): A list of the items.
    (define (stream->list stream)
      (reverse (stream-fold (lambda (rest it) (cons it rest)) '() stream)))

    ;; (stream-length stream): The number of items.
    (define (stream-length stream)
      (do ((rest stream (stream-rest rest)) (count 0 (+ count 1))) ((stream-empty? rest) count)))

    (define (ended who) (%assertion-violation who "stream ended before index"))

    (define (after who stream count)
      (unless (%count? count) (%wrong-type who "a non-negative exact integer" count))
      (do ((rest stream (stream-rest rest)) (count count (- count 1))) ((= count 0) rest)
        (when (stream-empty? rest) (ended who))))

    ;; (stream-tail stream count): The stream after so many items.
    (define (stream-tail stream count) (after 'stream-tail stream count))

    ;; (stream-ref stream index): The item at the index.
    (define (stream-ref stream index)
      (let ((rest (after 'stream-ref stream index)))
        (if (stream-empty? rest) (ended 'stream-ref) (stream-first rest))))

    ;; (stream-take stream count): A stream of the first so many items.
    (define (stream-take stream count)
      (%require stream-take %count? "a non-negative exact integer" count)
      (stream-lazy
       (cond ((= count 0) empty-stream)
             ((stream-empty? stream) (ended 'stream-take))
             (else (stream-cons (stream-first stream)
                                (stream-take (stream-rest stream) (- count 1)))))))

    ;; (stream-append stream ...): A stream of the items of each in turn.
    (define (stream-append . streams)
      (stream-lazy
       (cond ((null? streams) empty-stream)
             ((null? (cdr streams)) (car streams))
             ((stream-empty? (car streams)) (apply stream-append (cdr streams)))
             (else (stream-cons (stream-first (car streams))
                                (apply stream-append (stream-rest (car streams)) (cdr streams)))))))

    ;; (stream-map procedure stream): A stream of the procedure's result for each item.
    (define (stream-map procedure stream)
      (%require stream-map procedure? "a procedure" procedure)
      (stream-lazy
       (if (stream-empty? stream)
           empty-stream
           (stream-cons (procedure (stream-first stream))
                        (stream-map procedure (stream-rest stream))))))

    ;; (stream-filter keep? stream): A stream of the items that satisfy the predicate.
    (define (stream-filter keep? stream)
      (%require stream-filter procedure? "a procedure" keep?)
      (stream-lazy
       (let skip ((rest stream))
         (cond ((stream-empty? rest) empty-stream)
               ((keep? (stream-first rest))
                (stream-cons (stream-first rest) (stream-filter keep? (stream-rest rest))))
               (else (skip (stream-rest rest)))))))

    ;; (stream-for-each procedure stream): Calls the procedure on each item.
    (define (stream-for-each procedure stream)
      (stream-fold (lambda (nothing item) (procedure item) nothing) (if #f #f) stream))

    ;; (stream-count counts? stream): How many items satisfy the predicate.
    (define (stream-count counts? stream)
      (stream-fold (lambda (count item) (if (counts? item) (+ count 1) count)) 0 stream))

    ;; (stream-andmap test stream): `#f` at the first item that fails, or else the last result.
    (define (stream-andmap test stream)
      (do ((rest stream (stream-rest rest)) (result #t (test (stream-first rest))))
          ((or (not result) (stream-empty? rest)) result)))

    ;; (stream-ormap test stream): The first true result for an item, or else `#f`.
    (define (stream-ormap test stream)
      (do ((rest stream (stream-rest rest)) (result #f (test (stream-first rest))))
          ((or result (stream-empty? rest)) result)))

    ;; (stream-add-between stream separator): The stream with the separator between its items.
    (define (stream-add-between stream separator)
      (define (each-after-separator rest)
        (if (stream-empty? rest)
            empty-stream
            (stream* separator (stream-first rest) (each-after-separator (stream-rest rest)))))
      (stream-lazy
       (if (stream-empty? stream) empty-stream (stream-rest (each-after-separator stream)))))))
