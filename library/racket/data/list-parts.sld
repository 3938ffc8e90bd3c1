;;; The procedures of racket/list that take a list apart by position.
(define-library (racket data list-parts)
  (export cons? drop drop-common-prefix drop-right dropf dropf-right eighth empty empty? fifth first
          fourth last last-pair list-prefix? list-set list-update ninth rest second seventh sixth
          split-at split-at-right split-common-prefix splitf-at splitf-at-right take
          take-common-prefix take-right takef takef-right tenth third)
  (import (%system)
          (only (srfi 1) append-reverse drop drop-right split-at take take-right)
          (racket data checks)
          (only (racket data equality) equal?))
  (begin
    ;; empty: The empty list.
    (define empty '())

    ;; (empty? object): Whether the object is the empty list.
    (define (empty? object) (null? object))

    ;; (cons? object): Whether the object is a pair.
    (define (cons? object) (pair? object))

    ;; Racket checks the whole list, in constant time. Here that would make a loop quadratic, so
    ;; only the pair that is used is checked.
    (define (starts-list? object)
      (and (pair? object) (or (pair? (cdr object)) (null? (cdr object)))))

    ;; (first list): The first item.
    (define (first items) (%require first starts-list? "a non-empty list" items) (car items))

    ;; (rest list): The list after its first item.
    (define (rest items) (%require rest starts-list? "a non-empty list" items) (cdr items))

    (define (item-at who index items)
      (let loop ((tail items) (left index))
        (cond ((not (starts-list? tail)) (%too-short who (+ index 1) items))
              ((= left 0) (car tail))
              (else (loop (cdr tail) (- left 1))))))

    ;; (second list): The second item.
    (define (second items) (item-at 'second 1 items))

    ;; (third list): The third item.
    (define (third items) (item-at 'third 2 items))

    ;; (fourth list): The fourth item.
    (define (fourth items) (item-at 'fourth 3 items))

    ;; (fifth list): The fifth item.
    (define (fifth items) (item-at 'fifth 4 items))

    ;; (sixth list): The sixth item.
    (define (sixth items) (item-at 'sixth 5 items))

    ;; (seventh list): The seventh item.
    (define (seventh items) (item-at 'seventh 6 items))

    ;; (eighth list): The eighth item.
    (define (eighth items) (item-at 'eighth 7 items))

    ;; (ninth list): The ninth item.
    (define (ninth items) (item-at 'ninth 8 items))

    ;; (tenth list): The tenth item.
    (define (tenth items) (item-at 'tenth 9 items))

    ;; (last list): The last item.
    (define (last items)
      (unless (and (pair? items) (list? items)) (%wrong-type 'last "a non-empty list" items))
      (car (last-pair items)))

    (define (replace-at who items index update)
      (check-count who index)
      (let loop ((tail items) (left index) (before '()))
        (cond ((not (starts-list? tail)) (%too-short who (+ index 1) items))
              ((= left 0) (append-reverse before (cons (update (car tail)) (cdr tail))))
              (else (loop (cdr tail) (- left 1) (cons (car tail) before))))))

    ;; (list-set list index value): A list like this one, with the value at the index.
    (define (list-set items index value) (replace-at 'list-set items index (lambda (old) value)))

    ;; (list-update list index update): A list like this one, with `update` applied at the index.
    (define (list-update items index update) (replace-at 'list-update items index update))

    ;; (split-at-right list count): The list before its last `count` items, and those items.
    (define (split-at-right items count) (values (drop-right items count) (take-right items count)))

    ;; (splitf-at list test?): The items up to the first that fails the test, and the rest.
    (define (splitf-at items test?)
      (check-procedure 'splitf-at test?)
      (do ((tail items (cdr tail)) (before '() (cons (car tail) before)))
          ((not (and (pair? tail) (test? (car tail)))) (values (reverse before) tail))))

    ;; (splitf-at-right list test?): The items up to the last that fails the test, and the rest.
    (define (splitf-at-right items test?)
      (do ((tail items (cdr tail)) (backwards '() (cons (car tail) backwards)))
          ((not (pair? tail))
           (let-values (((passed others) (splitf-at backwards test?)))
             (values (reverse others) (append-reverse passed tail))))))

    (define-syntax front
      (syntax-rules () ((_ split) (let-values (((before . after) split)) before))))

    (define-syntax back
      (syntax-rules () ((_ split) (let-values (((before after) split)) after))))

    ;; (takef list test?): The items up to the first that fails the test.
    (define (takef items test?) (front (splitf-at items test?)))

    ;; (dropf list test?): The list from the first item that fails the test.
    (define (dropf items test?) (back (splitf-at items test?)))

    ;; (takef-right list test?): The items after the last that fails the test.
    (define (takef-right items test?) (back (splitf-at-right items test?)))

    ;; (dropf-right list test?): The list up to and including the last item that fails the test.
    (define (dropf-right items test?) (front (splitf-at-right items test?)))

    ;; (split-common-prefix list other [same?]): The items that both lists start with, and the rest
    ;; of each.
    (define split-common-prefix
      (case-lambda
        ((a b) (split-common-prefix a b equal?))
        ((a b same?)
         (do ((a a (cdr a)) (b b (cdr b)) (common '() (cons (car a) common)))
             ((not (and (pair? a) (pair? b) (same? (car a) (car b))))
              (values (reverse common) a b))))))

    ;; (take-common-prefix list other [same?]): The items that both lists start with.
    (define (take-common-prefix a b . same?) (front (apply split-common-prefix a b same?)))

    ;; (drop-common-prefix list other [same?]): Each list after the items that both start with.
    (define (drop-common-prefix a b . same?)
      (let-values (((common a b) (apply split-common-prefix a b same?))) (values a b)))

    ;; (list-prefix? prefix list [same?]): Whether the list starts with the items of `prefix`.
    (define (list-prefix? prefix items . same?)
      (check-list 'list-prefix? prefix)
      (check-list 'list-prefix? items)
      (null? (front (apply drop-common-prefix prefix items same?))))))
