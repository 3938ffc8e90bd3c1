;;; SRFI 113: sets and bags. They are hashed if their comparator allows it, and otherwise kept in
;;; order. A changed copy shares its structure with the original, so it takes logarithmic time.
(define-library (srfi 113)
  (export set set-unfold set? set-contains? set-empty? set-disjoint? set-member
          set-element-comparator set-adjoin set-adjoin! set-replace set-replace! set-delete
          set-delete! set-delete-all set-delete-all! set-search! set-size set-find set-count
          set-any? set-every? set-map set-for-each set-fold set-filter set-filter! set-remove
          set-remove! set-partition set-partition! set-copy set->list list->set list->set! set=?
          set<? set>? set<=? set>=? set-union set-union! set-intersection set-intersection!
          set-difference set-difference! set-xor set-xor! bag bag-unfold bag? bag-contains?
          bag-empty? bag-disjoint? bag-member bag-element-comparator bag-adjoin bag-adjoin!
          bag-replace bag-replace! bag-delete bag-delete! bag-delete-all bag-delete-all! bag-search!
          bag-size bag-find bag-count bag-any? bag-every? bag-map bag-for-each bag-fold bag-filter
          bag-filter! bag-remove bag-remove! bag-partition bag-partition! bag-copy bag->list
          list->bag list->bag! bag=? bag<? bag>? bag<=? bag>=? bag-union bag-union! bag-intersection
          bag-intersection! bag-difference bag-difference! bag-xor bag-xor! bag-sum bag-sum!
          set-comparator bag-comparator (import (private collections bag-counts)))
  (import (scheme base) (private collections bags) (private collections dictionary))
  (begin
    ;; Defines a procedure as one of the operations that sets and bags share.
    (define-syntax define-shared
      (syntax-rules ()
        ((_ (name . formals) operation kind)
         (define (name . formals) (call-shared operation 'name kind formals)))))

    ;; Defines a procedure that gives the operation's result as a new collection, and one that
    ;; stores it in the argument `target`.
    (define-syntax define-updaters
      (syntax-rules ()
        ((_ (name name! . formals) target operation kind)
         (begin
           (define (name . formals) (dictionary-copy (call-shared operation 'name kind formals)))
           (define (name! . formals)
             (dictionary-overwrite! target (call-shared operation 'name! kind formals)))))))

    (define-syntax call-shared
      (syntax-rules ()
        ((_ operation who kind (argument ...)) (operation who kind argument ...))
        ((_ operation who kind (argument ... . rest)) (operation who kind argument ... rest))))

    ;;; Sets

    ;; (set? object): Whether `object` is a set.
    (define (set? object) (kind? set-kind object))

    ;; (set comparator element ...): A set of the elements.
    (define-shared (set comparator . elements) list->items set-kind)

    ;; (set-unfold comparator stop? element-of next seed): A set of `element-of` each seed that
    ;; `next` makes, until `stop?` holds. The comparator may also come last.
    (define-shared (set-unfold comparator stop? element-of next seed) items-unfold set-kind)

    ;; (set-contains? set element): Whether `set` has `element`.
    (define-shared (set-contains? items element) items-contain? set-kind)

    ;; (set-empty? set): Whether `set` has no elements.
    (define-shared (set-empty? items) items-empty? set-kind)

    ;; (set-disjoint? a b): Whether `a` and `b` have no element in common.
    (define-shared (set-disjoint? a b) items-disjoint? set-kind)

    ;; (set-member set element default): The element of `set` that is the same as `element`, or
    ;; `default`.
    (define-shared (set-member items element default) items-member set-kind)

    ;; (set-element-comparator set): The comparator of the elements.
    (define-shared (set-element-comparator items) items-comparator set-kind)

    ;; (set-adjoin set element ...): A copy of `set` with the elements added.
    ;; (set-adjoin! set element ...): Like `set-adjoin`, but changes `set`.
    (define-updaters (set-adjoin set-adjoin! items . elements) items items-adjoin set-kind)

    ;; (set-replace set element): A copy of `set` with `element` in place of any that is the same.
    ;; (set-replace! set element): Like `set-replace`, but changes `set`.
    (define-updaters (set-replace set-replace! items element) items items-replace set-kind)

    ;; (set-delete set element ...): A copy of `set` without the elements.
    ;; (set-delete! set element ...): Like `set-delete`, but changes `set`.
    (define-updaters (set-delete set-delete! items . elements) items items-delete set-kind)

    ;; (set-delete-all set elements): Like `set-delete`, for a list of `elements`.
    ;; (set-delete-all! set elements): Like `set-delete-all`, but changes `set`.
    (define-updaters (set-delete-all set-delete-all! items elements) items items-delete set-kind)

    ;; (set-search! set element failure success): Calls `(failure insert ignore)` or `(success
    ;; element update remove)`, and returns `set` and the object that is given to the procedure that
    ;; this calls.
    (define-shared (set-search! items element failure success) items-search! set-kind)

    ;; (set-size set): The number of elements.
    (define-shared (set-size items) items-size set-kind)

    ;; (set-find test? set failure): An element that passes `test?`, or else the result of
    ;; `(failure)`.
    (define-shared (set-find test? items failure) items-find set-kind)

    ;; (set-count test? set): The number of elements that pass `test?`.
    (define-shared (set-count test? items) items-count set-kind)

    ;; (set-any? test? set): Whether some element passes `test?`.
    (define-shared (set-any? test? items) items-any? set-kind)

    ;; (set-every? test? set): Whether every element passes `test?`.
    (define-shared (set-every? test? items) items-every? set-kind)

    ;; (set-map comparator procedure set): A set of `procedure` of each element. The comparator may
    ;; also come second.
    (define-shared (set-map comparator proc items) items-map set-kind)

    ;; (set-for-each procedure set): Calls `procedure` on each element.
    (define-shared (set-for-each visit items) items-for-each set-kind)

    ;; (set-fold combine seed set): Calls `(combine element result)` for each element, with `seed`
    ;; as the first result.
    (define-shared (set-fold combine seed items) items-fold set-kind)

    ;; (set-filter test? set): A set of the elements that pass `test?`.
    ;; (set-filter! test? set): Like `set-filter`, but changes `set`.
    (define-updaters (set-filter set-filter! test? items) items items-filter set-kind)

    ;; (set-remove test? set): A set of the elements that fail `test?`.
    ;; (set-remove! test? set): Like `set-remove`, but changes `set`.
    (define-updaters (set-remove set-remove! test? items) items items-remove set-kind)

    ;; (set-partition test? set): The results of `set-filter` and `set-remove`.
    (define-shared (set-partition test? items) items-partition set-kind)

    ;; (set-partition! test? set): Like `set-partition`, but changes `set` into the first result.
    (define-shared (set-partition! test? items) items-partition! set-kind)

    ;; (set-copy set): A new set with the same elements, in constant time.
    (define-shared (set-copy items) items-copy set-kind)

    ;; (set->list set): A list of the elements.
    (define-shared (set->list items) items->list set-kind)

    ;; (list->set comparator list): A set of the items of `list`.
    (define-shared (list->set comparator elements) list->items set-kind)

    ;; (list->set! set list): Adds the items of `list` to `set`, and returns it.
    (define (list->set! items elements)
      (dictionary-overwrite! items (items-adjoin 'list->set! set-kind items elements)))

    ;; (set=? set more ...): Whether the sets have the same elements.
    (define-shared (set=? first . others) items=? set-kind)

    ;; (set<? set more ...): Whether each set is a proper part of the next.
    (define-shared (set<? first . others) items<? set-kind)

    ;; (set>? set more ...): Whether each set has the next as a proper part.
    (define-shared (set>? first . others) items>? set-kind)

    ;; (set<=? set more ...): Whether each set is part or all of the next.
    (define-shared (set<=? first . others) items<=? set-kind)

    ;; (set>=? set more ...): Whether each set includes the next.
    (define-shared (set>=? first . others) items>=? set-kind)

    ;; (set-union set more ...): A set of the elements that any has.
    ;; (set-union! set more ...): Like `set-union`, but changes `set`.
    (define-updaters (set-union set-union! first . others) first items-union set-kind)

    ;; (set-intersection set more ...): A set of the elements that all have.
    ;; (set-intersection! set more ...): Like `set-intersection`, but changes `set`.
    (define-updaters (set-intersection set-intersection! first . others)
      first items-intersection set-kind)

    ;; (set-difference set more ...): A copy of `set` without the elements of the others.
    ;; (set-difference! set more ...): Like `set-difference`, but changes `set`.
    (define-updaters (set-difference set-difference! first . others)
      first items-difference set-kind)

    ;; (set-xor a b): A set of the elements that just one of `a` and `b` has.
    ;; (set-xor! a b): Like `set-xor`, but changes `a`.
    (define-updaters (set-xor set-xor! a b) a items-xor set-kind)

    ;;; Bags

    ;; (bag? object): Whether `object` is a bag.
    (define (bag? object) (kind? bag-kind object))

    ;; (bag comparator element ...): A bag of the elements.
    (define-shared (bag comparator . elements) list->items bag-kind)

    ;; (bag-unfold comparator stop? element-of next seed): A bag of `element-of` each seed that
    ;; `next` makes, until `stop?` holds. The comparator may also come last.
    (define-shared (bag-unfold comparator stop? element-of next seed) items-unfold bag-kind)

    ;; (bag-contains? bag element): Whether `bag` has `element`.
    (define-shared (bag-contains? items element) items-contain? bag-kind)

    ;; (bag-empty? bag): Whether `bag` has no elements.
    (define-shared (bag-empty? items) items-empty? bag-kind)

    ;; (bag-disjoint? a b): Whether `a` and `b` have no element in common.
    (define-shared (bag-disjoint? a b) items-disjoint? bag-kind)

    ;; (bag-member bag element default): The element of `bag` that is the same as `element`, or
    ;; `default`.
    (define-shared (bag-member items element default) items-member bag-kind)

    ;; (bag-element-comparator bag): The comparator of the elements.
    (define-shared (bag-element-comparator items) items-comparator bag-kind)

    ;; (bag-adjoin bag element ...): A copy of `bag` with the elements added.
    ;; (bag-adjoin! bag element ...): Like `bag-adjoin`, but changes `bag`.
    (define-updaters (bag-adjoin bag-adjoin! items . elements) items items-adjoin bag-kind)

    ;; (bag-replace bag element): A copy of `bag` with `element` in place of any that is the same.
    ;; (bag-replace! bag element): Like `bag-replace`, but changes `bag`.
    (define-updaters (bag-replace bag-replace! items element) items items-replace bag-kind)

    ;; (bag-delete bag element ...): A copy of `bag` without one occurrence of each element.
    ;; (bag-delete! bag element ...): Like `bag-delete`, but changes `bag`.
    (define-updaters (bag-delete bag-delete! items . elements) items items-delete bag-kind)

    ;; (bag-delete-all bag elements): Like `bag-delete`, for a list of `elements`.
    ;; (bag-delete-all! bag elements): Like `bag-delete-all`, but changes `bag`.
    (define-updaters (bag-delete-all bag-delete-all! items elements) items items-delete bag-kind)

    ;; (bag-search! bag element failure success): Calls `(failure insert ignore)` or `(success
    ;; element update remove)`, and returns `bag` and the object that is given to the procedure that
    ;; this calls.
    (define-shared (bag-search! items element failure success) items-search! bag-kind)

    ;; (bag-size bag): The number of elements, with repeats.
    (define-shared (bag-size items) items-size bag-kind)

    ;; (bag-find test? bag failure): An element that passes `test?`, or else the result of
    ;; `(failure)`.
    (define-shared (bag-find test? items failure) items-find bag-kind)

    ;; (bag-count test? bag): The number of elements that pass `test?`.
    (define-shared (bag-count test? items) items-count bag-kind)

    ;; (bag-any? test? bag): Whether some element passes `test?`.
    (define-shared (bag-any? test? items) items-any? bag-kind)

    ;; (bag-every? test? bag): Whether every element passes `test?`.
    (define-shared (bag-every? test? items) items-every? bag-kind)

    ;; (bag-map comparator procedure bag): A bag of `procedure` of each element. The comparator may
    ;; also come second.
    (define-shared (bag-map comparator proc items) items-map bag-kind)

    ;; (bag-for-each procedure bag): Calls `procedure` on each element.
    (define-shared (bag-for-each visit items) items-for-each bag-kind)

    ;; (bag-fold combine seed bag): Calls `(combine element result)` for each element, with `seed`
    ;; as the first result.
    (define-shared (bag-fold combine seed items) items-fold bag-kind)

    ;; (bag-filter test? bag): A bag of the elements that pass `test?`.
    ;; (bag-filter! test? bag): Like `bag-filter`, but changes `bag`.
    (define-updaters (bag-filter bag-filter! test? items) items items-filter bag-kind)

    ;; (bag-remove test? bag): A bag of the elements that fail `test?`.
    ;; (bag-remove! test? bag): Like `bag-remove`, but changes `bag`.
    (define-updaters (bag-remove bag-remove! test? items) items items-remove bag-kind)

    ;; (bag-partition test? bag): The results of `bag-filter` and `bag-remove`.
    (define-shared (bag-partition test? items) items-partition bag-kind)

    ;; (bag-partition! test? bag): Like `bag-partition`, but changes `bag` into the first result.
    (define-shared (bag-partition! test? items) items-partition! bag-kind)

    ;; (bag-copy bag): A new bag with the same elements, in constant time.
    (define-shared (bag-copy items) items-copy bag-kind)

    ;; (bag->list bag): A list of the elements.
    (define-shared (bag->list items) items->list bag-kind)

    ;; (list->bag comparator list): A bag of the items of `list`.
    (define-shared (list->bag comparator elements) list->items bag-kind)

    ;; (list->bag! bag list): Adds the items of `list` to `bag`, and returns it.
    (define (list->bag! items elements)
      (dictionary-overwrite! items (items-adjoin 'list->bag! bag-kind items elements)))

    ;; (bag=? bag more ...): Whether the bags have the same elements.
    (define-shared (bag=? first . others) items=? bag-kind)

    ;; (bag<? bag more ...): Whether each bag is a proper part of the next.
    (define-shared (bag<? first . others) items<? bag-kind)

    ;; (bag>? bag more ...): Whether each bag has the next as a proper part.
    (define-shared (bag>? first . others) items>? bag-kind)

    ;; (bag<=? bag more ...): Whether each bag is part or all of the next.
    (define-shared (bag<=? first . others) items<=? bag-kind)

    ;; (bag>=? bag more ...): Whether each bag includes the next.
    (define-shared (bag>=? first . others) items>=? bag-kind)

    ;; (bag-union bag more ...): A bag in which each element has the greatest of its counts.
    ;; (bag-union! bag more ...): Like `bag-union`, but changes `bag`.
    (define-updaters (bag-union bag-union! first . others) first items-union bag-kind)

    ;; (bag-intersection bag more ...): A bag in which each element has the least of its counts.
    ;; (bag-intersection! bag more ...): Like `bag-intersection`, but changes `bag`.
    (define-updaters (bag-intersection bag-intersection! first . others)
      first items-intersection bag-kind)

    ;; (bag-difference bag more ...): A copy of `bag` less the counts in the others.
    ;; (bag-difference! bag more ...): Like `bag-difference`, but changes `bag`.
    (define-updaters (bag-difference bag-difference! first . others)
      first items-difference bag-kind)

    ;; (bag-xor a b): A bag in which each element has the difference of its counts.
    ;; (bag-xor! a b): Like `bag-xor`, but changes `a`.
    (define-updaters (bag-xor bag-xor! a b) a items-xor bag-kind)

    ;; (bag-sum bag more ...): A bag in which each element has the sum of its counts.
    ;; (bag-sum! bag more ...): Like `bag-sum`, but changes `bag`.
    (define-updaters (bag-sum bag-sum! first . others) first items-sum bag-kind)))
