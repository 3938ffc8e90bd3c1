;;; SRFI 132: sorting, merging and selection.
;;; Every sort is a stable merge sort, O(n log n) in the worst case.
(define-library (srfi 132)
  (export list-sorted? vector-sorted?
          list-sort list-stable-sort list-sort! list-stable-sort!
          vector-sort vector-stable-sort vector-sort! vector-stable-sort!
          list-merge list-merge! vector-merge vector-merge!
          list-delete-neighbor-dups list-delete-neighbor-dups!
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!)
  (import (%system))
  (begin
    (define fail %assertion-violation)

    (define (check-procedure who value)
      (unless (procedure? value) (fail who "expected a procedure, got" value)))

    (define (checked-length who vec)
      (if (vector? vec) (vector-length vec) (fail who "expected a vector, got" vec)))

    (define (check-range who vec start end)
      (let ((size (checked-length who vec)))
        (unless (and (exact-integer? start) (exact-integer? end) (<= 0 start end size))
          (fail who "expected 0 <= start <= end <= length, got" start end size))))

    ;; Defines a procedure that takes a predicate and then lists.
    (define-syntax define-on-lists
      (syntax-rules ()
        ((_ (name proc items ...) body ...)
         (define (name proc items ...)
           (check-procedure 'name proc)
           (unless (list? items) (fail 'name "expected a list, got" items)) ...
           body ...))))

    ;; Defines a procedure that takes a predicate and a vector, and last an optional start and end.
    (define-syntax define-ranged
      (syntax-rules ()
        ((_ (name proc vec arg ...) (start end) body ...)
         (define name
           (case-lambda
             ((proc vec arg ...) (name proc vec arg ... 0))
             ((proc vec arg ... start)
              (check-procedure 'name proc)
              (name proc vec arg ... start (checked-length 'name vec)))
             ((proc vec arg ... start end)
              (check-procedure 'name proc)
              (check-range 'name vec start end)
              body ...))))))

    ;;; Predicates

    ;; (list-sorted? less? list): Whether no item of `list` is less than the one before it.
    (define-on-lists (list-sorted? less? items)
      (or (null? items)
          (let loop ((previous (car items)) (rest (cdr items)))
            (or (null? rest)
                (and (not (less? (car rest) previous)) (loop (car rest) (cdr rest)))))))

    ;; (vector-sorted? less? vector [start] [end]): Whether no item in the range is less than the
    ;; one before it.
    (define-ranged (vector-sorted? less? vec) (start end)
      (let loop ((i (+ start 1)))
        (or (>= i end)
            (and (not (less? (vector-ref vec i) (vector-ref vec (- i 1)))) (loop (+ i 1))))))

    ;;; Merging

    (define (merge-bounds who less? a b bounds)
      (define (bound i default) (if (< i (length bounds)) (list-ref bounds i) default))
      (check-procedure who less?)
      (when (> (length bounds) 4) (fail who "expected at most four bounds, got" bounds))
      (let ((a-start (bound 0 0)) (a-end (bound 1 (checked-length who a)))
            (b-start (bound 2 0)) (b-end (bound 3 (checked-length who b))))
        (check-range who a a-start a-end)
        (check-range who b b-start b-end)
        (values a-start a-end b-start b-end)))

    ;; (vector-merge less? a b [a-start] [a-end] [b-start] [b-end]): A new sorted vector of the
    ;; items of two sorted ranges, with those of `a` first in a tie.
    (define (vector-merge less? a b . bounds)
      (let-values (((a-start a-end b-start b-end) (merge-bounds 'vector-merge less? a b bounds)))
        (let ((result (make-vector (+ (- a-end a-start) (- b-end b-start)))))
          (%merge-ranges! less? result 0 a a-start a-end b b-start b-end)
          result)))

    ;; (vector-merge! less? target a b [at] [a-start] [a-end] [b-start] [b-end]): Like
    ;; `vector-merge`, but stores the items in `target` from index `at`.
    (define vector-merge!
      (case-lambda
        ((less? to a b) (vector-merge! less? to a b 0))
        ((less? to a b at . bounds)
         (let-values (((a-start a-end b-start b-end)
                       (merge-bounds 'vector-merge! less? a b bounds)))
           (let ((count (+ (- a-end a-start) (- b-end b-start))))
             (unless (and (exact-integer? at)
                          (<= 0 at (- (checked-length 'vector-merge! to) count)))
               (fail 'vector-merge! "the elements do not fit in the target at index" at)))
           ;; Merging straight into an input could overwrite elements that are not yet read.
           (if (or (eq? to a) (eq? to b))
               (vector-copy! to at (vector-merge less? a b a-start a-end b-start b-end))
               (%merge-ranges! less? to at a a-start a-end b b-start b-end))))))

    ;; (list-merge less? a b): A sorted list of the items of two sorted lists, with those of `a`
    ;; first in a tie.
    (define-on-lists (list-merge less? a b)
      (let loop ((a a) (b b))
        (cond ((null? a) b)
              ((null? b) a)
              ((less? (car b) (car a)) (cons (car b) (loop a (cdr b))))
              (else (cons (car a) (loop (cdr a) b))))))

    ;; (list-merge! less? a b): Like `list-merge`, but relinks the pairs of `a` and `b`.
    (define-on-lists (list-merge! less? a b)
      (let ((header (list #f)))
        (let loop ((last header) (a a) (b b))
          (cond ((null? a) (set-cdr! last b))
                ((null? b) (set-cdr! last a))
                ;; Relinking a pair that is in both lists would make a cycle.
                ((eq? a b) (set-cdr! last (list-merge less? a b)))
                ((less? (car b) (car a)) (set-cdr! last b) (loop b a (cdr b)))
                (else (set-cdr! last a) (loop a (cdr a) b))))
        (cdr header)))

    ;;; Sorting

    ;; Sorting a copy means that no element is lost if less? raises an error midway.
    (define (sort-range! less? vec start end)
      (vector-copy! vec start (%merge-sort less? vec start end)))

    ;; (vector-sort less? vector [start] [end]): A new vector of the items in the range, sorted.
    (define-ranged (vector-sort less? vec) (start end) (%merge-sort less? vec start end))

    ;; (vector-stable-sort less? vector [start] [end]): Like `vector-sort`, and sure to keep equal
    ;; items in their order.
    (define-ranged (vector-stable-sort less? vec) (start end) (%merge-sort less? vec start end))

    ;; (vector-sort! less? vector [start] [end]): Sorts the range in place.
    (define-ranged (vector-sort! less? vec) (start end) (sort-range! less? vec start end))

    ;; (vector-stable-sort! less? vector [start] [end]): Like `vector-sort!`, and sure to keep equal
    ;; items in their order.
    (define-ranged (vector-stable-sort! less? vec) (start end) (sort-range! less? vec start end))

    ;; (list-sort less? list): A new list of the items of `list`, sorted.
    (define-on-lists (list-sort less? items) (sort items less?))

    ;; (list-stable-sort less? list): Like `list-sort`, and sure to keep equal items in their order.
    (define-on-lists (list-stable-sort less? items) (sort items less?))

    ;; (list-sort! less? list): The same as `list-sort`.
    (define-on-lists (list-sort! less? items) (sort items less?))

    ;; (list-stable-sort! less? list): The same as `list-stable-sort`.
    (define-on-lists (list-stable-sort! less? items) (sort items less?))

    ;;; Deleting duplicate neighbors

    (define (unlink-duplicates! same? items)
      (unless (null? items)
        (let loop ((kept items) (rest (cdr items)))
          (cond ((null? rest) (set-cdr! kept '()))
                ((same? (car kept) (car rest)) (loop kept (cdr rest)))
                (else (set-cdr! kept rest) (loop rest (cdr rest))))))
      items)

    ;; (list-delete-neighbor-dups same? list): A new list with only the first of each run of items
    ;; that are the same.
    (define-on-lists (list-delete-neighbor-dups same? items)
      (unlink-duplicates! same? (list-copy items)))

    ;; (list-delete-neighbor-dups! same? list): Like `list-delete-neighbor-dups`, but relinks the
    ;; pairs of `list`.
    (define-on-lists (list-delete-neighbor-dups! same? items) (unlink-duplicates! same? items))

    ;; (vector-delete-neighbor-dups! same? vector [start] [end]): Packs the first item of each run
    ;; at the start of the range, and returns the index where they end.
    (define-ranged (vector-delete-neighbor-dups! same? vec) (start end)
      (if (= start end)
          end
          (let loop ((kept start) (i (+ start 1)))
            (cond ((= i end) (+ kept 1))
                  ((same? (vector-ref vec kept) (vector-ref vec i)) (loop kept (+ i 1)))
                  (else (vector-set! vec (+ kept 1) (vector-ref vec i))
                        (loop (+ kept 1) (+ i 1)))))))

    ;; (vector-delete-neighbor-dups same? vector [start] [end]): A new vector with only the first of
    ;; each run of items that are the same.
    (define-ranged (vector-delete-neighbor-dups same? vec) (start end)
      (let ((copy (vector-copy vec start end)))
        (vector-copy copy 0 (vector-delete-neighbor-dups! same? copy))))

    ;;; Selection

    (define (swap! vec i j)
      (let ((element (vector-ref vec i)))
        (vector-set! vec i (vector-ref vec j))
        (vector-set! vec j element)))

    (define (median-of-three less? a b c)
      (if (less? a b)
          (cond ((less? b c) b) ((less? a c) c) (else a))
          (cond ((less? a c) a) ((less? b c) c) (else b))))

    (define longest-range-to-sort 6)

    ;; Puts at index target the element that a sort would put there, with nothing greater before it
    ;; and nothing less after it. Quickselect is linear on average; when poor pivots use up its
    ;; linear budget, it sorts what is left.
    (define (place! less? vec target start end)
      (let narrow ((start start) (end end) (budget (* 6 (- end start))))
        (if (or (<= (- end start) longest-range-to-sort) (< budget 0))
            (sort-range! less? vec start end)
            (let ((pivot (median-of-three less?
                                          (vector-ref vec start)
                                          (vector-ref vec (quotient (+ start end) 2))
                                          (vector-ref vec (- end 1))))
                  (budget (- budget (- end start))))
              (let split ((low start) (i start) (high end))
                (cond ((= i high)
                       (cond ((< target low) (narrow start low budget))
                             ((>= target high) (narrow high end budget))))
                      ((less? (vector-ref vec i) pivot)
                       (swap! vec low i)
                       (split (+ low 1) (+ i 1) high))
                      ((less? pivot (vector-ref vec i))
                       (swap! vec i (- high 1))
                       (split low i (- high 1)))
                      (else (split low (+ i 1) high))))))))

    ;; (vector-select! less? vector k [start] [end]): The item that sorting would put `k` places
    ;; into the range, which it may reorder.
    (define-ranged (vector-select! less? vec k) (start end)
      (unless (and (exact-integer? k) (< -1 k (- end start)))
        (fail 'vector-select! "expected 0 <= k < element count, got" k (- end start)))
      (place! less? vec (+ start k) start end)
      (vector-ref vec (+ start k)))

    ;; (vector-separate! less? vector k [start] [end]): Moves the `k` least items of the range to
    ;; its front, in any order.
    (define-ranged (vector-separate! less? vec k) (start end)
      (unless (and (exact-integer? k) (<= 0 k (- end start)))
        (fail 'vector-separate! "expected 0 <= k <= element count, got" k (- end start)))
      (when (< 0 k (- end start)) (place! less? vec (+ start k) start end)))

    (define (arithmetic-mean a b) (/ (+ a b) 2))

    (define (check-median-arguments who less? vec mean)
      (check-procedure who less?)
      (checked-length who vec)
      (check-procedure who mean))

    (define (median size if-empty mean nth-smallest)
      (let ((half (quotient size 2)))
        (cond ((= size 0) if-empty)
              ((odd? size) (nth-smallest half))
              (else (mean (nth-smallest (- half 1)) (nth-smallest half))))))

    ;; (vector-find-median less? vector default [mean]): The middle item in sorted order, or `mean`
    ;; of the middle two, or `default` if there are none.
    (define vector-find-median
      (case-lambda
        ((less? vec if-empty) (vector-find-median less? vec if-empty arithmetic-mean))
        ((less? vec if-empty mean)
         (check-median-arguments 'vector-find-median less? vec mean)
         (let ((copy (vector-copy vec)))
           (median (vector-length vec) if-empty mean (lambda (k) (vector-select! less? copy k)))))))

    ;; (vector-find-median! less? vector default [mean]): Like `vector-find-median`, but leaves
    ;; `vector` sorted.
    (define vector-find-median!
      (case-lambda
        ((less? vec if-empty) (vector-find-median! less? vec if-empty arithmetic-mean))
        ((less? vec if-empty mean)
         (check-median-arguments 'vector-find-median! less? vec mean)
         (vector-sort! less? vec)
         (median (vector-length vec) if-empty mean (lambda (k) (vector-ref vec k))))))))
