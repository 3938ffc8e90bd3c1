;;; The pair and list procedures of racket/base.
(define-library (racket data base-lists)
  (export andmap append assf assoc assq assv build-list caar cadr car cdar cddr cdr cons filter
          findf foldl foldr for-each length list list* list-ref list-tail list? map member memf memq
          memv null null? ormap pair? remove remove* remq remq* remv remv* reverse sort
          (import (scheme cxr)))
  (import (rename (%system) (map map-shortest) (for-each for-each-shortest) (sort sort-sequence)
                  (member member-by) (assoc assoc-by))
          (only (srfi 1) cons* find find-tail)
          (racket data checks)
          (only (racket data equality) equal?)
          (only (racket keywords) keyword-lambda))
  (begin
    ;; null: The empty list.
    (define null '())

    ;; (list* item ... tail): The items, followed by the tail.
    (define (list* first . rest) (apply cons* first rest))

    ;; (build-list count procedure): A list of the procedure's results for 0 up to `count`.
    (define (build-list count procedure)
      (check-count 'build-list count)
      (check-procedure 'build-list procedure)
      (do ((index 0 (+ index 1)) (items '() (cons (procedure index) items)))
          ((= index count) (reverse items))))

    ;;; Walks. Racket checks the lists before it calls anything.

    (define (check-walk who procedure items)
      (check-procedure who procedure)
      (check-list who items))

    (define (check-lists who procedure lists)
      (for-each-shortest (lambda (items)
                           (check-walk who procedure items)
                           (unless (= (length items) (length (car lists)))
                             (fail who "all lists must have same size, got lengths"
                                   (length (car lists)) (length items))))
                         lists))

    ;; Several lists as one, whose items are the arguments of each call.
    (define (rows who procedure lists)
      (check-lists who procedure lists)
      (apply map-shortest list lists))

    (define-syntax define-like-r7rs
      (syntax-rules ()
        ((_ name walk)
         (define name
           (case-lambda
             ((procedure items) (check-walk 'name procedure items) (walk procedure items))
             ((procedure first . more)
              (check-lists 'name procedure (cons first more))
              (apply walk procedure first more)))))))

    ;; (map procedure list more ...): A list of the procedure's results for each item. Several lists
    ;; must be of one length.
    (define-like-r7rs map map-shortest)

    ;; (for-each procedure list more ...): Calls the procedure on each item. Several lists must be
    ;; of one length.
    (define-like-r7rs for-each for-each-shortest)

    (define-syntax define-quantifier
      (syntax-rules ()
        ((_ name connective)
         (define name
           (case-lambda
             ((test? items)
              (check-walk 'name test? items)
              (let loop ((rest items))
                (cond ((null? rest) (connective))
                      ((null? (cdr rest)) (test? (car rest)))
                      (else (connective (test? (car rest)) (loop (cdr rest)))))))
             ((test? first . more)
              (name (lambda (row) (apply test? row)) (rows 'name test? (cons first more)))))))))

    ;; (andmap test? list more ...): The last result of `test?` if none is `#f`.
    (define-quantifier andmap and)

    ;; (ormap test? list more ...): The first true result of `test?`, or `#f`.
    (define-quantifier ormap or)

    (define-syntax define-fold
      (syntax-rules ()
        ((_ name arrange)
         (define name
           (case-lambda
             ((combine initial items)
              (check-walk 'name combine items)
              (do ((rest (arrange items) (cdr rest)) (result initial (combine (car rest) result)))
                  ((null? rest) result)))
             ((combine initial first . more)
              (name (lambda (row result) (apply combine (append row (list result))))
                    initial
                    (rows 'name combine (cons first more)))))))))

    ;; (foldl combine initial list more ...): Combines from the left with `(combine item result)`.
    (define-fold foldl identity)

    ;; (foldr combine initial list more ...): Combines from the right with `(combine item result)`.
    (define-fold foldr reverse)

    ;;; Searching

    ;; The runtime's own searches agree with Racket's for these.
    (define (atom? object) (or (symbol? object) (number? object) (string? object) (char? object)))

    ;; (member item list [same?]): The rest of the list from the first match of the item, or `#f`.
    (define member
      (case-lambda
        ((item items) (if (atom? item) (member-by item items) (member-by item items equal?)))
        ((item items same?) (check-procedure 'member same?) (member-by item items same?))))

    ;; (assoc key pairs [same?]): The first pair whose car matches the key, or `#f`.
    (define assoc
      (case-lambda
        ((key pairs) (if (atom? key) (assoc-by key pairs) (assoc-by key pairs equal?)))
        ((key pairs same?) (check-procedure 'assoc same?) (assoc-by key pairs same?))))

    ;; (memf test? list): The rest of the list from the first item that passes the test, or `#f`.
    (define (memf test? items) (check-procedure 'memf test?) (find-tail test? items))

    ;; (findf test? list): The first item that passes the test, or `#f`.
    (define (findf test? items) (check-procedure 'findf test?) (find test? items))

    ;; (assf test? pairs): The first pair whose car passes the test, or `#f`.
    (define (assf test? pairs)
      (check-procedure 'assf test?)
      (find (lambda (pair) (%require assf pair? "a pair" pair) (test? (car pair))) pairs))

    ;;; Removing

    (define (remove-first who item items same?)
      (check-walk who same? items)
      (let loop ((rest items) (before '()))
        (cond ((null? rest) items)
              ((same? item (car rest)) (foldl cons (cdr rest) before))
              (else (loop (cdr rest) (cons (car rest) before))))))

    (define (remove-all who unwanted items same?)
      (check-walk who same? items)
      (check-list who unwanted)
      (filter (lambda (item) (not (find-tail (lambda (other) (same? other item)) unwanted))) items))

    ;; (remove item list [same?]): The list without the first match of the item.
    (define remove
      (case-lambda
        ((item items) (remove-first 'remove item items equal?))
        ((item items same?) (remove-first 'remove item items same?))))

    ;; (remq item list): Like `remove`, with `eq?`.
    (define (remq item items) (remove-first 'remq item items eq?))

    ;; (remv item list): Like `remove`, with `eqv?`.
    (define (remv item items) (remove-first 'remv item items eqv?))

    ;; (remove* unwanted list [same?]): The list without any match of the items of `unwanted`.
    (define remove*
      (case-lambda
        ((unwanted items) (remove-all 'remove* unwanted items equal?))
        ((unwanted items same?) (remove-all 'remove* unwanted items same?))))

    ;; (remq* unwanted list): Like `remove*`, with `eq?`.
    (define (remq* unwanted items) (remove-all 'remq* unwanted items eq?))

    ;; (remv* unwanted list): Like `remove*`, with `eqv?`.
    (define (remv* unwanted items) (remove-all 'remv* unwanted items eqv?))

    ;; (sort list before? [#:key key] [#:cache-keys? cache?]): The list in order. Items that tie
    ;; keep their order.
    (define sort
      (keyword-lambda sort (items before?) ((key #f) (cache-keys? #f))
        (check-walk 'sort before? items)
        (when key (check-procedure 'sort key))
        (cond ((not key) (sort-sequence items before?))
              (cache-keys?
               (map cdr (sort-sequence (map (lambda (item) (cons (key item) item)) items)
                                       (lambda (a b) (before? (car a) (car b))))))
              (else (sort-sequence items (lambda (a b) (before? (key a) (key b))))))))))
