;;; SRFI 1: the list library. Names shared with R7RS or with (evlis mit) are the built-in bindings.
;;; The SRFI only permits `!` procedures to reuse their arguments, and most of these do not.
(define-library (srfi 1)
  (export
   cons list xcons cons* make-list list-tabulate list-copy circular-list iota
   pair? null? proper-list? circular-list? dotted-list? not-pair? null-list? list=
   car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr
   caaaar caaadr caadar caaddr cadaar cadadr caddar cadddr
   cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr
   list-ref first second third fourth fifth sixth seventh eighth ninth tenth car+cdr
   take drop take-right drop-right take! drop-right! split-at split-at! last last-pair
   length length+ append concatenate reverse append! concatenate! reverse!
   append-reverse append-reverse! zip unzip1 unzip2 unzip3 unzip4 unzip5 count
   fold unfold pair-fold reduce fold-right unfold-right pair-fold-right reduce-right
   map for-each append-map append-map! map! map-in-order pair-for-each filter-map
   filter partition remove filter! partition! remove!
   member memq memv find find-tail any every list-index
   take-while drop-while take-while! span break span! break!
   delete delete-duplicates delete! delete-duplicates!
   assoc assq assv alist-cons alist-copy alist-delete alist-delete!
   lset<= lset= lset-adjoin lset-union lset-union! lset-intersection lset-intersection!
   lset-difference lset-difference! lset-xor lset-xor!
   lset-diff+intersection lset-diff+intersection!
   set-car! set-cdr!)
  (import (%system))
  (begin
    ;;; Argument checks

    (define (check-procedure who object)
      (unless (procedure? object) (%wrong-type who "a procedure" object)))

    (define (check-count who object)
      (unless (%count? object)
        (%wrong-type who "a non-negative exact integer" object)))

    (define (check-list who object)
      (unless (list? object) (%wrong-type who "a list" object)))

    (define (check-finite who object)
      (when (circular-list? object) (%wrong-type who "a finite list" object)))

    (define (check-walk who procedure items)
      (check-procedure who procedure)
      (check-list who items))

    ;; Lists walked side by side may be circular, as long as one of them ends.
    (define (check-parallel-walk who procedure lists)
      (check-procedure who procedure)
      (let loop ((rest lists) (ends? #f))
        (cond ((null? rest) (unless ends? (%wrong-type who "at least one finite list" lists)))
              ((list? (car rest)) (loop (cdr rest) #t))
              ((circular-list? (car rest)) (loop (cdr rest) ends?))
              (else (%wrong-type who "a list" (car rest))))))

    ;;; Walking several lists side by side

    (define (all-pairs? lists)
      (or (null? lists) (and (pair? (car lists)) (all-pairs? (cdr lists)))))

    (define (cars-onto lists tail)
      (if (null? lists) tail (cons (caar lists) (cars-onto (cdr lists) tail))))

    (define (cars lists) (cars-onto lists '()))

    (define (cdrs lists)
      (if (null? lists) '() (cons (cdar lists) (cdrs (cdr lists)))))

    ;; Folds over each position's list of tails, from the left.
    (define (fold-tails combine seed lists)
      (if (all-pairs? lists)
          (let ((rest (cdrs lists)))
            (fold-tails combine (combine lists seed) rest))
          seed))

    (define (fold-tails-right combine seed lists)
      (if (all-pairs? lists)
          (combine lists (fold-tails-right combine seed (cdrs lists)))
          seed))

    ;;; Constructors

    ;; (xcons tail head): The pair of `head` and `tail`, from arguments in the other order.
    (define (xcons tail head) (cons head tail))

    ;; (cons* item ... tail): A list of the items that ends in `tail` instead of the empty list.
    (define cons*
      (case-lambda
        ((tail) tail)
        ((head tail) (cons head tail))
        ((head . rest)
         (let loop ((head head) (rest rest))
           (if (null? rest) head (cons head (loop (car rest) (cdr rest))))))))

    ;; (list-tabulate count procedure): The list of `(procedure index)` for each index below
    ;; `count`.
    (define (list-tabulate size element-at)
      (check-count 'list-tabulate size)
      (check-procedure 'list-tabulate element-at)
      (let loop ((index (- size 1)) (result '()))
        (if (< index 0) result (loop (- index 1) (cons (element-at index) result)))))

    ;; (circular-list item ...): A list of the items whose last pair leads back to the first.
    (define (circular-list . items)
      (when (pair? items) (set-cdr! (last-pair items) items))
      items)

    ;;; Predicates

    ;; (proper-list? object): Whether `object` is a list that ends in the empty list.
    (define (proper-list? object) (list? object))

    ;; (circular-list? object): Whether following the cdrs of `object` never ends.
    (define (circular-list? object)
      (let loop ((slow object) (fast object))
        (and (pair? fast)
             (pair? (cdr fast))
             (or (eq? (cdr slow) (cddr fast)) (loop (cdr slow) (cddr fast))))))

    ;; (dotted-list? object): Whether the cdrs of `object` end in something other than the empty
    ;; list.
    (define (dotted-list? object) (not (or (list? object) (circular-list? object))))

    ;; (not-pair? object): Whether `object` is anything but a pair.
    (define (not-pair? object) (not (pair? object)))

    ;; (null-list? list): Whether `list` is empty, raising an error if it is not even a pair.
    (define (null-list? items)
      (cond ((pair? items) #f)
            ((null? items) #t)
            (else (%wrong-type 'null-list? "a list" items))))

    (define (check-lists who procedure lists)
      (check-procedure who procedure)
      (do ((rest lists (cdr rest))) ((null? rest)) (check-list who (car rest))))

    (define (neighbors-related? related? lists)
      (or (null? lists)
          (null? (cdr lists))
          (and (or (eq? (car lists) (cadr lists)) (related? (car lists) (cadr lists)))
               (neighbors-related? related? (cdr lists)))))

    ;; (list= same? list ...): Whether the lists have the same length and `same?` items at each
    ;; place.
    (define (list= same? . lists)
      (define (same-elements? left right)
        (if (and (pair? left) (pair? right))
            (and (same? (car left) (car right)) (same-elements? (cdr left) (cdr right)))
            (and (null? left) (null? right))))
      (check-lists 'list= same? lists)
      (neighbors-related? same-elements? lists))

    ;;; Selectors

    (define (element who items position)
      (let loop ((rest items) (left position))
        (cond ((not (pair? rest)) (%too-short who position items))
              ((= left 1) (car rest))
              (else (loop (cdr rest) (- left 1))))))

    ;; (first list): The first item of `list`.
    (define (first items) (if (pair? items) (car items) (%too-short 'first 1 items)))

    ;; (second list): The second item of `list`.
    (define (second items) (element 'second items 2))

    ;; (third list): The third item of `list`.
    (define (third items) (element 'third items 3))

    ;; (fourth list): The fourth item of `list`.
    (define (fourth items) (element 'fourth items 4))

    ;; (fifth list): The fifth item of `list`.
    (define (fifth items) (element 'fifth items 5))

    ;; (sixth list): The sixth item of `list`.
    (define (sixth items) (element 'sixth items 6))

    ;; (seventh list): The seventh item of `list`.
    (define (seventh items) (element 'seventh items 7))

    ;; (eighth list): The eighth item of `list`.
    (define (eighth items) (element 'eighth items 8))

    ;; (ninth list): The ninth item of `list`.
    (define (ninth items) (element 'ninth items 9))

    ;; (tenth list): The tenth item of `list`.
    (define (tenth items) (element 'tenth items 10))

    ;; (car+cdr pair): The car and the cdr of `pair`, as two values.
    (define (car+cdr pair)
      (unless (pair? pair) (%wrong-type 'car+cdr "a pair" pair))
      (values (car pair) (cdr pair)))

    (define (skip who items size)
      (check-count who size)
      (let loop ((rest items) (left size))
        (cond ((= left 0) rest)
              ((pair? rest) (loop (cdr rest) (- left 1)))
              (else (%too-short who size items)))))

    ;; (take list count): The first `count` items of `list`.
    (define (take items size) (%take 'take items size))

    ;; (drop list count): What follows the first `count` items of `list`.
    (define (drop items size) (skip 'drop items size))

    ;; (take-right list count): The last `count` items of `list`.
    (define (take-right items size)
      (check-finite 'take-right items)
      (let loop ((rest items) (ahead (skip 'take-right items size)))
        (if (pair? ahead) (loop (cdr rest) (cdr ahead)) rest)))

    ;; (drop-right list count): A copy of `list` without its last `count` items.
    (define (drop-right items size)
      (check-finite 'drop-right items)
      (let loop ((rest items) (ahead (skip 'drop-right items size)))
        (if (pair? ahead) (cons (car rest) (loop (cdr rest) (cdr ahead))) '())))

    ;; (split-at list count): The first `count` items of `list` and the rest, as two values.
    (define (split-at items size)
      (let ((front (%take 'split-at items size)))
        (values front (list-tail items size))))

    ;; (last list): The last item of `list`.
    (define (last items)
      (%require last pair? "a non-empty list" items)
      (check-finite 'last items)
      (car (last-pair items)))

    ;;; Length, joining and zipping

    ;; (length+ list): The length of `list`, or #f if it is circular.
    (define (length+ items)
      (cond ((list? items) (length items))
            ((circular-list? items) #f)
            (else (%wrong-type 'length+ "a proper or circular list" items))))

    (define (join who lists)
      (check-list who lists)
      (reduce-right (lambda (items tail)
                      (unless (list? items)
                        (if (eq? who 'concatenate)
                            (%wrong-type who "a list of lists" lists)
                            (%wrong-type who "the procedure to give a list" items)))
                      (append items tail))
                    '()
                    lists))

    ;; (concatenate lists): The result of appending all of `lists`.
    (define (concatenate lists) (join 'concatenate lists))

    ;; (append! list ...): Joins the lists by changing their last pairs, and returns the result.
    ;;
    ;; Really splices, because programs often rely on that.
    (define (append! . lists)
      (reduce-right (lambda (items tail)
                      (check-list 'append! items)
                      (cond ((null? items) tail)
                            (else (set-cdr! (last-pair items) tail) items)))
                    '()
                    lists))

    ;; (append-reverse list tail): The items of `list` in reverse order, followed by `tail`.
    (define (append-reverse items tail)
      (check-list 'append-reverse items)
      (let loop ((rest items) (result tail))
        (if (null? rest) result (loop (cdr rest) (cons (car rest) result)))))

    ;; (zip list other ...): A list of lists, each with the items at one place in the given lists.
    (define (zip items . others)
      (let ((lists (cons items others)))
        (check-parallel-walk 'zip list lists)
        (fold-tails-right (lambda (tails result) (cons (cars tails) result)) '() lists)))

    ;; The first `width` columns of `rows`, as that many values.
    (define (unzip who rows width)
      (define (checked tail)
        (if (pair? tail)
            tail
            (%wrong-type who
                         (string-append "a list of lists of length " (number->string width)
                                        " or more")
                         rows)))
      (check-list who rows)
      (let loop ((tails (map checked rows)) (left (- width 1)) (columns '()))
        (let ((columns (cons (map car tails) columns)))
          (if (= left 0)
              (apply values (reverse columns))
              (loop (map (lambda (tail) (checked (cdr tail))) tails) (- left 1) columns)))))

    ;; (unzip1 rows): The list of the first item of each of `rows`.
    (define (unzip1 rows) (unzip 'unzip1 rows 1))

    ;; (unzip2 rows): The first two columns of `rows`, as two lists.
    (define (unzip2 rows) (unzip 'unzip2 rows 2))

    ;; (unzip3 rows): The first three columns of `rows`, as three lists.
    (define (unzip3 rows) (unzip 'unzip3 rows 3))

    ;; (unzip4 rows): The first four columns of `rows`, as four lists.
    (define (unzip4 rows) (unzip 'unzip4 rows 4))

    ;; (unzip5 rows): The first five columns of `rows`, as five lists.
    (define (unzip5 rows) (unzip 'unzip5 rows 5))

    ;; (count test list other ...): The number of places at which the lists' items pass `test`.
    (define count
      (case-lambda
        ((match? items)
         (check-walk 'count match? items)
         (let loop ((rest items) (total 0))
           (if (null? rest) total (loop (cdr rest) (if (match? (car rest)) (+ total 1) total)))))
        ((match? . lists)
         (check-parallel-walk 'count match? lists)
         (fold-tails (lambda (tails total) (if (apply match? (cars tails)) (+ total 1) total))
                     0
                     lists))))

    ;;; Folding and unfolding

    ;; (fold combine seed list other ...): Calls `(combine item ... result)` from the left, with
    ;; `seed` as the first result.
    (define fold
      (case-lambda
        ((combine seed items)
         (check-walk 'fold combine items)
         (fold-left (lambda (result item) (combine item result)) seed items))
        ((combine seed . lists)
         (check-parallel-walk 'fold combine lists)
         (fold-tails (lambda (tails seed) (apply combine (cars-onto tails (list seed))))
                     seed
                     lists))))

    ;; (pair-fold combine seed list other ...): Like `fold`, but passes each tail instead of each
    ;; item.
    (define pair-fold
      (case-lambda
        ((combine seed items)
         (check-walk 'pair-fold combine items)
         (let loop ((rest items) (seed seed))
           (if (null? rest)
               seed
               ;; Read first, since `combine` may change the cdr.
               (let ((next (cdr rest)))
                 (loop next (combine rest seed))))))
        ((combine seed . lists)
         (check-parallel-walk 'pair-fold combine lists)
         (fold-tails (lambda (tails seed) (apply combine (append tails (list seed))))
                     seed
                     lists))))

    ;; (pair-fold-right combine seed list other ...): Like `fold-right`, but passes each tail
    ;; instead of each item.
    (define pair-fold-right
      (case-lambda
        ((combine seed items)
         (check-walk 'pair-fold-right combine items)
         (let loop ((rest items))
           (if (null? rest) seed (combine rest (loop (cdr rest))))))
        ((combine seed . lists)
         (check-parallel-walk 'pair-fold-right combine lists)
         (fold-tails-right (lambda (tails seed) (apply combine (append tails (list seed))))
                           seed
                           lists))))

    ;; (reduce-right combine default list): Like `fold-right` with the last item as the seed, or
    ;; `default` if `list` is empty.
    (define (reduce-right combine identity items)
      (check-walk 'reduce-right combine items)
      (if (null? items)
          identity
          (let loop ((rest items))
            (if (null? (cdr rest)) (car rest) (combine (car rest) (loop (cdr rest)))))))

    ;; (unfold stop? item-of next seed [tail-of]): The list of `item-of` each seed that `next` makes
    ;; until `stop?` holds, ending in `tail-of` the last seed.
    (define unfold
      (case-lambda
        ((stop? element-of next seed) (unfold stop? element-of next seed (lambda (seed) '())))
        ((stop? element-of next seed tail-of)
         (let loop ((seed seed))
           (if (stop? seed)
               (tail-of seed)
               (let ((item (element-of seed)))
                 (cons item (loop (next seed)))))))))

    ;; (unfold-right stop? item-of next seed [tail]): Like `unfold`, but puts each new item in
    ;; front, starting from `tail`.
    (define unfold-right
      (case-lambda
        ((stop? element-of next seed) (unfold-right stop? element-of next seed '()))
        ((stop? element-of next seed tail)
         (let loop ((seed seed) (result tail))
           (if (stop? seed)
               result
               (let ((item (element-of seed)))
                 (loop (next seed) (cons item result))))))))

    ;;; Mapping

    (define (map-list who transform items)
      (check-walk who transform items)
      (let loop ((rest items))
        (if (null? rest)
            '()
            (let ((item (transform (car rest))))
              (cons item (loop (cdr rest)))))))

    (define (map-lists who transform lists)
      (check-parallel-walk who transform lists)
      (reverse (fold-tails (lambda (tails result) (cons (apply transform (cars tails)) result))
                           '()
                           lists)))

    ;; (map-in-order procedure list other ...): Like `map`, with the calls sure to go from left to
    ;; right.
    (define map-in-order
      (case-lambda
        ((transform items) (map-list 'map-in-order transform items))
        ((transform . lists) (map-lists 'map-in-order transform lists))))

    ;; (append-map procedure list other ...): Maps `procedure` over the lists and appends its
    ;; results.
    (define append-map
      (case-lambda
        ((transform items) (join 'append-map (map-list 'append-map transform items)))
        ((transform . lists) (join 'append-map (map-lists 'append-map transform lists)))))

    ;; (map! procedure list other ...): Like `map`, but stores the results in `list` and returns it.
    ;;
    ;; Really updates in place, because programs often rely on that.
    (define map!
      (case-lambda
        ((transform items)
         (check-walk 'map! transform items)
         (do ((rest items (cdr rest))) ((null? rest) items)
           (set-car! rest (transform (car rest)))))
        ((transform items . others)
         (check-list 'map! items)
         (let ((results (map-lists 'map! transform (cons items others))))
           (unless (= (length results) (length items))
             (%wrong-type 'map! "lists at least as long as the first" others))
           (pair-for-each (lambda (to from) (set-car! to (car from))) items results)
           items))))

    ;; (pair-for-each procedure list other ...): Like `for-each`, but passes each tail instead of
    ;; each item.
    (define pair-for-each
      (case-lambda
        ((visit items)
         (check-walk 'pair-for-each visit items)
         (let loop ((rest items))
           (when (pair? rest)
             ;; Read first, since `visit` may change the cdr.
             (let ((next (cdr rest)))
               (visit rest)
               (loop next)))))
        ((visit . lists)
         (check-parallel-walk 'pair-for-each visit lists)
         (let loop ((tails lists))
           (when (all-pairs? tails)
             (let ((next (cdrs tails)))
               (apply visit tails)
               (loop next)))))))

    ;; (filter-map procedure list other ...): Like `map`, but leaves out the results that are #f.
    (define filter-map
      (case-lambda
        ((transform items)
         (check-walk 'filter-map transform items)
         (let loop ((rest items))
           (cond ((null? rest) '())
                 ((transform (car rest)) => (lambda (item) (cons item (loop (cdr rest)))))
                 (else (loop (cdr rest))))))
        ((transform . lists) (filter values (map-lists 'filter-map transform lists)))))

    ;;; Filtering and deleting

    (define (without discard? items)
      (cond ((null? items) '())
            ((discard? (car items)) (without discard? (cdr items)))
            (else (cons (car items) (without discard? (cdr items))))))

    ;; (remove drop? list): The items of `list` that fail `drop?`.
    (define (remove discard? items)
      (check-walk 'remove discard? items)
      (without discard? items))

    ;; (partition test list): The items that pass `test` and those that fail it, as two lists.
    (define (partition match? items)
      (check-walk 'partition match? items)
      (let loop ((rest items) (in '()) (out '()))
        (cond ((null? rest) (values (reverse in) (reverse out)))
              ((match? (car rest)) (loop (cdr rest) (cons (car rest) in) out))
              (else (loop (cdr rest) in (cons (car rest) out))))))

    ;; (delete object list [same?]): `list` without the items that are the same as `object`, by
    ;; default by `equal?`.
    (define delete
      (case-lambda
        ((target items) (delete target items equal?))
        ((target items same?)
         (check-walk 'delete same? items)
         (without (lambda (item) (same? target item)) items))))

    ;; Unlike `member`, passes the list's element first, the order that the SRFI requires here.
    (define (holds? same? items candidate)
      (and (pair? items)
           (or (same? (car items) candidate) (holds? same? (cdr items) candidate))))

    (define (adjoin-all same? set items)
      (fold-left (lambda (set item) (if (holds? same? set item) set (cons item set))) set items))

    ;; (delete-duplicates list [same?]): `list` with only the first of each set of items that are
    ;; the same, by default by `equal?`.
    (define delete-duplicates
      (case-lambda
        ((items) (delete-duplicates items equal?))
        ((items same?)
         (check-walk 'delete-duplicates same? items)
         (reverse (adjoin-all same? '() items)))))

    ;;; Searching

    ;; A search may stop early in a circular or long list, so it checks the list as it goes.
    ;; `mark` moves up at each power of two, and meeting it again shows a cycle (Brent's method).
    (define-syntax search-list
      (syntax-rules ()
        ((_ who procedure items (rest index continue) at-end at-pair)
         (begin
           (check-procedure who procedure)
           (let loop ((rest items) (index 0) (mark #f) (mark-index 1))
             (define-syntax continue
               (syntax-rules ()
                 ((_) (if (= index mark-index)
                          (loop (cdr rest) (+ index 1) rest (* 2 mark-index))
                          (loop (cdr rest) (+ index 1) mark mark-index)))))
             (cond ((null? rest) at-end)
                   ((not (pair? rest)) (%wrong-type who "a list" items))
                   ((eq? rest mark) (endless-search who items))
                   (else at-pair)))))))

    (define (endless-search who items)
      (error (string-append (symbol->string who) ": the search never ends in") items))

    ;; Calls (visit arguments index last? continue) at each position of several lists.
    (define (search-lists who procedure lists at-end visit)
      (define (ended? tails)
        (and (not (all-pairs? tails))
             (or (memq '() tails) (%wrong-type who "lists" lists))))
      (define (same-tails? left right)
        (or (null? left) (and (eq? (car left) (car right)) (same-tails? (cdr left) (cdr right)))))
      (check-procedure who procedure)
      (when (null? lists) (%wrong-type who "at least one list" lists))
      (for-each (lambda (items) (unless (or (pair? items) (null? items)) (check-list who items)))
                lists)
      (let loop ((tails lists) (index 0) (mark #f) (mark-index 1))
        (cond ((ended? tails) at-end)
              ((and mark (same-tails? tails mark)) (endless-search who lists))
              (else
               (let ((next (cdrs tails)))
                 (visit (cars tails) index (memq '() next)
                        (lambda ()
                          (if (= index mark-index)
                              (loop next (+ index 1) tails (* 2 mark-index))
                              (loop next (+ index 1) mark mark-index)))))))))

    ;; (find test list): The first item of `list` that passes `test`, or #f.
    (define (find match? items)
      (search-list 'find match? items (rest index continue)
        #f
        (if (match? (car rest)) (car rest) (continue))))

    ;; (find-tail test list): The first tail of `list` whose car passes `test`, or #f.
    (define (find-tail match? items)
      (search-list 'find-tail match? items (rest index continue)
        #f
        (if (match? (car rest)) rest (continue))))

    ;; (take-while test list): The items of `list` before the first that fails `test`.
    (define (take-while match? items)
      (search-list 'take-while match? items (rest index continue)
        '()
        (if (match? (car rest)) (cons (car rest) (continue)) '())))

    ;; (drop-while test list): The tail of `list` from the first item that fails `test`.
    (define (drop-while match? items)
      (search-list 'drop-while match? items (rest index continue)
        '()
        (if (match? (car rest)) (continue) rest)))

    ;; (span test list): The items before the first that fails `test`, and the rest, as two values.
    (define (span match? items)
      (search-list 'span match? items (rest index continue)
        (values (take items index) '())
        (if (match? (car rest)) (continue) (values (take items index) rest))))

    ;; (break test list): The items before the first that passes `test`, and the rest, as two
    ;; values.
    (define (break match? items)
      (search-list 'break match? items (rest index continue)
        (values (take items index) '())
        (if (match? (car rest)) (values (take items index) rest) (continue))))

    ;; (any test list other ...): The first true result of `test` on the lists' items, or #f.
    ;;
    ;; `any` and `every` must test the last element with a tail call.
    (define any
      (case-lambda
        ((match? items)
         (search-list 'any match? items (rest index continue)
           #f
           (if (null? (cdr rest)) (match? (car rest)) (or (match? (car rest)) (continue)))))
        ((match? . lists)
         (search-lists 'any match? lists #f
           (lambda (arguments index last? continue)
             (if last? (apply match? arguments) (or (apply match? arguments) (continue))))))))

    ;; (every test list other ...): #f if `test` fails on any of the lists' items, or else its last
    ;; result, or #t if there are none.
    (define every
      (case-lambda
        ((match? items)
         (search-list 'every match? items (rest index continue)
           #t
           (if (null? (cdr rest)) (match? (car rest)) (and (match? (car rest)) (continue)))))
        ((match? . lists)
         (search-lists 'every match? lists #t
           (lambda (arguments index last? continue)
             (if last? (apply match? arguments) (and (apply match? arguments) (continue))))))))

    ;; (list-index test list other ...): The first index at which the lists' items pass `test`, or
    ;; #f.
    (define list-index
      (case-lambda
        ((match? items)
         (search-list 'list-index match? items (rest index continue)
           #f
           (if (match? (car rest)) index (continue))))
        ((match? . lists)
         (search-lists 'list-index match? lists #f
           (lambda (arguments index last? continue)
             (if (apply match? arguments) index (continue)))))))

    ;;; Association lists

    (define (entry-key who entry alist)
      (if (pair? entry) (car entry) (%wrong-type who "a list of pairs" alist)))

    ;; (alist-cons key value alist): `alist` with a new entry in front.
    (define (alist-cons key value alist) (cons (cons key value) alist))

    ;; (alist-copy alist): A copy of `alist` in which each entry is a new pair too.
    (define (alist-copy alist)
      (map-list 'alist-copy
                (lambda (entry)
                  (let ((key (entry-key 'alist-copy entry alist))) (cons key (cdr entry))))
                alist))

    ;; (alist-delete key alist [same?]): `alist` without the entries for `key`, compared by default
    ;; by `equal?`.
    (define alist-delete
      (case-lambda
        ((key alist) (alist-delete key alist equal?))
        ((key alist same?)
         (check-walk 'alist-delete same? alist)
         (without (lambda (entry) (same? key (entry-key 'alist-delete entry alist))) alist))))

    ;;; Lists as sets

    (define (subset? same? left right)
      (every (lambda (item) (and (member item right same?) #t)) left))

    (define (in-any-set same? sets)
      (lambda (item) (any (lambda (set) (member item set same?)) sets)))

    ;; (lset<= same? list ...): Whether each list's items are all in the next list.
    (define (lset<= same? . sets)
      (check-lists 'lset<= same? sets)
      (neighbors-related? (lambda (left right) (subset? same? left right)) sets))

    ;; (lset= same? list ...): Whether the lists have the same items, in any order and number.
    (define (lset= same? . sets)
      (check-lists 'lset= same? sets)
      (neighbors-related? (lambda (left right)
                            (and (subset? same? left right)
                                 (subset? (lambda (a b) (same? b a)) right left)))
                          sets))

    ;; (lset-adjoin same? list item ...): `list` with each `item` that it lacks put in front.
    (define (lset-adjoin same? set . items)
      (check-walk 'lset-adjoin same? set)
      (adjoin-all same? set items))

    ;; (lset-union same? list ...): The items that are in any of the lists.
    (define (lset-union same? . sets)
      (check-lists 'lset-union same? sets)
      (reduce (lambda (set union)
                (if (or (null? union) (eq? set union)) set (adjoin-all same? union set)))
              '()
              sets))

    ;; (lset-intersection same? list other ...): The items of `list` that are in every `other`.
    (define (lset-intersection same? set . others)
      (check-lists 'lset-intersection same? (cons set others))
      (filter (lambda (item) (every (lambda (other) (member item other same?)) others)) set))

    ;; (lset-difference same? list other ...): The items of `list` that are in no `other`.
    (define (lset-difference same? set . others)
      (check-lists 'lset-difference same? (cons set others))
      (without (in-any-set same? others) set))

    ;; (lset-xor same? list ...): The items that are in an odd number of the lists.
    (define (lset-xor same? . sets)
      (check-lists 'lset-xor same? sets)
      (reduce (lambda (set result)
                (append-reverse (without (lambda (item) (holds? same? result item)) set)
                                (without (lambda (item) (member item set same?)) result)))
              '()
              sets))

    ;; (lset-diff+intersection same? list other ...): The items of `list` that are in no `other`,
    ;; and the rest of them, as two lists.
    (define (lset-diff+intersection same? set . others)
      (check-lists 'lset-diff+intersection same? (cons set others))
      (let-values (((shared unshared) (partition (in-any-set same? others) set)))
        (values unshared shared)))

    ;;; Linear-update names for the pure procedures

    ;; (take! list count): The same as `take`.
    (define take! take)

    ;; (drop-right! list count): The same as `drop-right`.
    (define drop-right! drop-right)

    ;; (split-at! list count): The same as `split-at`.
    (define split-at! split-at)

    ;; (concatenate! lists): The same as `concatenate`.
    (define concatenate! concatenate)

    ;; (reverse! list): The same as `reverse`.
    (define reverse! reverse)

    ;; (append-reverse! list tail): The same as `append-reverse`.
    (define append-reverse! append-reverse)

    ;; (append-map! procedure list other ...): The same as `append-map`.
    (define append-map! append-map)

    ;; (filter! keep? list): The same as `filter`.
    (define filter! filter)

    ;; (partition! test list): The same as `partition`.
    (define partition! partition)

    ;; (remove! drop? list): The same as `remove`.
    (define remove! remove)

    ;; (take-while! test list): The same as `take-while`.
    (define take-while! take-while)

    ;; (span! test list): The same as `span`.
    (define span! span)

    ;; (break! test list): The same as `break`.
    (define break! break)

    ;; (delete! object list [same?]): The same as `delete`.
    (define delete! delete)

    ;; (delete-duplicates! list [same?]): The same as `delete-duplicates`.
    (define delete-duplicates! delete-duplicates)

    ;; (alist-delete! key alist [same?]): The same as `alist-delete`.
    (define alist-delete! alist-delete)

    ;; (lset-union! same? list ...): The same as `lset-union`.
    (define lset-union! lset-union)

    ;; (lset-intersection! same? list other ...): The same as `lset-intersection`.
    (define lset-intersection! lset-intersection)

    ;; (lset-difference! same? list other ...): The same as `lset-difference`.
    (define lset-difference! lset-difference)

    ;; (lset-xor! same? list ...): The same as `lset-xor`.
    (define lset-xor! lset-xor)

    ;; (lset-diff+intersection! same? list other ...): The same as `lset-diff+intersection`.
    (define lset-diff+intersection! lset-diff+intersection)))
