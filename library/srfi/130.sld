;;; SRFI 130: the string library with cursors. Indexing a string takes constant time, so a cursor
;;; is an index, and every procedure that then means what it does in SRFI 13 is SRFI 13's.
(define-library (srfi 130)
  (export string-cursor? string-cursor-start string-cursor-end string-cursor-next string-cursor-prev
          string-cursor-forward string-cursor-back string-cursor=? string-cursor<? string-cursor>?
          string-cursor<=? string-cursor>=? string-cursor-diff string-cursor->index
          string-index->cursor string-null? string-every string-any
          string-tabulate string-unfold string-unfold-right
          string->list/cursors string->vector/cursors reverse-list->string string-join
          string-ref/cursor substring/cursors string-copy/cursors
          string-take string-take-right string-drop string-drop-right string-pad string-pad-right
          string-trim string-trim-right string-trim-both
          string-prefix-length string-suffix-length string-prefix? string-suffix?
          string-index string-index-right string-skip string-skip-right
          string-contains string-contains-right
          string-reverse string-concatenate string-concatenate-reverse string-fold string-fold-right
          string-for-each-cursor string-replicate string-count string-replace string-split
          string-filter string-remove)
  (import (scheme base)
          (rename (except (srfi 13) string-map string-for-each)
                  (string-index index-or-false) (string-index-right right-index-or-false)
                  (string-skip skip-or-false) (string-skip-right right-skip-or-false))
          (only (srfi 14) char-set?)
          (private argument-checks))
  (begin
    ;; Defines a procedure whose last arguments are an optional range of `text`.
    (define-syntax define-ranged
      (syntax-rules ()
        ((_ (name argument ...) (text start end) body ...)
         (define (name argument ... . range)
           (let-string-start+end (start end) 'name text range body ...)))))

    ;;; Cursors

    ;; (string-cursor? object): Whether `object` can be a cursor, which is the same as an index.
    (define (string-cursor? object) (and (exact-integer? object) (>= object 0)))

    (define (check-cursor who text cursor)
      (check-substring-spec who text cursor cursor)
      cursor)

    ;; (string-cursor-start string): The cursor of the first character of `string`.
    (define (string-cursor-start text) (check-cursor 'string-cursor-start text 0))

    ;; (string-cursor-end string): The cursor after the last character of `string`.
    (define (string-cursor-end text) (string-length (check-string 'string-cursor-end text)))

    (define (move who text cursor distance)
      (let ((moved (+ (check-cursor who text cursor) distance)))
        (if (<= 0 moved (string-length text))
            moved
            (fail who "the cursor would leave the string, at" moved))))

    ;; (string-cursor-next string cursor): The cursor after `cursor`.
    (define (string-cursor-next text cursor) (move 'string-cursor-next text cursor 1))

    ;; (string-cursor-prev string cursor): The cursor before `cursor`.
    (define (string-cursor-prev text cursor) (move 'string-cursor-prev text cursor -1))

    ;; (string-cursor-forward string cursor count): The cursor `count` characters after `cursor`.
    (define (string-cursor-forward text cursor count)
      (move 'string-cursor-forward text cursor (check-count 'string-cursor-forward count)))

    ;; (string-cursor-back string cursor count): The cursor `count` characters before `cursor`.
    (define (string-cursor-back text cursor count)
      (move 'string-cursor-back text cursor (- (check-count 'string-cursor-back count))))

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ name holds?)
         (define (name a b)
           (holds? (check-type 'name string-cursor? "a cursor" a)
                   (check-type 'name string-cursor? "a cursor" b))))))

    ;; (string-cursor=? a b): Whether the cursors are the same.
    (define-comparison string-cursor=? =)

    ;; (string-cursor<? a b): Whether the cursor `a` is before `b`.
    (define-comparison string-cursor<? <)

    ;; (string-cursor>? a b): Whether the cursor `a` is after `b`.
    (define-comparison string-cursor>? >)

    ;; (string-cursor<=? a b): Whether the cursor `a` is not after `b`.
    (define-comparison string-cursor<=? <=)

    ;; (string-cursor>=? a b): Whether the cursor `a` is not before `b`.
    (define-comparison string-cursor>=? >=)

    ;; (string-cursor-diff string start end): The number of characters from `start` to `end`.
    (define (string-cursor-diff text start end)
      (- (check-cursor 'string-cursor-diff text end) (check-cursor 'string-cursor-diff text start)))

    ;; (string-cursor->index string cursor): The index that `cursor` stands for.
    (define (string-cursor->index text cursor) (check-cursor 'string-cursor->index text cursor))

    ;; (string-index->cursor string index): The cursor for `index`.
    (define (string-index->cursor text index) (check-cursor 'string-index->cursor text index))

    ;;; Conversion and selection

    ;; (string->list/cursors string [start] [end]): A list of the characters in the range.
    (define-ranged (string->list/cursors text) (text start end) (string->list text start end))

    ;; (string->vector/cursors string [start] [end]): A vector of the characters in the range.
    (define-ranged (string->vector/cursors text) (text start end) (string->vector text start end))

    ;; (string-ref/cursor string cursor): The character at `cursor`.
    (define (string-ref/cursor text cursor)
      (if (< (check-cursor 'string-ref/cursor text cursor) (string-length text))
          (string-ref text cursor)
          (fail 'string-ref/cursor "there is no character at the end cursor" cursor)))

    ;; (substring/cursors string start [end]): The part of `string` from `start` to `end`.
    (define-ranged (substring/cursors text) (text start end) (substring text start end))

    ;; (string-copy/cursors string [start] [end]): A new string of the characters in the range.
    (define-ranged (string-copy/cursors text) (text start end) (substring text start end))

    ;;; Searching

    (define (check-test who test)
      (check-type who (lambda (test) (or (procedure? test) (char? test) (char-set? test)))
                  "a character, char-set or predicate" test))

    (define (cursor-after index start) (if index (+ index 1) start))

    ;; (string-index string test [start] [end]): The cursor of the first character that fits `test`,
    ;; or `end`.
    (define-ranged (string-index text test) (text start end)
      (or (index-or-false text test start end) end))

    ;; (string-index-right string test [start] [end]): The cursor after the last character that fits
    ;; `test`, or `start`.
    (define-ranged (string-index-right text test) (text start end)
      (cursor-after (right-index-or-false text test start end) start))

    ;; (string-skip string test [start] [end]): The cursor of the first character that does not fit
    ;; `test`, or `end`.
    (define-ranged (string-skip text test) (text start end)
      (or (skip-or-false text test start end) end))

    ;; (string-skip-right string test [start] [end]): The cursor after the last character that does
    ;; not fit `test`, or `start`.
    (define-ranged (string-skip-right text test) (text start end)
      (cursor-after (right-skip-or-false text test start end) start))

    ;; (string-contains-right a b [a-start] [a-end] [b-start] [b-end]): The cursor in `a` where `b`
    ;; last occurs, or #f.
    (define (string-contains-right text pattern . ranges)
      (let-string-start+end (start end rest) 'string-contains-right text ranges
        (let-string-start+end (from to) 'string-contains-right pattern rest
          (let ((reversed (string-reverse pattern from to)) (size (- to from)))
            ;; A window that doubles keeps the cost in proportion to the distance from `end`.
            (let search ((window (+ size 32)))
              (let* ((left (max start (- end window)))
                     (found (string-contains (string-reverse text left end) reversed)))
                (cond (found (- end found size))
                      ((= left start) #f)
                      (else (search (* window 2))))))))))

    ;;; Whole strings

    ;; (string-for-each-cursor procedure string [start] [end]): Calls `procedure` on the cursor of
    ;; each character in turn.
    (define-ranged (string-for-each-cursor visit text) (text start end)
      (string-for-each-index (check-procedure 'string-for-each-cursor visit) text start end))

    ;; (string-replicate string from to [start] [end]): The part between `from` and `to` of the
    ;; range repeated without end in both directions.
    (define-ranged (string-replicate text from to) (text start end)
      (when (> (check-integer 'string-replicate from) (check-integer 'string-replicate to))
        (fail 'string-replicate "the range ends before it starts:" (list from to)))
      (when (and (= start end) (< from to))
        (fail 'string-replicate "cannot repeat an empty part of" text))
      (xsubstring text from to start end))

    ;; (string-remove test string [start] [end]): A string of the characters that do not fit `test`.
    (define-ranged (string-remove test text) (text start end)
      (string-delete (check-test 'string-remove test) text start end))

    ;; The words of a range that is not empty, last first.
    (define (reversed-words text delimiter limit start end)
      (let loop ((start start) (splits 0) (words '()))
        (let ((found (cond ((eqv? splits limit) #f)
                           ((string-null? delimiter) (and (< (+ start 1) end) (+ start 1)))
                           (else (string-contains text delimiter start end)))))
          (if found
              (loop (+ found (string-length delimiter))
                    (+ splits 1)
                    (cons (substring text start found) words))
              (cons (substring text start end) words)))))

    (define (without-empty-first words) (if (string-null? (car words)) (cdr words) words))

    (define (split text delimiter grammar limit . range)
      (check-string 'string-split delimiter)
      (check-type 'string-split (lambda (name) (memq name '(infix strict-infix prefix suffix)))
                  "infix, strict-infix, prefix or suffix" grammar)
      (when limit (check-count 'string-split limit))
      (let-string-start+end (start end) 'string-split text range
        (cond ((< start end)
               (let ((words (reversed-words text delimiter limit start end)))
                 (case grammar
                   ((prefix) (without-empty-first (reverse words)))
                   ((suffix) (reverse (without-empty-first words)))
                   (else (reverse words)))))
              ((eq? grammar 'strict-infix) (fail 'string-split "strict-infix needs some text"))
              (else '()))))

    ;; (string-split string delimiter [grammar] [limit] [start] [end]): A list of the parts of
    ;; `string` that `string-join` would join with `delimiter`, after at most `limit` splits.
    (define (string-split text delimiter . rest)
      (apply split text delimiter (case (length rest)
                                    ((0) '(infix #f))
                                    ((1) (list (car rest) #f))
                                    (else rest))))))
