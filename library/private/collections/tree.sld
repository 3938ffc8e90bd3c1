;;; Persistent search trees of entries, which are pairs of a key and a value.
;;;
;;; They are balanced by weight, as in Adams's trees with Hirai and Yamamoto's ratios of 3 and 2.
;;; The empty tree is #f.
(define-library (private collections tree)
  (export tree-size tree-entry tree-update tree-fold tree-fold-right tree-find tree-rewrite
          tree-first tree-last tree-before tree-after tree-split tree-join entries->tree)
  (import (scheme base))
  (begin
    (define-record-type <node>
      (make-node left entry right size)
      node?
      (left left-of)
      (entry entry-of)
      (right right-of)
      (size size-of))

    (define (tree-size tree) (if tree (size-of tree) 0))
    (define (key-of tree) (car (entry-of tree)))

    (define (node left entry right)
      (make-node left entry right (+ (tree-size left) (tree-size right) 1)))

    (define (outweighs? a b) (> (+ (tree-size a) 1) (* 3 (+ (tree-size b) 1))))

    ;; Makes a node of subtrees that one rotation can bring into balance.
    (define (balance left entry right)
      (define (needs-double? inner outer)
        (>= (+ (tree-size inner) 1) (* 2 (+ (tree-size outer) 1))))
      (cond ((outweighs? right left)
             (let ((inner (left-of right)) (outer (right-of right)))
               (if (needs-double? inner outer)
                   (node (node left entry (left-of inner))
                         (entry-of inner)
                         (node (right-of inner) (entry-of right) outer))
                   (node (node left entry inner) (entry-of right) outer))))
            ((outweighs? left right)
             (let ((inner (right-of left)) (outer (left-of left)))
               (if (needs-double? inner outer)
                   (node (node outer (entry-of left) (left-of inner))
                         (entry-of inner)
                         (node (right-of inner) entry right))
                   (node outer (entry-of left) (node inner entry right)))))
            (else (node left entry right))))

    ;; The tree of all of `left`, then `entry` unless it is #f, and then all of `right`.
    (define (tree-join left entry right)
      (cond ((not entry)
             (if right (tree-join left (tree-first right) (without-first right)) left))
            ((outweighs? right left)
             (balance (tree-join left entry (left-of right)) (entry-of right) (right-of right)))
            ((outweighs? left right)
             (balance (left-of left) (entry-of left) (tree-join (right-of left) entry right)))
            (else (node left entry right))))

    (define (without-first tree)
      (if (left-of tree)
          (balance (without-first (left-of tree)) (entry-of tree) (right-of tree))
          (right-of tree)))

    ;; The list `entries` must be in order.
    (define (entries->tree entries)
      (let ((all (list->vector entries)))
        (let build ((start 0) (end (vector-length all)))
          (and (< start end)
               (let ((middle (quotient (+ start end) 2)))
                 (node (build start middle) (vector-ref all middle) (build (+ middle 1) end)))))))

    ;;; Each search gives an entry, or #f.

    (define (tree-first tree) (and tree (or (tree-first (left-of tree)) (entry-of tree))))
    (define (tree-last tree) (and tree (or (tree-last (right-of tree)) (entry-of tree))))

    ;; The last entry whose key passes `low?`, which must hold for all the keys up to some point.
    (define (last-that low? tree)
      (let loop ((tree tree) (best #f))
        (cond ((not tree) best)
              ((low? (key-of tree)) (loop (right-of tree) (entry-of tree)))
              (else (loop (left-of tree) best)))))

    ;; Comparing once at each level, and once more at the end, is cheaper than stopping early.
    (define (tree-entry tree less? key)
      (let ((entry (last-that (lambda (other) (not (less? key other))) tree)))
        (and entry (not (less? (car entry) key)) entry)))

    (define (tree-before tree less? key) (last-that (lambda (other) (less? other key)) tree))

    (define (tree-after tree less? key)
      (and tree
           (if (less? key (key-of tree))
               (or (tree-after (left-of tree) less? key) (entry-of tree))
               (tree-after (right-of tree) less? key))))

    (define (tree-find test? tree)
      (and tree
           (or (tree-find test? (left-of tree))
               (and (test? (entry-of tree)) (entry-of tree))
               (tree-find test? (right-of tree)))))

    ;;; Changes

    ;; Replaces the entry for `key` with `change` of it. For both, #f stands for no entry.
    (define (tree-update tree less? key change)
      (let update ((tree tree))
        (cond ((not tree) (tree-join #f (change #f) #f))
              ((less? key (key-of tree))
               (balance (update (left-of tree)) (entry-of tree) (right-of tree)))
              ((less? (key-of tree) key)
               (balance (left-of tree) (entry-of tree) (update (right-of tree))))
              (else (tree-join (left-of tree) (change (entry-of tree)) (right-of tree))))))

    ;; Replaces each entry in order with `change` of it, or drops it if that is #f.
    (define (tree-rewrite change tree)
      (and tree
           (let* ((left (tree-rewrite change (left-of tree))) (entry (change (entry-of tree))))
             (tree-join left entry (tree-rewrite change (right-of tree))))))

    ;; Gives the tree of the keys before `key`, its entry or #f, and the tree of the keys after it.
    (define (tree-split tree less? key)
      (cond ((not tree) (values #f #f #f))
            ((less? key (key-of tree))
             (let-values (((before entry after) (tree-split (left-of tree) less? key)))
               (values before entry (tree-join after (entry-of tree) (right-of tree)))))
            ((less? (key-of tree) key)
             (let-values (((before entry after) (tree-split (right-of tree) less? key)))
               (values (tree-join (left-of tree) (entry-of tree) before) entry after)))
            (else (values (left-of tree) (entry-of tree) (right-of tree)))))

    ;;; Walks, which call `(combine entry result)`

    (define (tree-fold combine seed tree)
      (if tree
          (tree-fold combine
                     (combine (entry-of tree) (tree-fold combine seed (left-of tree)))
                     (right-of tree))
          seed))

    (define (tree-fold-right combine seed tree)
      (if tree
          (tree-fold-right combine
                           (combine (entry-of tree) (tree-fold-right combine seed (right-of tree)))
                           (left-of tree))
          seed))))
