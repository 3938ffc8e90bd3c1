;;; SRFI 134: immutable deques. Each operation at an end takes amortised constant time, even when
;;; old versions are used again.
;;;
;;; This is Okasaki's banker's deque. It has a chain of items from each end, and neither is more
;;; than about three times as long as the other. A chain is a list whose cdr may be a thunk that
;;; computes the rest, so the work of rebalancing is put off, and then shared by all versions.
(define-library (srfi 134)
  (export ideque ideque-tabulate ideque-unfold ideque-unfold-right
          ideque? ideque-empty? ideque= ideque-any ideque-every
          ideque-front ideque-back ideque-remove-front ideque-remove-back
          ideque-add-front ideque-add-back
          ideque-ref ideque-take ideque-take-right ideque-drop ideque-drop-right ideque-split-at
          ideque-length ideque-append ideque-reverse ideque-count ideque-zip
          ideque-map ideque-filter-map ideque-for-each ideque-for-each-right
          ideque-fold ideque-fold-right ideque-append-map
          ideque-filter ideque-remove ideque-partition
          ideque-find ideque-find-right ideque-take-while ideque-take-while-right
          ideque-drop-while ideque-drop-while-right ideque-span ideque-break
          list->ideque ideque->list generator->ideque ideque->generator)
  (import (scheme base)
          (only (srfi 1) append-map count every filter filter-map fold iota partition remove take
                unfold)
          (only (srfi 158) generator->list)
          (private argument-checks))
  (begin
    ;;; Chains

    (define (rest-of chain)
      (when (procedure? (cdr chain)) (set-cdr! chain ((cdr chain))))
      (cdr chain))

    ;; The first `size` items of `chain`, and then the chain that the thunk `more` gives.
    (define (chain-prefix chain size more)
      (cond ((= size 0) (more))
            ((= size 1) (cons (car chain) more))
            (else (cons (car chain) (lambda () (chain-prefix (rest-of chain) (- size 1) more))))))

    (define (chain-tail chain size) (if (= size 0) chain (chain-tail (rest-of chain) (- size 1))))

    (define (reverse-onto chain tail)
      (if (null? chain) tail (reverse-onto (rest-of chain) (cons (car chain) tail))))

    ;;; The representation

    ;; (ideque? object): Whether `object` is an immutable deque.
    (define-record-type %ideque
      (make-ideque front front-size back back-size)
      ideque?
      (front front-of)
      (front-size front-size)
      (back back-of)
      (back-size back-size))

    (define (size-of deque) (+ (front-size deque) (back-size deque)))

    (define (flip deque)
      (make-ideque (back-of deque) (back-size deque) (front-of deque) (front-size deque)))

    (define (share-out long long-size short short-size)
      (let ((kept (quotient (+ long-size short-size 1) 2)))
        (make-ideque (chain-prefix long kept list)
                     kept
                     (chain-prefix short short-size
                                   (lambda () (reverse-onto (chain-tail long kept) '())))
                     (- (+ long-size short-size) kept))))

    (define (balanced front front-size back back-size)
      (cond ((> front-size (+ (* 3 back-size) 1)) (share-out front front-size back back-size))
            ((> back-size (+ (* 3 front-size) 1))
             (flip (share-out back back-size front front-size)))
            (else (make-ideque front front-size back back-size))))

    (define (from-list items)
      (let* ((size (length items)) (half (quotient size 2)))
        (make-ideque (take items half) half (reverse (list-tail items half)) (- size half))))

    (define (to-list deque)
      (let prepend ((chain (front-of deque)))
        (if (null? chain)
            (reverse-onto (back-of deque) '())
            (cons (car chain) (prepend (rest-of chain))))))

    (define (check-ideque who value) (check-type who ideque? "an ideque" value))

    ;; Defines a procedure whose last argument is an ideque, and whose first is a procedure.
    (define-syntax define-higher-order
      (syntax-rules ()
        ((_ (name proc argument ... deque) body ...)
         (define (name proc argument ... deque)
           (check-procedure 'name proc)
           (check-ideque 'name deque)
           body ...))))

    ;; Calls `(visit item index)` from the front, until it gives a true value, which is the result.
    ;; It takes time only for the items that it visits, since the front has a fixed share of them.
    (define (search visit deque)
      (let loop ((chain (front-of deque)) (index 0) (back (back-of deque)))
        (cond ((pair? chain) (or (visit (car chain) index) (loop (rest-of chain) (+ index 1) back)))
              ((null? back) #f)
              (else (loop (reverse-onto back '()) index '())))))

    (define (first-items deque size)
      (if (<= size (front-size deque))
          (reverse (reverse-onto (chain-prefix (front-of deque) size list) '()))
          (take (to-list deque) size)))

    ;;; Constructors and conversions

    ;; (ideque item ...): An ideque of the items, with the first at the front.
    (define (ideque . items) (from-list items))

    ;; (ideque-tabulate size procedure): An ideque of `(procedure index)` for each index below
    ;; `size`.
    (define (ideque-tabulate size proc)
      (check-procedure 'ideque-tabulate proc)
      (from-list (map proc (iota (check-count 'ideque-tabulate size)))))

    ;; (ideque-unfold stop? item-of next seed): An ideque of `item-of` each seed that `next` makes,
    ;; until `stop?` holds.
    (define (ideque-unfold stop? item-of next seed)
      (check-procedures 'ideque-unfold stop? item-of next)
      (from-list (unfold stop? item-of next seed)))

    ;; (ideque-unfold-right stop? item-of next seed): Like `ideque-unfold`, but in reverse order.
    (define (ideque-unfold-right stop? item-of next seed)
      (check-procedures 'ideque-unfold-right stop? item-of next)
      (flip (ideque-unfold stop? item-of next seed)))

    ;; (list->ideque list): An ideque of the items of `list`.
    (define (list->ideque items) (from-list (check-list 'list->ideque items)))

    ;; (ideque->list ideque): A list of the items, from the front.
    (define (ideque->list deque) (to-list (check-ideque 'ideque->list deque)))

    ;; (generator->ideque generator): An ideque of the items that `generator` gives.
    (define (generator->ideque generator)
      (from-list (generator->list (check-procedure 'generator->ideque generator))))

    ;; (ideque->generator ideque): A generator of the items, from the front.
    (define (ideque->generator deque)
      (check-ideque 'ideque->generator deque)
      (lambda ()
        (if (ideque-empty? deque)
            (eof-object)
            (let ((item (ideque-front deque)))
              (set! deque (ideque-remove-front deque))
              item))))

    ;;; The ends. If one chain is empty, the other has at most one item.

    (define (check-not-empty who deque)
      (if (= (size-of (check-ideque who deque)) 0) (fail who "the ideque is empty") deque))

    (define (first-item deque) (car (if (= (front-size deque) 0) (back-of deque) (front-of deque))))

    (define (without-first deque)
      (if (= (front-size deque) 0)
          (make-ideque '() 0 '() 0)
          (balanced (rest-of (front-of deque)) (- (front-size deque) 1)
                    (back-of deque) (back-size deque))))

    (define (with-first deque item)
      (balanced (cons item (front-of deque)) (+ (front-size deque) 1)
                (back-of deque) (back-size deque)))

    ;; (ideque-front ideque): The item at the front.
    (define (ideque-front deque) (first-item (check-not-empty 'ideque-front deque)))

    ;; (ideque-back ideque): The item at the back.
    (define (ideque-back deque) (first-item (flip (check-not-empty 'ideque-back deque))))

    ;; (ideque-remove-front ideque): `ideque` without the item at the front.
    (define (ideque-remove-front deque)
      (without-first (check-not-empty 'ideque-remove-front deque)))

    ;; (ideque-remove-back ideque): `ideque` without the item at the back.
    (define (ideque-remove-back deque)
      (flip (without-first (flip (check-not-empty 'ideque-remove-back deque)))))

    ;; (ideque-add-front ideque item): `ideque` with `item` at the front.
    (define (ideque-add-front deque item) (with-first (check-ideque 'ideque-add-front deque) item))

    ;; (ideque-add-back ideque item): `ideque` with `item` at the back.
    (define (ideque-add-back deque item)
      (flip (with-first (flip (check-ideque 'ideque-add-back deque)) item)))

    ;;; Parts

    (define (check-part who deque size)
      (when (> (check-count who size) (size-of (check-ideque who deque)))
        (fail who "the ideque is too short for" size))
      deque)

    (define (prefix deque size) (from-list (first-items deque size)))
    (define (suffix deque start) (if (= start 0) deque (suffix (without-first deque) (- start 1))))

    ;; (ideque-ref ideque index): The item at `index`, counting from the front.
    (define (ideque-ref deque index)
      (let ((from-back (- (size-of (check-part 'ideque-ref deque index)) index 1)))
        (cond ((< from-back 0) (fail 'ideque-ref "the ideque is too short for" index))
              ((< index (front-size deque)) (car (chain-tail (front-of deque) index)))
              (else (car (chain-tail (back-of deque) from-back))))))

    ;; (ideque-take ideque count): An ideque of the first `count` items.
    (define (ideque-take deque size) (prefix (check-part 'ideque-take deque size) size))

    ;; (ideque-take-right ideque count): An ideque of the last `count` items.
    (define (ideque-take-right deque size)
      (flip (prefix (flip (check-part 'ideque-take-right deque size)) size)))

    ;; (ideque-drop ideque count): `ideque` without its first `count` items.
    (define (ideque-drop deque size) (suffix (check-part 'ideque-drop deque size) size))

    ;; (ideque-drop-right ideque count): `ideque` without its last `count` items.
    (define (ideque-drop-right deque size)
      (flip (suffix (flip (check-part 'ideque-drop-right deque size)) size)))

    ;; (ideque-split-at ideque count): The results of `ideque-take` and `ideque-drop`.
    (define (ideque-split-at deque size)
      (check-part 'ideque-split-at deque size)
      (values (prefix deque size) (suffix deque size)))

    ;;; Whole ideques

    (define (check-ideques who deques) (for-each (lambda (deque) (check-ideque who deque)) deques))

    ;; (ideque-empty? ideque): Whether `ideque` has no items.
    (define (ideque-empty? deque) (= (size-of (check-ideque 'ideque-empty? deque)) 0))

    ;; (ideque-length ideque): The number of items in `ideque`.
    (define (ideque-length deque) (size-of (check-ideque 'ideque-length deque)))

    ;; (ideque= same? ideque ...): Whether each ideque has the length of the next, and `same?`
    ;; items.
    (define (ideque= same? . deques)
      (define (same-items? a b)
        (and (= (size-of a) (size-of b)) (every same? (to-list a) (to-list b)) #t))
      (check-procedure 'ideque= same?)
      (check-ideques 'ideque= deques)
      (or (null? deques) (every same-items? deques (cdr deques))))

    ;; (ideque-append ideque ...): An ideque of the items of each ideque in turn.
    (define (ideque-append . deques)
      (check-ideques 'ideque-append deques)
      (from-list (append-map to-list deques)))

    ;; (ideque-reverse ideque): An ideque of the items in reverse order, in constant time.
    (define (ideque-reverse deque) (flip (check-ideque 'ideque-reverse deque)))

    ;; (ideque-count test? ideque): The number of items that pass `test?`.
    (define-higher-order (ideque-count test? deque) (count test? (to-list deque)))

    ;; (ideque-zip ideque more ...): An ideque of lists of corresponding items, as long as the
    ;; shortest ideque.
    (define (ideque-zip first . others)
      (let ((deques (cons first others)))
        (check-ideques 'ideque-zip deques)
        (let ((size (apply min (map size-of deques))))
          (from-list (apply map list (map (lambda (deque) (first-items deque size)) deques))))))

    ;;; Mapping and filtering

    ;; (ideque-map procedure ideque): An ideque of `procedure` of each item.
    (define-higher-order (ideque-map proc deque) (from-list (map proc (to-list deque))))

    ;; (ideque-filter-map procedure ideque): An ideque of the true results of `procedure`.
    (define-higher-order (ideque-filter-map proc deque)
      (from-list (filter-map proc (to-list deque))))

    ;; (ideque-for-each procedure ideque): Calls `procedure` on each item, from the front.
    (define-higher-order (ideque-for-each proc deque) (for-each proc (to-list deque)))

    ;; (ideque-for-each-right procedure ideque): Calls `procedure` on each item, from the back.
    (define-higher-order (ideque-for-each-right proc deque) (for-each proc (to-list (flip deque))))

    ;; (ideque-fold combine seed ideque): Calls `(combine item result)` from the front, with `seed`
    ;; as the first result.
    (define-higher-order (ideque-fold combine seed deque) (fold combine seed (to-list deque)))

    ;; (ideque-fold-right combine seed ideque): Like `ideque-fold`, but from the back.
    (define-higher-order (ideque-fold-right combine seed deque)
      (fold combine seed (to-list (flip deque))))

    ;; (ideque-append-map procedure ideque): An ideque of the items of the lists that `procedure`
    ;; gives.
    (define-higher-order (ideque-append-map proc deque)
      (from-list (append-map (lambda (item) (check-list 'ideque-append-map (proc item)))
                             (to-list deque))))

    ;; (ideque-filter test? ideque): An ideque of the items that pass `test?`.
    (define-higher-order (ideque-filter test? deque) (from-list (filter test? (to-list deque))))

    ;; (ideque-remove test? ideque): An ideque of the items that fail `test?`.
    (define-higher-order (ideque-remove test? deque) (from-list (remove test? (to-list deque))))

    ;; (ideque-partition test? ideque): The results of `ideque-filter` and `ideque-remove`.
    (define-higher-order (ideque-partition test? deque)
      (let-values (((passed failed) (partition test? (to-list deque))))
        (values (from-list passed) (from-list failed))))

    ;;; Searching

    ;; (ideque-any test? ideque): The first true result of `test?`, or #f.
    (define-higher-order (ideque-any test? deque) (search (lambda (item index) (test? item)) deque))

    ;; (ideque-every test? ideque): #f if any item fails `test?`, or else its last result, or #t if
    ;; there are none.
    (define-higher-order (ideque-every test? deque)
      (let ((result #t))
        (search (lambda (item index) (set! result (test? item)) (not result)) deque)
        result))

    (define (find-item who test? deque rest)
      (let ((failure (optional-argument who rest (lambda () #f))))
        (check-procedures who test? failure)
        (cond ((search (lambda (item index) (and (test? item) (list item))) deque) => car)
              (else (failure)))))

    ;; (ideque-find test? ideque [failure]): The first item that passes `test?`, or else the result
    ;; of `(failure)`, or #f.
    (define (ideque-find test? deque . failure)
      (find-item 'ideque-find test? (check-ideque 'ideque-find deque) failure))

    ;; (ideque-find-right test? ideque [failure]): Like `ideque-find`, but from the back.
    (define (ideque-find-right test? deque . failure)
      (find-item 'ideque-find-right test? (flip (check-ideque 'ideque-find-right deque)) failure))

    (define (count-leading test? deque)
      (or (search (lambda (item index) (and (not (test? item)) index)) deque) (size-of deque)))

    ;; (ideque-take-while test? ideque): An ideque of the leading items that pass `test?`.
    (define-higher-order (ideque-take-while test? deque) (prefix deque (count-leading test? deque)))

    ;; (ideque-take-while-right test? ideque): An ideque of the trailing items that pass `test?`.
    (define-higher-order (ideque-take-while-right test? deque)
      (flip (ideque-take-while test? (flip deque))))

    ;; (ideque-drop-while test? ideque): `ideque` without the leading items that pass `test?`.
    (define-higher-order (ideque-drop-while test? deque) (suffix deque (count-leading test? deque)))

    ;; (ideque-drop-while-right test? ideque): `ideque` without the trailing items that pass
    ;; `test?`.
    (define-higher-order (ideque-drop-while-right test? deque)
      (flip (ideque-drop-while test? (flip deque))))

    ;; (ideque-span test? ideque): The results of `ideque-take-while` and `ideque-drop-while`.
    (define-higher-order (ideque-span test? deque)
      (ideque-split-at deque (count-leading test? deque)))

    ;; (ideque-break test? ideque): Like `ideque-span`, for the leading items that fail `test?`.
    (define-higher-order (ideque-break test? deque)
      (ideque-span (lambda (item) (not (test? item))) deque))))
