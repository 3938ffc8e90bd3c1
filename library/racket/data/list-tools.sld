;;; The procedures of racket/list that build, search and rearrange lists.
(define-library (racket data list-tools)
  (export add-between append* append-map argmax argmin cartesian-product check-duplicates
          combinations count filter-map filter-not flatten group-by inclusive-range index-of
          index-where indexes-of indexes-where make-list partition permutations range
          remf remf* remove-duplicates shuffle)
  (import (rename (%system) (make-list make-filled-list))
          (only (srfi 1) append-reverse concatenate list-index partition)
          (racket data base-lists)
          (racket data checks)
          (racket data comparisons)
          (only (racket data equality) equal?)
          (racket data tables)
          (only (racket keywords) keyword-lambda))
  (begin
    ;;; Building

    ;; (make-list count value): A list of `count` copies of the value.
    (define (make-list count value) (make-filled-list count value))

    (define (numbers who start end step before? after?)
      (for-each (lambda (n) (unless (real? n) (%wrong-type who "a real number" n)))
                (list start end step))
      (do ((n start (+ n step)) (items '() (cons n items)))
          ((not (if (negative? step) (after? n end) (before? n end))) (reverse items))))

    ;; (range [start] end [step]): A list of the numbers from `start` up to but not including `end`.
    (define range
      (case-lambda
        ((end) (range 0 end 1))
        ((start end) (range start end 1))
        ((start end step) (numbers 'range start end step < >))))

    ;; (inclusive-range start end [step]): Like `range`, but it may include `end`.
    (define inclusive-range
      (case-lambda
        ((start end) (inclusive-range start end 1))
        ((start end step) (numbers 'inclusive-range start end step <= >=))))

    ;; (append* list ... lists): Appends the lists, and then each of `lists`.
    (define (append* first . more)
      (let ((lists (apply list* first more)))
        (check-list 'append* lists)
        (concatenate lists)))

    ;; (append-map procedure list more ...): Appends the procedure's results for each item.
    (define (append-map procedure first . more) (concatenate (apply map procedure first more)))

    ;; (flatten tree): A list of the leaves of a tree of pairs, from left to right.
    (define (flatten tree)
      (let walk ((tree tree) (leaves '()))
        (cond ((null? tree) leaves)
              ((pair? tree) (walk (car tree) (walk (cdr tree) leaves)))
              (else (cons tree leaves)))))

    ;; (add-between list separator [#:before-last last] [#:splice? splice?] [#:before-first first]
    ;; [#:after-last after]): The list with the separator between its items. With `#:splice?`, the
    ;; separators are lists, whose items are added.
    (define add-between
      (keyword-lambda add-between (items separator)
                      ((before-last separator) (before-first '()) (after-last '()) (splice? #f))
        (define (piece separator) (if splice? separator (list separator)))
        (check-list 'add-between items)
        (unless (or splice? (and (null? before-first) (null? after-last)))
          (fail 'add-between "#:before-first and #:after-last need #:splice?"))
        (append before-first
                (let join ((rest items))
                  (if (or (null? rest) (null? (cdr rest)))
                      rest
                      (cons (car rest)
                            (append (piece (if (null? (cddr rest)) before-last separator))
                                    (join (cdr rest))))))
                after-last)))

    ;;; Filtering and searching

    ;; (filter-map procedure list more ...): The procedure's results that are not `#f`.
    (define (filter-map procedure first . more) (filter identity (apply map procedure first more)))

    ;; (count test? list more ...): How many items pass the test.
    (define (count test? first . more) (length (apply filter-map test? first more)))

    ;; (filter-not test? list): The items that fail the test.
    (define (filter-not test? items)
      (check-procedure 'filter-not test?)
      (check-list 'filter-not items)
      (filter (lambda (item) (not (test? item))) items))

    ;; (remf test? list): The list without the first item that passes the test.
    (define (remf test? items)
      (check-procedure 'remf test?)
      (remove #f items (lambda (ignored item) (test? item))))

    ;; (remf* test? list): The list without the items that pass the test.
    (define (remf* test? items) (filter-not test? items))

    ;; (index-where list test?): The index of the first item that passes the test, or `#f`.
    (define (index-where items test?) (check-list 'index-where items) (list-index test? items))

    ;; (indexes-where list test?): The indices of the items that pass the test.
    (define (indexes-where items test?)
      (check-list 'indexes-where items)
      (filter-map (lambda (item index) (and (test? item) index)) items (iota (length items))))

    (define-syntax define-search
      (syntax-rules ()
        ((_ name search)
         (define name
           (case-lambda
             ((items wanted) (name items wanted equal?))
             ((items wanted same?)
              (check-list 'name items)
              (search items (lambda (item) (same? item wanted)))))))))

    ;; (index-of list item [same?]): The index of the first match of the item, or `#f`.
    (define-search index-of index-where)

    ;; (indexes-of list item [same?]): The indices of the matches of the item.
    (define-search indexes-of indexes-where)

    (define (extreme who better? measure items)
      (define (score item)
        (let ((n (measure item)))
          (if (real? n) n (%wrong-type who "a procedure that gives real numbers" measure))))
      (unless (and (pair? items) (list? items)) (%wrong-type who "a non-empty list" items))
      (let loop ((rest (cdr items)) (best (car items)) (record (score (car items))))
        (if (null? rest)
            best
            (let ((n (score (car rest))))
              (if (better? n record)
                  (loop (cdr rest) (car rest) n)
                  (loop (cdr rest) best record))))))

    ;; (argmin measure list): The first item whose measure is least.
    (define (argmin measure items) (extreme 'argmin < measure items))

    ;; (argmax measure list): The first item whose measure is greatest.
    (define (argmax measure items) (extreme 'argmax > measure items))

    ;;; Duplicates

    ;; Makes a procedure that gives each class of keys its own pair, whose cdr starts as `()`. It
    ;; hashes when it knows the comparison.
    (define (classifier who same?)
      (check-procedure who same?)
      (let* ((comparison (cond ((eq? same? equal?) by-equal)
                               ((eq? same? eqv?) by-eqv)
                               (else (and (eq? same? eq?) by-eq))))
             (table (and comparison (make-mutable-table comparison #f)))
             (classes '()))
        (lambda (key)
          (or (if table (table-ref table key #f) (assoc key classes same?))
              (let ((class (list key)))
                (if table (table-set! table key class) (set! classes (cons class classes)))
                class)))))

    ;; Makes a procedure that says whether it has been given an item with the same key before.
    (define (repeat-detector who items same? key)
      (check-list who items)
      (let ((class-of (classifier who same?)))
        (lambda (item)
          (let ((class (class-of (if key (key item) item))))
            (or (eq? (cdr class) #t) (begin (set-cdr! class #t) #f))))))

    ;; (remove-duplicates list [same?] [#:key key]): The list with only the first of equal items.
    (define remove-duplicates
      (keyword-lambda remove-duplicates (items (same? equal?)) ((key #f))
        (filter-not (repeat-detector 'remove-duplicates items same? key) items)))

    ;; (check-duplicates list [same?] [#:key key] [#:default failure]): The first item that repeats
    ;; an earlier one. If there is none, gives `failure`, or calls it if it is a procedure.
    (define check-duplicates
      (keyword-lambda check-duplicates (items (same? equal?)) ((key #f) (default #f))
        (cond ((memf (repeat-detector 'check-duplicates items same? key) items) => car)
              ((procedure? default) (default))
              (else default))))

    ;; (group-by key list [same?]): The items in lists that share a key, in order of appearance.
    (define group-by
      (case-lambda
        ((key items) (group-by key items equal?))
        ((key items same?)
         (check-list 'group-by items)
         (let ((class-of (classifier 'group-by same?)))
           (map (lambda (class) (reverse (cdr class)))
                (filter-map (lambda (item)
                              (let ((class (class-of (key item))))
                                (set-cdr! class (cons item (cdr class)))
                                (and (null? (cddr class)) class)))
                            items))))))

    ;;; Rearranging

    ;; (shuffle list): The items in a random order.
    (define (shuffle items)
      (check-list 'shuffle items)
      (let ((shuffled (make-vector (length items) #f)))
        (do ((rest items (cdr rest)) (index 0 (+ index 1)))
            ((null? rest) (vector->list shuffled))
          (let ((other (random (+ index 1))))
            (vector-set! shuffled index (vector-ref shuffled other))
            (vector-set! shuffled other (car rest))))))

    ;; (cartesian-product list ...): Every list that has one item from each of the lists.
    (define (cartesian-product . lists)
      (foldr (lambda (items tails)
               (check-list 'cartesian-product items)
               (append-map (lambda (item) (map (lambda (tail) (cons item tail)) tails)) items))
             '(())
             lists))

    ;; (combinations list [size]): Every sublist, or every one of the given size.
    (define combinations
      (case-lambda
        ((items)
         (check-list 'combinations items)
         (foldr (lambda (item tails)
                  (append-map (lambda (tail) (list tail (cons item tail))) tails))
                '(())
                items))
        ((items size)
         (check-list 'combinations items)
         (check-count 'combinations size)
         (let choose ((rest items) (left (length items)) (size size) (chosen '()) (later '()))
           (cond ((= size 0) (cons (reverse chosen) later))
                 ((< left size) later)
                 (else (choose (cdr rest) (- left 1) (- size 1) (cons (car rest) chosen)
                               (choose (cdr rest) (- left 1) size chosen later))))))))

    ;; (permutations list): Every ordering of the items.
    (define (permutations items)
      (check-list 'permutations items)
      (let arrange ((unused (reverse items)) (tail '()) (later '()))
        (if (null? unused)
            (cons tail later)
            (let pick ((rest unused) (skipped '()))
              (if (null? rest)
                  later
                  (arrange (append-reverse skipped (cdr rest))
                           (cons (car rest) tail)
                           (pick (cdr rest) (cons (car rest) skipped))))))))))
