;;; The list procedures of Lazy Racket, where any part of a pair may be a promise.
(define-library (racket runtime lazy-lists)
  (export cons list list* apply caar cadr cdar cddr caddr cdddr cadddr
          (rename car first) (rename cdr rest) (rename cadr second) (rename caddr third)
          (rename cadddr fourth) list? length list-ref list-tail append reverse map for-each filter
          foldl foldr andmap ormap member memq memv assoc assq assv take cycle equal?)
  (import (%system) (racket collections lazy force)
          (only (racket forms lazy) lazy-apply lazy-procedure)
          (prefix (racket data base-lists) strict-)
          (prefix (only (racket data equality) equal?) strict-)
          (prefix (only (scheme base) apply) strict-))
  (begin
    (define (call procedure . arguments) (lazy-apply procedure arguments))

    (define-syntax later
      (syntax-rules ()
        ((_ first rest) (strict-cons (delay-force first) (delay-force rest)))))

    ;; (cons first rest): A pair whose parts are not forced.
    (define cons (lazy-procedure strict-cons))

    ;; (list item ...): A list whose items are not forced.
    (define list (lazy-procedure strict-list))

    ;; (list* item ... rest): Like `list`, followed by the list `rest`.
    (define list* (lazy-procedure strict-list*))

    ;; (apply procedure argument ... list): Calls the procedure with the arguments.
    (define apply
      (lazy-procedure
       (lambda (procedure . arguments)
         (lazy-apply procedure (!list (strict-apply strict-list* arguments))))))

    (define-syntax define-path
      (syntax-rules ()
        ((_ name outer inner) (define (name pair) (outer (force (inner pair)))))))

    ;; (caar pair): The car of the car.
    (define-path caar car car)

    ;; (cadr pair): The car of the cdr.
    (define-path cadr car cdr)

    ;; (cdar pair): The cdr of the car.
    (define-path cdar cdr car)

    ;; (cddr pair): The cdr of the cdr.
    (define-path cddr cdr cdr)

    ;; (caddr list): The third item.
    (define-path caddr car cddr)

    ;; (cdddr list): The list after three items.
    (define-path cdddr cdr cddr)

    ;; (cadddr list): The fourth item.
    (define-path cadddr car cdddr)

    ;; (list? object): Whether the object is a list, once all its pairs are forced.
    (define (list? object) (strict-list? (!list object)))

    ;; (length list): The number of items.
    (define (length items) (strict-length (!list items)))

    ;; (reverse list): The items in the opposite order.
    (define (reverse items) (strict-reverse (!list items)))

    ;; (equal? first second): Whether the two have the same contents, once those are forced.
    (define (equal? a b) (strict-equal? (!! a) (!! b)))

    ;; (list-tail list count): The list after so many items.
    (define (list-tail items count)
      (if (= count 0) items (list-tail (cdr (force items)) (- count 1))))

    ;; (list-ref list index): The item at the index.
    (define (list-ref items index) (car (force (list-tail items index))))

    ;; (take count list): The first so many items, or all of them if there are fewer.
    (define (take count items)
      (let ((items (if (> count 0) (force items) '())))
        (if (null? items) '() (later (car items) (take (- count 1) (cdr items))))))

    ;; (append list ...): The items of each in turn.
    (define append
      (lazy-procedure
       (lambda lists
         (let next ((items '()) (lists lists))
           (let ((items (force items)))
             (cond ((not (null? items)) (later (car items) (next (cdr items) lists)))
                   ((null? lists) '())
                   ((null? (cdr lists)) (car lists))
                   (else (next (car lists) (cdr lists)))))))))

    ;; (cycle item ...): A list of the items over and over.
    (define cycle
      (lazy-procedure (lambda items (let again () (append items (delay-force (again)))))))

    ;; (map procedure list ...): The procedure's result for the items at each position.
    (define (map procedure . lists)
      (let ((lists (strict-map force lists)))
        (if (strict-memq '() lists)
            '()
            (later (lazy-apply procedure (strict-map car lists))
                   (strict-apply map procedure (strict-map cdr lists))))))

    ;; (for-each procedure list ...): Forces the procedure's result for the items at each position.
    (define (for-each procedure . lists)
      (do ((rest (strict-apply map procedure lists) (force (cdr rest)))) ((null? rest))
        (force (car rest))))

    (define (tail-where wanted? items)
      (let ((items (force items)))
        (cond ((null? items) #f)
              ((wanted? (car items)) items)
              (else (tail-where wanted? (cdr items))))))

    ;; (filter keep? list): The items that satisfy the predicate.
    (define (filter keep? items)
      (let ((found (tail-where (lambda (item) (force (call keep? item))) items)))
        (if found (later (car found) (filter keep? (cdr found))) '())))

    ;; (ormap test list ...): The first true result, or else `#f`.
    (define (ormap . arguments)
      (let ((found (tail-where force (strict-apply map arguments)))) (and found (car found))))

    ;; (andmap test list ...): `#f` at the first result that is, or else the last result.
    (define (andmap . arguments)
      (do ((rest (strict-apply map arguments) (force (cdr rest))) (result #t (force (car rest))))
          ((or (not result) (null? rest)) result)))

    ;; (foldl combine initial list): Calls `(combine item result)` from the first item.
    (define (foldl combine initial items)
      (strict-foldl (lambda (item result) (call combine item result)) initial (!list items)))

    ;; (foldr combine initial list): Calls `(combine item rest)`, where `rest` is not yet forced.
    (define (foldr combine initial items)
      (let ((items (force items)))
        (if (null? items)
            initial
            (call combine (car items) (delay-force (foldr combine initial (cdr items)))))))

    (define-syntax define-searches
      (syntax-rules ()
        ((_ find-tail find-entry same?)
         (begin
           (define (find-tail wanted items)
             (tail-where (lambda (it) (same? wanted (force it))) items))
           (define (find-entry key entries)
             (let ((found (tail-where (lambda (it) (same? key (force (car (force it))))) entries)))
               (and found (car found))))))))

    ;; (member item list): The list from the first item that is `equal?`, or `#f`.
    ;; (assoc key entries): The first pair whose car is `equal?` to the key, or `#f`.
    (define-searches member assoc equal?)

    ;; (memq item list): Like `member`, with `eq?`.
    ;; (assq key entries): Like `assoc`, with `eq?`.
    (define-searches memq assq eq?)

    ;; (memv item list): Like `member`, with `eqv?`.
    ;; (assv key entries): Like `assoc`, with `eqv?`.
    (define-searches memv assv eqv?)))
