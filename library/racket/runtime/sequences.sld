;;; Sequences as values.
;;;
;;; A sequence is walked with a cursor: a list, in which any tail may be a procedure that gives that
;;; tail. So a plain list is its own cursor. An item may be multiple values, which are one object.
(define-library (racket runtime sequences)
  (export sequence? in-range in-inclusive-range in-naturals in-list in-mlist in-vector in-string
          in-bytes in-hash in-hash-keys in-hash-values in-hash-pairs in-set in-stream in-value
          in-indexed in-cycle in-sequences in-parallel in-producer in-port in-lines
          in-input-port-chars stop-before stop-after sequence->list sequence->stream
          sequence-length sequence-ref sequence-map sequence-filter sequence-for-each sequence-fold
          sequence-tail sequence-count sequence-andmap sequence-ormap in-slice
          (rename in-sequences sequence-append)
          cursor-of settled)
  (import (except (%system) read-line) (racket runtime streams)
          (only (racket data boxes) mcar mcdr mpair?)
          (only (racket data hashes) hash->list hash-keys hash-values hash?)
          (only (racket data ports) read-line)
          (only (racket data sets) generic-set? set->list)
          (only (racket runtime literals) read))
  (begin
    (define-record-type %sequence (make-sequence start) made-sequence? (start sequence-start))

    (define-syntax sequence-from
      (syntax-rules ()
        ((_ cursor) (make-sequence (lambda () cursor)))))

    ;; The cursor as a pair or the empty list.
    (define-syntax settled
      (syntax-rules ()
        ((_ cursor) (let ((it cursor)) (if (procedure? it) (it) it)))))

    (define (indexed-cursor ref whole start end step)
      (let next ((index start))
        (if (if (< step 0) (> index end) (< index end))
            (cons (ref whole index) (lambda () (next (+ index step))))
            '())))

    (define (stream-cursor stream)
      (if (stream-empty? stream)
          '()
          (cons (stream-first stream) (lambda () (stream-cursor (stream-rest stream))))))

    (define (mlist-cursor rest)
      (if (null? rest) '() (cons (mcar rest) (lambda () (mlist-cursor (mcdr rest))))))

    (define (produced-cursor produce last?)
      (let ((item (produce)))
        (if (last? item) '() (cons item (lambda () (produced-cursor produce last?))))))

    (define (other-cursor object)
      (cond ((made-sequence? object) ((sequence-start object)))
            ((%count? object) (indexed-cursor (lambda (_ index) index) #f 0 object 1))
            ((vector? object) (indexed-cursor vector-ref object 0 (vector-length object) 1))
            ((string? object) (indexed-cursor string-ref object 0 (string-length object) 1))
            ((bytevector? object)
             (indexed-cursor bytevector-u8-ref object 0 (bytevector-length object) 1))
            ((stream? object) (lambda () (stream-cursor object)))
            ((hash? object) (map (lambda (it) (values (car it) (cdr it))) (hash->list object)))
            ((generic-set? object) (reverse (set->list object)))
            ((mpair? object) (mlist-cursor object))
            ((input-port? object)
             (lambda () (produced-cursor (lambda () (read-u8 object)) eof-object?)))
            (else #f)))

    (define (cursor-of object)
      (cond ((list? object) object)
            ((other-cursor object))
            (else (%wrong-type 'for "sequence?" object))))

    ;; (sequence? object): Whether `for` can walk over the object.
    (define (sequence? object)
      (or (made-sequence? object) (list? object) (and (other-cursor object) #t)))

    (define (stream-counting who start end step ended?)
      (for-each (lambda (n) (unless (real? n) (%wrong-type who "a real number" n)))
                (list start end step))
      (let next ((n start)) (if (ended? n) empty-stream (stream-cons n (next (+ n step))))))

    ;; (in-range [start] end [step]): The numbers from `start`, or 0, up to but not including `end`.
    (define in-range
      (case-lambda
        ((end) (in-range 0 end 1))
        ((start end) (in-range start end 1))
        ((start end step)
         (stream-counting 'in-range start end step
                          (lambda (n) (if (< step 0) (<= n end) (>= n end)))))))

    ;; (in-inclusive-range start end [step]): Like `in-range`, but it includes `end`.
    (define in-inclusive-range
      (case-lambda
        ((start end) (in-inclusive-range start end 1))
        ((start end step)
         (stream-counting 'in-inclusive-range start end step
                          (lambda (n) (if (< step 0) (< n end) (> n end)))))))

    ;; (in-naturals [start]): The integers from `start`, or 0, without end.
    (define in-naturals
      (case-lambda
        (() (in-naturals 0))
        ((start)
         (%require in-naturals %count? "a non-negative exact integer" start)
         (in-range start +inf.0))))

    (define-syntax define-slicer
      (syntax-rules ()
        ((_ name kind? expected size ref)
         (define name
           (case-lambda
             ((whole) (name whole 0 #f 1))
             ((whole start) (name whole start #f 1))
             ((whole start end) (name whole start end 1))
             ((whole start end step)
              (%require name kind? expected whole)
              (sequence-from (indexed-cursor ref whole start (or end (size whole)) step))))))))

    ;; (in-vector vector [start end step]): The items of a vector.
    (define-slicer in-vector vector? "a vector" vector-length vector-ref)

    ;; (in-string string [start end step]): The characters of a string.
    (define-slicer in-string string? "a string" string-length string-ref)

    ;; (in-bytes bytes [start end step]): The bytes of a byte string.
    (define-slicer in-bytes bytevector? "bytes?" bytevector-length bytevector-u8-ref)

    (define-syntax define-view
      (syntax-rules ()
        ((_ name kind? expected cursor)
         (define (name whole)
           (%require name kind? expected whole)
           (sequence-from (cursor whole))))))

    ;; (in-list list): The items of a list.
    (define-view in-list list? "a list" values)

    ;; (in-mlist list): The items of a list of mutable pairs.
    (define-view in-mlist (lambda (it) (or (null? it) (mpair? it))) "mlist?" mlist-cursor)

    ;; (in-hash hash): Each key of a hash with its value, as two values.
    (define-view in-hash hash? "a hash" cursor-of)

    ;; (in-hash-keys hash): The keys of a hash.
    (define-view in-hash-keys hash? "a hash" hash-keys)

    ;; (in-hash-values hash): The values of a hash.
    (define-view in-hash-values hash? "a hash" hash-values)

    ;; (in-hash-pairs hash): Each key of a hash with its value, as a pair.
    (define-view in-hash-pairs hash? "a hash" hash->list)

    ;; (in-set set): The members of a set.
    (define-view in-set generic-set? "set?" cursor-of)

    ;; (in-stream stream): The items of a stream.
    (define-view in-stream stream? "stream?" cursor-of)

    ;; (in-value value): The sequence of just that value.
    (define (in-value value) (sequence-from (list value)))

    ;; (in-producer produce [stop]): What `produce` returns, until that is or satisfies `stop`.
    (define (in-producer produce . more)
      (let ((last? (cond ((null? more) (lambda (_) #f))
                         ((procedure? (car more)) (car more))
                         (else (lambda (item) (eq? item (car more))))))
            (arguments (if (null? more) '() (cdr more))))
        (sequence-from (lambda () (produced-cursor (lambda () (apply produce arguments)) last?)))))

    ;; (in-port [read port]): What `read` gives for the port, until its end.
    (define in-port
      (case-lambda
        (() (in-port read))
        ((read) (in-port read (current-input-port)))
        ((read port) (in-producer read eof-object? port))))

    ;; (in-lines [port mode]): The lines of a port, which end as they do for `read-line`.
    (define in-lines
      (case-lambda
        (() (in-lines (current-input-port)))
        ((port) (in-lines port 'any))
        ((port mode) (in-producer read-line eof-object? port mode))))

    ;; (in-input-port-chars port): The characters of a port.
    (define (in-input-port-chars port) (in-port read-char port))

    ;; Makes a sequence from another. `step` takes an item and the cursor for the new sequence's
    ;; rest.
    (define (derived sequence step)
      (sequence-from
       (let next ((cursor (cursor-of sequence)))
         (lambda ()
           (let ((cursor (settled cursor)))
             (if (null? cursor) '() (step (car cursor) (next (cdr cursor)))))))))

    (define (call-on procedure item) (call-with-values (lambda () item) procedure))

    ;; (sequence-map procedure sequence): The procedure's result for each item.
    (define (sequence-map procedure sequence)
      (derived sequence (lambda (item rest) (cons (call-on procedure item) rest))))

    ;; (sequence-filter keep? sequence): The items that satisfy the predicate.
    (define (sequence-filter keep? sequence)
      (derived sequence (lambda (item rest) (if (call-on keep? item) (cons item rest) (rest)))))

    ;; (stop-before sequence stop?): The items before the first that satisfies the predicate.
    (define (stop-before sequence stop?)
      (derived sequence (lambda (item rest) (if (call-on stop? item) '() (cons item rest)))))

    ;; (stop-after sequence stop?): The items up to the first that satisfies the predicate.
    (define (stop-after sequence stop?)
      (derived sequence (lambda (item rest) (cons item (if (call-on stop? item) '() rest)))))

    ;; The items of each sequence in turn, and then those of the cursor that `finish` gives.
    (define (joined-cursor sequences finish)
      (if (null? sequences)
          (finish)
          (let next ((cursor (cursor-of (car sequences))))
            (let ((cursor (settled cursor)))
              (if (null? cursor)
                  (joined-cursor (cdr sequences) finish)
                  (cons (car cursor) (lambda () (next (cdr cursor)))))))))

    ;; (in-sequences sequence ...): The items of each sequence in turn.
    (define (in-sequences . sequences) (sequence-from (joined-cursor sequences list)))

    ;; (in-cycle sequence ...): Like `in-sequences`, over and over.
    (define (in-cycle . sequences) (sequence-from (let again () (joined-cursor sequences again))))

    ;; (in-parallel sequence ...): One item of each sequence at a time, as multiple values.
    (define (in-parallel . sequences)
      (sequence-from
       (let next ((cursors (map cursor-of sequences)))
         (let ((cursors (map (lambda (it) (settled it)) cursors)))
           (if (memq '() cursors)
               '()
               (cons (apply values (map car cursors)) (lambda () (next (map cdr cursors)))))))))

    ;; (in-indexed sequence): Each item with its index, as two values.
    (define (in-indexed sequence) (in-parallel sequence (in-naturals)))

    ;; (sequence-fold combine initial sequence): Calls `(combine result item)` for each item in
    ;; turn.
    (define (sequence-fold combine initial sequence)
      (let next ((cursor (cursor-of sequence)) (result initial))
        (let ((cursor (settled cursor)))
          (if (null? cursor)
              result
              (next (cdr cursor) (apply combine result (%values->list (car cursor))))))))

    ;; (sequence-for-each procedure sequence): Calls the procedure on each item.
    (define (sequence-for-each procedure sequence)
      (sequence-fold (lambda (nothing . item) (apply procedure item) nothing) (if #f #f) sequence))

    ;; (sequence->list sequence): A list of the items.
    (define (sequence->list sequence)
      (reverse (sequence-fold (lambda (rest item) (cons item rest)) '() sequence)))

    ;; (sequence-length sequence): The number of items.
    (define (sequence-length sequence) (sequence-fold (lambda (count . _) (+ count 1)) 0 sequence))

    ;; (sequence-count test? sequence): The number of items that satisfy the predicate.
    (define (sequence-count test? sequence) (sequence-length (sequence-filter test? sequence)))

    ;; The first of the test's results that is `decisive?`, or else the last, or else `initial`.
    (define (search test? sequence initial decisive?)
      (let next ((cursor (cursor-of sequence)) (result initial))
        (let ((cursor (if (decisive? result) '() (settled cursor))))
          (if (null? cursor) result (next (cdr cursor) (call-on test? (car cursor)))))))

    ;; (sequence-andmap test? sequence): Like `andmap`, for a sequence.
    (define (sequence-andmap test? sequence) (search test? sequence #t not))

    ;; (sequence-ormap test? sequence): Like `ormap`, for a sequence.
    (define (sequence-ormap test? sequence) (search test? sequence #f values))

    ;; (sequence-tail sequence count): The sequence without its first `count` items.
    (define (sequence-tail sequence count)
      (%require sequence-tail %count? "a non-negative exact integer" count)
      (sequence-from
       (let skip ((cursor (cursor-of sequence)) (left count))
         (if (= left 0)
             cursor
             (let ((cursor (settled cursor)))
               (when (null? cursor) (%wrong-type 'sequence-tail "a longer sequence" sequence))
               (skip (cdr cursor) (- left 1)))))))

    ;; (in-slice size sequence): The items in lists of that size. The last may be shorter.
    (define (in-slice size sequence)
      (unless (and (%count? size) (> size 0)) (%wrong-type 'in-slice "a positive integer" size))
      (sequence-from
       (let gather ((cursor (cursor-of sequence)) (slice '()) (left size))
         (if (= left 0)
             (cons (reverse slice) (lambda () (gather cursor '() size)))
             (let ((cursor (settled cursor)))
               (cond ((pair? cursor) (gather (cdr cursor) (cons (car cursor) slice) (- left 1)))
                     ((null? slice) '())
                     (else (list (reverse slice)))))))))

    ;; (sequence->stream sequence): A stream of the items.
    (define (sequence->stream sequence)
      (let next ((cursor (cursor-of sequence)))
        (stream-lazy
         (let ((cursor (settled cursor)))
           (if (null? cursor) empty-stream (stream-cons (car cursor) (next (cdr cursor))))))))

    ;; (sequence-ref sequence index): The item at the index.
    (define (sequence-ref sequence index) (stream-ref (sequence->stream sequence) index))))
