;;; Lists, vectors and numbers, beyond what the SRFIs have.
(define-library (private script data)
  (export atom? list* remove delq delv delq! except-last-pair except-last-pair! sublist enumerate
          make-initialized-list reduce-left list-search-positive andmap ormap and-map or-map
          merge-sort stable-sort stream-length stream-last-pair stream-accumulate
          make-initialized-vector subvector subvector->list vector-head vector-tail vector-grow
          vector-first vector-last make-cell cell? cell-contents set-cell-contents!
          1- cube exact-nonnegative-integer? exact-rational? floor->exact ceiling->exact
          round->exact truncate->exact exact-floor exact-ceiling exact-round integer-floor log10
          logand logior logxor lognot logcount ash bit-and bit-or bit-xor shift-left shift-right
          boolean/and boolean/or false?)
  (import (%system)
          (rename (only (srfi 1) any every cons* delete drop-right find list-tabulate remove)
                  (remove remove-if))
          (only (srfi 151) bitwise-not))
  (begin
    ;;; Lists

    ;; (atom? object): Whether the object is not a pair.
    (define (atom? object) (not (pair? object)))
    ;; (list* item ... tail): The same as `cons*`.
    (define list* cons*)

    ;; (remove unwanted list): A copy without the items for which the procedure `unwanted` is true.
    ;; Given anything else, it leaves out the items that are `equal?` to that, as in Chez Scheme.
    (define (remove unwanted items)
      (if (procedure? unwanted) (remove-if unwanted items) (delete unwanted items)))

    ;; (delq object list): A copy without the items that are `eq?` to the object.
    (define (delq object items) (delete object items eq?))
    ;; (delv object list): Like `delq`, with `eqv?`.
    (define (delv object items) (delete object items eqv?))
    ;; (delq! object list): The same as `delq`.
    (define delq! delq)
    ;; (except-last-pair list): A copy without the last item.
    (define (except-last-pair items) (drop-right items 1))

    ;; (except-last-pair! list): Cuts the last item off the list, and gives what is left.
    (define (except-last-pair! items)
      (let ((kept (length (except-last-pair items))))
        (if (= kept 0) '() (begin (set-cdr! (list-tail items (- kept 1)) '()) items))))

    ;; (sublist list start end): A new list of the items from the index `start` to before `end`.
    (define (sublist items start end) (list-tail (%take 'sublist items end) start))
    ;; (enumerate list): A list of the items' indexes.
    (define (enumerate items) (iota (length items)))
    ;; (make-initialized-list count procedure): The same as `list-tabulate`.
    (define make-initialized-list list-tabulate)

    ;; (reduce-left combine default list): Like `reduce`, with `(combine result item)`.
    (define (reduce-left combine default items)
      (reduce (lambda (item result) (combine result item)) default items))

    ;; (list-search-positive list test): The first item that passes the test, or `#f`.
    (define (list-search-positive items test) (find test items))
    ;; (andmap test list more ...): The same as `every`.
    (define andmap every)
    ;; (ormap test list more ...): The same as `any`.
    (define ormap any)
    ;; (and-map test list): The same as `every`.
    (define and-map every)
    ;; (or-map test list): The same as `any`.
    (define or-map any)

    ;; (merge-sort sequence before?): The same as `sort`.
    (define merge-sort sort)
    ;; (stable-sort sequence before?): The same as `sort`.
    (define stable-sort sort)

    ;;; Streams

    ;; (stream-length stream): How many items a finite stream has.
    (define (stream-length stream)
      (do ((rest stream (stream-cdr rest)) (count 0 (+ count 1))) ((null? rest) count)))

    ;; (stream-last-pair stream): The stream of the last item alone.
    (define (stream-last-pair stream)
      (if (null? (stream-cdr stream)) stream (stream-last-pair (stream-cdr stream))))

    ;; (stream-accumulate combine default stream): Like `reduce-left`, for a finite stream.
    (define (stream-accumulate combine default stream)
      (reduce-left combine default (stream->list stream)))

    ;;; Vectors and cells

    ;; (make-initialized-vector count procedure): A vector of the procedure's result for each index.
    (define (make-initialized-vector count item-at) (list->vector (list-tabulate count item-at)))
    ;; (subvector vector start end): A new vector of the items from `start` to before `end`.
    (define (subvector items start end) (vector-copy items start end))
    ;; (subvector->list vector start end): A list of the items from `start` to before `end`.
    (define (subvector->list items start end) (vector->list items start end))
    ;; (vector-head vector end): A new vector of the items before the index `end`.
    (define (vector-head items end) (vector-copy items 0 end))
    ;; (vector-tail vector start): A new vector of the items from the index `start` on.
    (define (vector-tail items start) (vector-copy items start))
    ;; (vector-first vector): The first item.
    (define (vector-first items) (vector-ref items 0))
    ;; (vector-last vector): The last item.
    (define (vector-last items) (vector-ref items (max 0 (- (vector-length items) 1))))

    ;; (vector-grow vector count): A new vector of `count` items that begins with the old ones.
    (define (vector-grow items count)
      (let ((grown (make-vector count #f))) (vector-copy! grown 0 items) grown))

    ;; (make-cell object): A new cell, which holds one object.
    ;; (cell? object): Whether the object is a cell.
    ;; (cell-contents cell): What the cell holds.
    ;; (set-cell-contents! cell object): Replaces what the cell holds.
    (define-record-type cell (make-cell contents) cell? (contents cell-contents set-cell-contents!))

    ;;; Numbers

    ;; (1- number): The number minus one.
    (define (1- n) (- n 1))
    ;; (cube number): The number to the power 3.
    (define (cube z) (* z z z))
    ;; (exact-nonnegative-integer? object): Whether the object is an exact integer, from 0 up.
    (define (exact-nonnegative-integer? object) (%count? object))
    ;; (exact-rational? object): Whether the object is an exact integer or fraction.
    (define (exact-rational? object) (and (rational? object) (exact? object)))
    ;; (floor->exact number): Like `floor`, with an exact result.
    (define (floor->exact x) (exact (floor x)))
    ;; (ceiling->exact number): Like `ceiling`, with an exact result.
    (define (ceiling->exact x) (exact (ceiling x)))
    ;; (round->exact number): Like `round`, with an exact result.
    (define (round->exact x) (exact (round x)))
    ;; (truncate->exact number): Like `truncate`, with an exact result.
    (define (truncate->exact x) (exact (truncate x)))
    ;; (exact-floor number): The same as `floor->exact`.
    (define exact-floor floor->exact)
    ;; (exact-ceiling number): The same as `ceiling->exact`.
    (define exact-ceiling ceiling->exact)
    ;; (exact-round number): The same as `round->exact`.
    (define exact-round round->exact)
    ;; (integer-floor dividend divisor): The same as `floor-quotient`.
    (define integer-floor floor-quotient)

    ;; (log10 number): The logarithm in base 10, which is whole for a power of 10.
    (define (log10 z)
      (let ((power (inexact (log z 10))))
        (if (and (rational? power) (= z (expt 10 (round->exact power)))) (round power) power)))

    ;; (logand integer ...): The same as `bitwise-and`.
    (define logand bitwise-and)
    ;; (logior integer ...): The same as `bitwise-ior`.
    (define logior bitwise-ior)
    ;; (logxor integer ...): The same as `bitwise-xor`.
    (define logxor bitwise-xor)
    ;; (lognot integer): The same as `bitwise-not`.
    (define lognot bitwise-not)
    ;; (logcount integer): The same as `bit-count`.
    (define logcount bit-count)
    ;; (ash integer count): The same as `arithmetic-shift`.
    (define ash arithmetic-shift)
    ;; (bit-and integer ...): The same as `bitwise-and`.
    (define bit-and bitwise-and)
    ;; (bit-or integer ...): The same as `bitwise-ior`.
    (define bit-or bitwise-ior)
    ;; (bit-xor integer ...): The same as `bitwise-xor`.
    (define bit-xor bitwise-xor)
    ;; (shift-left integer count): The integer times 2 to the power `count`.
    (define (shift-left n count) (arithmetic-shift n count))
    ;; (shift-right integer count): The integer over 2 to the power `count`, rounded down.
    (define (shift-right n count) (arithmetic-shift n (- count)))

    ;;; Booleans

    ;; (boolean/and object ...): Whether none of the objects is `#f`.
    (define (boolean/and . objects) (not (memq #f objects)))
    ;; (boolean/or object ...): Whether any of the objects is not `#f`.
    (define (boolean/or . objects) (and (any values objects) #t))
    ;; (false? object): The same as `not`.
    (define (false? object) (not object))))
