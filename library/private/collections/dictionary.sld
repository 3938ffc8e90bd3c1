;;; Persistent dictionaries, of which mappings, hashmaps, sets and bags are each one kind.
;;;
;;; A dictionary holds entries, which are pairs of a key and a value, in a hash trie if it has a
;;; hash function, and otherwise in a search tree. Wherever an entry is given or returned, #f
;;; stands for none. Only `dictionary-overwrite!` changes a dictionary.
(define-library (private collections dictionary)
  (export make-kind kind? check-kind check-alike check-same-comparator check-key empty-dictionary
          dictionary-comparator dictionary-root dictionary-size dictionary-with-tree dictionary-copy
          dictionary-overwrite! dictionary-entry dictionary-update dictionary-remove
          dictionary-fold dictionary-find dictionary-rewrite dictionary-filter dictionary-partition
          dictionary->list dictionary-merge dictionary-intersect dictionary-subtract
          dictionary-disjoint? dictionary-within? dictionary-hash)
  (import (scheme base) (scheme char)
          (only (%system) %make-record %make-record-subtype %record? %record-ref %record-set!
                equal-hash eqv-hash)
          (srfi 128)
          (only (srfi 151) bitwise-and)
          (private argument-checks) (private collections tree) (private collections trie))
  (begin
    ;; `index` is `tree`, `trie` or `either`. `default` is a thunk that gives the comparator for
    ;; this kind of dictionary, or #f once the default comparator has been told of it.
    (define-record-type <kind>
      (new-kind type description index default)
      #f
      (type kind-type)
      (description kind-description)
      (index kind-index)
      (default kind-default set-kind-default!))

    ;; Each kind has a record type of its own below this one, so that a set prints as `#<set>`.
    (define <dictionary> (%make-record-subtype '%dictionary '(kind size comparator hash root) #f))

    (define (make-kind name index default)
      (new-kind (%make-record-subtype (string->symbol (string-append "%" name)) '() <dictionary>)
                (string-append "a " name)
                index
                default))

    (define (make-dictionary kind size comparator hash root)
      (%make-record (kind-type kind) kind size comparator hash root))

    (define-syntax define-field
      (syntax-rules ()
        ((_ index get) (define (get dictionary) (%record-ref <dictionary> dictionary index 'get)))
        ((_ index get put!)
         (begin (define-field index get)
                (define (put! dictionary value)
                  (%record-set! <dictionary> dictionary index 'put! value))))))

    (define-field 0 dictionary-kind)
    (define-field 1 dictionary-size set-size!)
    (define-field 2 dictionary-comparator)
    (define-field 3 hash-of)
    (define-field 4 dictionary-root set-root!)

    ;;; Checks

    (define (kind? kind value) (%record? (kind-type kind) value))

    (define (check-kind who kind value)
      (check-type who (lambda (value) (kind? kind value)) (kind-description kind) value))

    (define (check-same-comparator who a b)
      (unless (eq? (dictionary-comparator a) (dictionary-comparator b))
        (fail who "the arguments have different comparators")))

    (define (check-alike who kind first others)
      (check-kind who kind first)
      (for-each (lambda (other) (check-same-comparator who first (check-kind who kind other)))
                others))

    (define (check-key who dictionary key)
      (if (comparator-test-type (dictionary-comparator dictionary) key)
          key
          (fail who "the comparator does not accept" key)))

    ;;; Constructors

    (define (usable-hash comparator)
      (let ((same? (comparator-equality-predicate comparator)))
        (cond ((comparator-hashable? comparator) (comparator-hash-function comparator))
              ((or (eq? same? eq?) (eq? same? eqv?)) eqv-hash)
              ((or (eq? same? equal?) (eq? same? string=?)) equal-hash)
              ((eq? same? string-ci=?) string-ci-hash)
              (else #f))))

    (define (choose-hash who index comparator)
      (cond ((and (not (eq? index 'tree)) (usable-hash comparator)))
            ((eq? index 'trie) (fail who "the comparator has no hash function"))
            ((comparator-ordered? comparator) #f)
            ((eq? index 'tree) (fail who "the comparator has no ordering predicate"))
            ;; Only a constant hash is sure to agree with an unknown equality.
            (else (lambda (key) 0))))

    ;; Importing a library runs nothing, so a kind is registered when it is first made.
    (define (empty-dictionary who kind comparator)
      (check-type who comparator? "a comparator" comparator)
      (let ((default (kind-default kind)))
        (when default
          (set-kind-default! kind #f)
          (comparator-register-default! (default))))
      (make-dictionary kind 0 comparator (choose-hash who (kind-index kind) comparator) #f))

    (define (with-root dictionary root size)
      (make-dictionary (dictionary-kind dictionary) size (dictionary-comparator dictionary)
                       (hash-of dictionary) root))

    (define (dictionary-with-tree dictionary tree) (with-root dictionary tree (tree-size tree)))

    (define (dictionary-copy dictionary)
      (with-root dictionary (dictionary-root dictionary) (dictionary-size dictionary)))

    (define (dictionary-overwrite! target source)
      (set-root! target (dictionary-root source))
      (set-size! target (dictionary-size source))
      target)

    ;;; Single entries

    (define (less-of dictionary) (comparator-ordering-predicate (dictionary-comparator dictionary)))
    (define (same-of dictionary) (comparator-equality-predicate (dictionary-comparator dictionary)))

    (define (code-of dictionary key)
      (let ((code ((hash-of dictionary) key)))
        (if (exact-integer? code)
            (bitwise-and code #xFFFFFFFFFFFFFF)
            (error "a comparator's hash function must give an exact integer, but gave" code))))

    (define (dictionary-entry dictionary key)
      (let ((root (dictionary-root dictionary)))
        (if (hash-of dictionary)
            (trie-entry root (same-of dictionary) (code-of dictionary key) key)
            (tree-entry root (less-of dictionary) key))))

    ;; Replaces the entry for `key` with `change` of it.
    (define (dictionary-update dictionary key change)
      (define root (dictionary-root dictionary))
      (define growth 0)
      (define (counted-change old)
        (let ((new (change old)))
          (set! growth (- (if new 1 0) (if old 1 0)))
          new))
      (if (hash-of dictionary)
          (let ((root (trie-update root (same-of dictionary) (code-of dictionary key) key
                                   counted-change)))
            (with-root dictionary root (+ (dictionary-size dictionary) growth)))
          (dictionary-with-tree dictionary (tree-update root (less-of dictionary) key change))))

    (define (dictionary-remove dictionary key) (dictionary-update dictionary key (lambda (old) #f)))

    ;;; Walks, which are in the order of the keys in a tree

    (define (dictionary-fold combine seed dictionary)
      ((if (hash-of dictionary) trie-fold tree-fold) combine seed (dictionary-root dictionary)))

    (define (dictionary-find test? dictionary)
      ((if (hash-of dictionary) trie-find tree-find) test? (dictionary-root dictionary)))

    (define (dictionary->list convert dictionary)
      (reverse (dictionary-fold (lambda (entry rest) (cons (convert entry) rest)) '() dictionary)))

    ;; Replaces each entry with `change` of it, which must keep its key.
    (define (dictionary-rewrite change dictionary)
      (if (hash-of dictionary)
          (let ((root (trie-rewrite change (dictionary-root dictionary))))
            (with-root dictionary root (trie-fold (lambda (entry size) (+ size 1)) 0 root)))
          (dictionary-with-tree dictionary (tree-rewrite change (dictionary-root dictionary)))))

    (define (dictionary-filter test? dictionary)
      (dictionary-rewrite (lambda (entry) (and (test? entry) entry)) dictionary))

    (define (dictionary-partition test? dictionary)
      (let ((passed (dictionary-filter test? dictionary)))
        (values passed (dictionary-subtract (lambda (a b) #f) dictionary passed))))

    ;; A sum does not depend on the order of the entries. Keys that have no hash are left out.
    (define (dictionary-hash value-hash dictionary)
      (let ((key-hash (or (usable-hash (dictionary-comparator dictionary)) (lambda (key) 0))))
        (dictionary-fold (lambda (entry sum)
                           (let ((part (+ (* 8191 (key-hash (car entry)))
                                          (value-hash (cdr entry)))))
                             (modulo (+ sum (square (modulo part 1073741789)) 1) 4294967291)))
                         0
                         dictionary)))

    ;;; Two dictionaries. Each operation walks only the smaller. For a key that is in both, the
    ;;; result has `(both a-entry b-entry)`.

    (define (smaller? a b) (< (dictionary-size a) (dictionary-size b)))
    (define (flip both) (lambda (b a) (both a b)))

    ;; Updates `a` with `(change a-entry b-entry)` for each entry of `b`.
    (define (update-each change a b)
      (dictionary-fold (lambda (entry result)
                         (dictionary-update result (car entry) (lambda (old) (change old entry))))
                       a
                       b))

    ;; Keeps the keys that are in just one.
    (define (dictionary-merge both a b)
      (if (smaller? a b)
          (dictionary-merge (flip both) b a)
          (update-each (lambda (old new) (if old (both old new) new)) a b)))

    ;; Drops the keys that are in just one.
    (define (dictionary-intersect both a b)
      (if (smaller? b a)
          (dictionary-intersect (flip both) b a)
          (dictionary-rewrite (lambda (entry)
                                (let ((other (dictionary-entry b (car entry))))
                                  (and other (both entry other))))
                              a)))

    ;; Keeps the keys that are just in `a`, and drops those that are just in `b`.
    (define (dictionary-subtract both a b)
      (if (smaller? b a)
          (update-each (lambda (old other) (and old (both old other))) a b)
          (dictionary-rewrite (lambda (entry)
                                (let ((other (dictionary-entry b (car entry))))
                                  (if other (both entry other) entry)))
                              a)))

    (define (dictionary-disjoint? a b)
      (if (smaller? b a)
          (dictionary-disjoint? b a)
          (not (dictionary-find (lambda (entry) (dictionary-entry b (car entry))) a))))

    ;; Whether `b` has each key of `a`, with `(covered? a-value b-value)`.
    (define (dictionary-within? covered? a b)
      (and (not (smaller? b a))
           (not (dictionary-find (lambda (entry)
                                   (let ((other (dictionary-entry b (car entry))))
                                     (not (and other (covered? (cdr entry) (cdr other))))))
                                 a))))))
