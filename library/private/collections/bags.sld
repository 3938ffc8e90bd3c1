;;; The operations that SRFI 113's sets and bags share.
;;;
;;; Both are dictionaries from each element to its count, which in a set is always 1. Each operation
;;; takes the name `who` of the procedure that was called, the `kind` of collection that it works
;;; on, and then that procedure's arguments, with any rest arguments as one list.
(define-library (private collections bags)
  (export set-kind bag-kind set-comparator bag-comparator counted add-count
          list->items items-unfold items-contain? items-empty? items-disjoint? items-member
          items-comparator items-adjoin items-replace items-delete items-search! items-size
          items-find items-count items-any? items-every? items-map items-for-each items-fold
          items-filter items-remove items-partition items-partition! items-copy items->list
          items=? items<? items>? items<=? items>=?
          items-union items-intersection items-difference items-xor items-sum)
  (import (scheme base)
          (only (srfi 1) every fold unfold)
          (only (srfi 128) comparator? make-comparator)
          (private argument-checks) (private collections dictionary))
  (begin
    (define set-kind (make-kind "set" 'either (lambda () set-comparator)))
    (define bag-kind (make-kind "bag" 'either (lambda () bag-comparator)))

    (define (make-items-comparator who kind)
      (make-comparator (lambda (object) (kind? kind object))
                       (lambda (a b)
                         (and (eq? (items-comparator who kind a) (items-comparator who kind b))
                              (same? a b)))
                       #f
                       (lambda (items) (dictionary-hash values (check-kind who kind items)))))

    ;; set-comparator: A comparator of sets, which hashes them but does not order them.
    (define set-comparator (make-items-comparator 'set-comparator set-kind))

    ;; bag-comparator: A comparator of bags, which hashes them but does not order them.
    (define bag-comparator (make-items-comparator 'bag-comparator bag-kind))

    ;;; Single elements

    (define (counted element count) (and (> count 0) (cons element count)))

    (define (add-count who items element change)
      (define (limit count) (if (kind? set-kind items) (min count 1) count))
      (when (> change 0) (check-key who items element))
      (dictionary-update items element
                         (lambda (old)
                           (if old
                               (counted (car old) (limit (+ (cdr old) change)))
                               (counted element (limit change))))))

    (define (add-to-each who kind items elements change)
      (fold (lambda (element items) (add-count who items element change))
            (check-kind who kind items)
            (check-list who elements)))

    (define (items-adjoin who kind items elements) (add-to-each who kind items elements 1))
    (define (items-delete who kind items elements) (add-to-each who kind items elements -1))

    (define (entry-for who kind items element)
      (dictionary-entry (check-kind who kind items) element))

    (define (items-contain? who kind items element) (and (entry-for who kind items element) #t))

    (define (items-member who kind items element default)
      (cond ((entry-for who kind items element) => car) (else default)))

    (define (items-replace who kind items element)
      (dictionary-update (check-kind who kind items) (check-key who items element)
                         (lambda (old) (and old (cons element (cdr old))))))

    (define (items-search! who kind items element failure success)
      (define (finish changed result) (values (dictionary-overwrite! items changed) result))
      (define (without-one) (add-count who items element -1))
      (check-procedures who failure success)
      (let ((entry (entry-for who kind items element)))
        (if entry
            (success (car entry)
                     (lambda (new result) (finish (add-count who (without-one) new 1) result))
                     (lambda (result) (finish (without-one) result)))
            (failure (lambda (result) (finish (add-count who items element 1) result))
                     (lambda (result) (values items result))))))

    ;;; Constructors

    (define (list->items who kind comparator elements)
      (items-adjoin who kind (empty-dictionary who kind comparator) elements))

    ;; The SRFI puts the comparator first, and a later note on it recommends putting it last.
    (define (items-unfold who kind comparator stop? element-of next seed)
      (cond ((and (procedure? comparator) (comparator? seed))
             (items-unfold who kind seed comparator stop? element-of next))
            (else (check-procedures who stop? element-of next)
                  (list->items who kind comparator (unfold stop? element-of next seed)))))

    (define (items-copy who kind items) (dictionary-copy (check-kind who kind items)))

    ;;; All the elements

    (define (on-element who proc)
      (check-procedure who proc)
      (lambda (entry) (proc (car entry))))

    (define (complement test?) (lambda (entry) (not (test? entry))))

    (define (items-comparator who kind items) (dictionary-comparator (check-kind who kind items)))
    (define (items-empty? who kind items) (= (dictionary-size (check-kind who kind items)) 0))

    (define (items-size who kind items)
      (if (eq? kind set-kind)
          (dictionary-size (check-kind who kind items))
          (items-count who kind (lambda (element) #t) items)))

    (define (items-count who kind test? items)
      (let ((test? (on-element who test?)))
        (dictionary-fold (lambda (entry total) (if (test? entry) (+ total (cdr entry)) total))
                         0
                         (check-kind who kind items))))

    (define (items-find who kind test? items failure)
      (check-procedure who failure)
      (cond ((dictionary-find (on-element who test?) (check-kind who kind items)) => car)
            (else (failure))))

    (define (items-any? who kind test? items)
      (and (dictionary-find (on-element who test?) (check-kind who kind items)) #t))

    (define (items-every? who kind test? items)
      (not (dictionary-find (complement (on-element who test?)) (check-kind who kind items))))

    (define (items-fold who kind combine seed items)
      (check-procedure who combine)
      (dictionary-fold (lambda (entry result)
                         (do ((left (cdr entry) (- left 1))
                              (result result (combine (car entry) result)))
                             ((= left 0) result)))
                       seed
                       (check-kind who kind items)))

    (define (items-for-each who kind visit items)
      (check-procedure who visit)
      (items-fold who kind (lambda (element result) (visit element) result) (if #f #f) items))

    (define (items->list who kind items) (reverse (items-fold who kind cons '() items)))

    ;; As with `items-unfold`, the comparator may also be where the later note puts it.
    (define (items-map who kind comparator convert items)
      (if (and (procedure? comparator) (comparator? convert))
          (items-map who kind convert comparator items)
          (list->items who kind comparator
                       (map (check-procedure who convert) (items->list who kind items)))))

    (define (items-filter who kind test? items)
      (dictionary-filter (on-element who test?) (check-kind who kind items)))

    (define (items-remove who kind test? items)
      (dictionary-filter (complement (on-element who test?)) (check-kind who kind items)))

    (define (items-partition who kind test? items)
      (let-values (((passed failed)
                    (dictionary-partition (on-element who test?) (check-kind who kind items))))
        (values passed (dictionary-copy failed))))

    (define (items-partition! who kind test? items)
      (let-values (((passed failed) (items-partition who kind test? items)))
        (values (dictionary-overwrite! items passed) failed)))

    ;;; Comparisons

    (define (same? a b)
      (and (= (dictionary-size a) (dictionary-size b)) (dictionary-within? = a b)))

    (define (part? a b) (dictionary-within? <= a b))

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ (name a b) holds)
         (define (name who kind first others)
           (check-alike who kind first others)
           (every (lambda (a b) holds) (cons first others) others)))))

    (define-comparison (items=? a b) (same? a b))
    (define-comparison (items<=? a b) (part? a b))
    (define-comparison (items>=? a b) (part? b a))
    (define-comparison (items<? a b) (and (part? a b) (not (same? a b))))
    (define-comparison (items>? a b) (and (part? b a) (not (same? a b))))

    (define (items-disjoint? who kind a b)
      (check-alike who kind a (list b))
      (dictionary-disjoint? a b))

    ;;; Set operations

    ;; An element that is in two collections gets `count-of` its two counts.
    (define (combine-all who kind combine count-of first others)
      (define (both a b) (counted (car a) (count-of (cdr a) (cdr b))))
      (check-alike who kind first others)
      (fold (lambda (other result) (combine both result other)) first others))

    (define (items-union who kind first others)
      (combine-all who kind dictionary-merge max first others))

    (define (items-sum who kind first others)
      (combine-all who kind dictionary-merge + first others))

    (define (items-intersection who kind first others)
      (combine-all who kind dictionary-intersect min first others))

    (define (items-difference who kind first others)
      (combine-all who kind dictionary-subtract - first others))

    (define (items-xor who kind a b)
      (combine-all who kind dictionary-merge (lambda (m n) (abs (- m n))) a (list b)))))
