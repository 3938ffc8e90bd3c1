;;; Racket's vectors, with racket/vector.
(define-library (racket data vectors)
  (export build-vector list->vector make-vector vector vector->immutable-vector vector->list
          vector->values vector-append vector-argmax vector-argmin vector-copy vector-copy!
          vector-count vector-drop vector-drop-right vector-empty? vector-fill! vector-filter
          vector-filter-not vector-immutable vector-length vector-map vector-map! vector-member
          vector-memq vector-memv vector-ref vector-set! vector-set*! vector-sort vector-sort!
          vector-split-at vector-split-at-right vector-take vector-take-right vector?)
  (import (rename (%system) (make-vector make-filled-vector) (vector-map map-shortest))
          (only (racket data lists) argmax argmin count filter-not index-of sort)
          (racket data checks)
          (only (racket data equality) equal?)
          (only (racket keywords) keyword-apply keyword-lambda string->keyword))
  (begin
    ;; (make-vector size [fill]): A new vector whose items are all `fill`, or 0.
    (define make-vector
      (case-lambda
        ((size) (make-filled-vector size 0))
        ((size fill) (make-filled-vector size fill))))

    ;; (build-vector size procedure): A vector of the procedure's results for 0 up to `size`.
    (define (build-vector size procedure)
      (check-count 'build-vector size)
      (check-procedure 'build-vector procedure)
      (do ((items (make-vector size)) (index 0 (+ index 1))) ((= index size) items)
        (vector-set! items index (procedure index))))

    ;; (vector-immutable item ...): A vector of the items. Evlis does not stop it being changed.
    (define (vector-immutable . items) (list->vector items))

    ;; (vector->immutable-vector vector): A copy. Evlis does not stop it being changed.
    (define (vector->immutable-vector items) (vector-copy items))

    ;; (vector->values vector [start] [end]): The items, as separate values.
    (define (vector->values items . range) (apply values (apply vector->list items range)))

    (define (size-of who items) (check-vector who items) (vector-length items))

    (define (list-of who items) (check-vector who items) (vector->list items))

    ;; (vector-empty? vector): Whether the vector has no items.
    (define (vector-empty? items) (= (size-of 'vector-empty? items) 0))

    ;; (vector-set*! vector index value ...): Stores each value at the index before it.
    (define (vector-set*! items . changes)
      (when (odd? (length changes)) (fail 'vector-set*! "an index has no value in" changes))
      (do ((rest changes (cddr rest))) ((null? rest))
        (vector-set! items (car rest) (cadr rest))))

    ;;; Walks

    (define (check-walk who procedure vectors)
      (check-procedure who procedure)
      (let ((sizes (map (lambda (items) (size-of who items)) vectors)))
        (unless (apply = sizes) (fail who "all vectors must have same size, got lengths" sizes))))

    ;; (vector-map procedure vector more ...): A new vector of the procedure's results for each
    ;; item.
    (define (vector-map procedure first . more)
      (check-walk 'vector-map procedure (cons first more))
      (apply map-shortest procedure first more))

    ;; (vector-map! procedure vector more ...): Stores each result in the first vector, and gives
    ;; it.
    (define (vector-map! procedure first . more)
      (check-walk 'vector-map! procedure (cons first more))
      (do ((index 0 (+ index 1))) ((= index (vector-length first)) first)
        (vector-set! first index
                     (apply procedure
                            (vector-ref first index)
                            (map (lambda (items) (vector-ref items index)) more)))))

    ;; (vector-count test? vector more ...): How many items pass the test.
    (define (vector-count test? first . more)
      (check-walk 'vector-count test? (cons first more))
      (apply count test? (map vector->list (cons first more))))

    ;; (vector-filter test? vector): A new vector of the items that pass the test.
    (define (vector-filter test? items)
      (list->vector (filter test? (list-of 'vector-filter items))))

    ;; (vector-filter-not test? vector): A new vector of the items that fail the test.
    (define (vector-filter-not test? items)
      (list->vector (filter-not test? (list-of 'vector-filter-not items))))

    ;; (vector-argmin measure vector): The first item whose measure is least.
    (define (vector-argmin measure items) (argmin measure (list-of 'vector-argmin items)))

    ;; (vector-argmax measure vector): The first item whose measure is greatest.
    (define (vector-argmax measure items) (argmax measure (list-of 'vector-argmax items)))

    ;; (vector-member item vector): The index of the first item that is `equal?` to it, or `#f`.
    (define (vector-member item items) (index-of (list-of 'vector-member items) item equal?))

    ;; (vector-memv item vector): Like `vector-member`, with `eqv?`.
    (define (vector-memv item items) (index-of (list-of 'vector-memv items) item eqv?))

    ;; (vector-memq item vector): Like `vector-member`, with `eq?`.
    (define (vector-memq item items) (index-of (list-of 'vector-memq items) item eq?))

    ;;; Parts

    (define (from-left who items count)
      (check-range who 0 count (size-of who items))
      count)

    (define (from-right who items count) (- (size-of who items) (from-left who items count)))

    ;; (vector-take vector count): A new vector of the first `count` items.
    (define (vector-take items count) (vector-copy items 0 (from-left 'vector-take items count)))

    ;; (vector-drop vector count): A new vector of all but the first `count` items.
    (define (vector-drop items count) (vector-copy items (from-left 'vector-drop items count)))

    ;; (vector-take-right vector count): A new vector of the last `count` items.
    (define (vector-take-right items count)
      (vector-copy items (from-right 'vector-take-right items count)))

    ;; (vector-drop-right vector count): A new vector of all but the last `count` items.
    (define (vector-drop-right items count)
      (vector-copy items 0 (from-right 'vector-drop-right items count)))

    ;; (vector-split-at vector count): The first `count` items and the rest, as two vectors.
    (define (vector-split-at items count)
      (values (vector-take items count) (vector-drop items count)))

    ;; (vector-split-at-right vector count): The rest and the last `count` items, as two vectors.
    (define (vector-split-at-right items count)
      (values (vector-drop-right items count) (vector-take-right items count)))

    ;;; Sorting

    (define (sorted who items before? start end key cache-keys?)
      (check-range who start (or end (size-of who items)) (size-of who items))
      (list->vector
       (keyword-apply sort (map string->keyword '("cache-keys?" "key")) (list cache-keys? key)
                      (list (vector->list items start (or end (vector-length items))) before?))))

    ;; (vector-sort vector before? [start] [end] [#:key key] [#:cache-keys? cache?]): A new vector
    ;; of the items in order.
    (define vector-sort
      (keyword-lambda vector-sort (items before? (start 0) (end #f)) ((key #f) (cache-keys? #f))
        (sorted 'vector-sort items before? start end key cache-keys?)))

    ;; (vector-sort! vector before? [start] [end] [#:key key] [#:cache-keys? cache?]): Puts the
    ;; items in order.
    (define vector-sort!
      (keyword-lambda vector-sort! (items before? (start 0) (end #f)) ((key #f) (cache-keys? #f))
        (vector-copy! items start
                      (sorted 'vector-sort! items before? start end key cache-keys?))))))
