;;; The procedures of SRFI 113 that deal in the counts of a bag's elements.
(define-library (private collections bag-counts)
  (export bag-product bag-product! bag-unique-size bag-element-count bag-for-each-unique
          bag-fold-unique bag-increment! bag-decrement! bag->set set->bag set->bag! bag->alist
          alist->bag)
  (import (scheme base)
          (only (srfi 1) fold)
          (private argument-checks) (private collections bags) (private collections dictionary)
          (only (private collections mappings) alist->entries map->alist map-fold map-for-each
                map-ref/default map-size))
  (begin
    (define (scale who factor bag)
      (check-count who factor)
      (dictionary-rewrite (lambda (entry) (counted (car entry) (* factor (cdr entry))))
                          (check-kind who bag-kind bag)))

    ;; (bag-product factor bag): A bag in which each element has `factor` times its count.
    (define (bag-product factor bag) (scale 'bag-product factor bag))

    ;; (bag-product! factor bag): Like `bag-product`, but changes `bag`.
    (define (bag-product! factor bag) (dictionary-overwrite! bag (scale 'bag-product! factor bag)))

    ;; (bag-unique-size bag): The number of different elements.
    (define (bag-unique-size bag) (map-size 'bag-unique-size bag-kind bag))

    ;; (bag-element-count bag element): How many times `bag` has `element`.
    (define (bag-element-count bag element)
      (map-ref/default 'bag-element-count bag-kind bag element 0))

    ;; (bag-for-each-unique procedure bag): Calls `procedure` on each different element and its
    ;; count.
    (define (bag-for-each-unique visit bag) (map-for-each 'bag-for-each-unique bag-kind visit bag))

    ;; (bag-fold-unique combine seed bag): Calls `(combine element count result)` for each different
    ;; element, with `seed` as the first result.
    (define (bag-fold-unique combine seed bag)
      (map-fold 'bag-fold-unique bag-kind combine seed bag))

    (define (add-count! who bag element change)
      (dictionary-overwrite! bag (add-count who (check-kind who bag-kind bag) element change)))

    ;; (bag-increment! bag element count): Adds `element` to `bag` `count` times, and returns it.
    (define (bag-increment! bag element count)
      (add-count! 'bag-increment! bag element (check-integer 'bag-increment! count)))

    ;; (bag-decrement! bag element count): Removes `element` from `bag` up to `count` times, and
    ;; returns it.
    (define (bag-decrement! bag element count)
      (add-count! 'bag-decrement! bag element (- (check-integer 'bag-decrement! count))))

    (define (add-all who target source)
      (dictionary-fold (lambda (entry result) (add-count who result (car entry) (cdr entry)))
                       target
                       source))

    (define (convert who from to source)
      (add-all who (empty-dictionary who to (items-comparator who from source)) source))

    ;; (bag->set bag): A set of the different elements of `bag`.
    (define (bag->set bag) (convert 'bag->set bag-kind set-kind bag))

    ;; (set->bag set): A bag with each element of `set` once.
    (define (set->bag set) (convert 'set->bag set-kind bag-kind set))

    ;; (set->bag! bag set): Adds each element of `set` to `bag`, and returns it.
    (define (set->bag! bag set)
      (check-same-comparator 'set->bag!
                             (check-kind 'set->bag! bag-kind bag)
                             (check-kind 'set->bag! set-kind set))
      (dictionary-overwrite! bag (add-all 'set->bag! bag set)))

    ;; (bag->alist bag): A list of `(element . count)` pairs.
    (define (bag->alist bag) (map->alist 'bag->alist bag-kind bag))

    ;; (alist->bag comparator alist): A bag of the `(element . count)` pairs. The first pair for an
    ;; element wins.
    (define (alist->bag comparator alist)
      (fold (lambda (entry bag)
              (let ((count (check-count 'alist->bag (cdr entry))))
                (add-count 'alist->bag (dictionary-remove bag (car entry)) (car entry) count)))
            (empty-dictionary 'alist->bag bag-kind comparator)
            (reverse (alist->entries 'alist->bag alist))))))
