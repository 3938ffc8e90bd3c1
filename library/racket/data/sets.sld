;;; racket/set. A list counts as a set too, as it does in Racket, though `set?` is false for it.
(define-library (racket data sets)
  (export generic-set? list->mutable-set list->mutable-seteq list->mutable-seteqv list->set
          list->seteq list->seteqv mutable-set mutable-seteq mutable-seteqv proper-subset? set
          set->list set-add set-add! set-clear set-clear! set-copy set-copy-clear set-count
          set-empty? set-eq? set-equal? set-eqv? set-first set-for-each set-intersect
          set-intersect! set-map set-member? set-mutable? set-remove set-remove! set-rest
          set-subtract set-subtract! set-symmetric-difference set-symmetric-difference! set-union
          set-union! set=? set? seteq seteqv subset?)
  (import (%system) (racket data comparisons) (only (racket data equality) equal?)
          (racket data tables))
  (begin
    ;; (set? object): Whether the object is an immutable set.
    (define (set? object) (and (hash-set? object) (frozen-table? (set-table object))))

    ;; (set-mutable? object): Whether the object is a mutable set.
    (define (set-mutable? object) (and (hash-set? object) (mutable-table? (set-table object))))

    ;; (generic-set? object): Whether the object is a set of any kind, or a list.
    (define (generic-set? object) (or (hash-set? object) (list? object)))

    (define (check-set who set) (unless (generic-set? set) (%wrong-type who "a set" set)))

    (define (check-immutable who set)
      (unless (or (set? set) (list? set)) (%wrong-type who "an immutable set" set)))

    (define (mutable-part who set)
      (if (set-mutable? set) (set-table set) (%wrong-type who "a mutable set" set)))

    (define (comparison-of set) (and (hash-set? set) (table-comparison (set-table set))))

    (define (check-alike who set others)
      (check-set who set)
      (for-each (lambda (other)
                  (check-set who other)
                  (unless (eq? (comparison-of set) (comparison-of other))
                    (%wrong-type who "sets that compare their members in the same way" other)))
                others))

    (define (fold-members combine initial set)
      (if (hash-set? set)
          (table-fold (set-table set) (lambda (item value result) (combine result item)) initial)
          (fold-left combine initial set)))

    (define (has? set item)
      (if (hash-set? set) (table-has? (set-table set) item) (and (member item set equal?) #t)))

    (define (size set) (if (hash-set? set) (table-count (set-table set)) (length set)))

    ;; These two change a mutable set in place, and give the set that results.
    (define (add set item)
      (cond ((set? set) (make-hash-set (table-set (set-table set) item #t)))
            ((hash-set? set) (table-set! (set-table set) item #t) set)
            (else (if (has? set item) set (cons item set)))))

    (define (discard set item)
      (cond ((set? set) (make-hash-set (table-remove (set-table set) item)))
            ((hash-set? set) (table-remove! (set-table set) item) set)
            (else (filter (lambda (other) (not (equal? item other))) set))))

    ;;; Constructors

    (define-syntax define-constructors
      (syntax-rules ()
        ((_ from-items from-list empty)
         (begin
           (define (from-items . items) (from-list items))
           (define (from-list items)
             (%require from-list list? "a list" items)
             (fold-left add (make-hash-set empty) items))))))

    ;; (set item ...): An immutable set that compares with `equal?`.
    ;; (list->set list): An immutable set that compares with `equal?`.
    (define-constructors set list->set (make-frozen-table by-equal))

    ;; (seteqv item ...): An immutable set that compares with `eqv?`.
    ;; (list->seteqv list): An immutable set that compares with `eqv?`.
    (define-constructors seteqv list->seteqv (make-frozen-table by-eqv))

    ;; (seteq item ...): An immutable set that compares with `eq?`.
    ;; (list->seteq list): An immutable set that compares with `eq?`.
    (define-constructors seteq list->seteq (make-frozen-table by-eq))

    ;; (mutable-set item ...): A new mutable set that compares with `equal?`.
    ;; (list->mutable-set list): A new mutable set that compares with `equal?`.
    (define-constructors mutable-set list->mutable-set (make-mutable-table by-equal #f))

    ;; (mutable-seteqv item ...): A new mutable set that compares with `eqv?`.
    ;; (list->mutable-seteqv list): A new mutable set that compares with `eqv?`.
    (define-constructors mutable-seteqv list->mutable-seteqv (make-mutable-table by-eqv #f))

    ;; (mutable-seteq item ...): A new mutable set that compares with `eq?`.
    ;; (list->mutable-seteq list): A new mutable set that compares with `eq?`.
    (define-constructors mutable-seteq list->mutable-seteq (make-mutable-table by-eq #f))

    ;; (set-copy set): A mutable set with the same members. A list is its own copy.
    (define (set-copy set)
      (check-set 'set-copy set)
      (if (hash-set? set) (make-hash-set (table-copy (set-table set))) set))

    ;; (set-copy-clear set): An empty set of the same kind.
    (define (set-copy-clear set)
      (check-set 'set-copy-clear set)
      (if (hash-set? set) (make-hash-set (table-emptied (set-table set))) '()))

    ;;; Questions

    (define (compares? who set comparison)
      (unless (hash-set? set) (%wrong-type who "a set" set))
      (eq? (comparison-of set) comparison))

    ;; (set-equal? set): Whether the set compares with `equal?`.
    (define (set-equal? set) (compares? 'set-equal? set by-equal))

    ;; (set-eqv? set): Whether the set compares with `eqv?`.
    (define (set-eqv? set) (compares? 'set-eqv? set by-eqv))

    ;; (set-eq? set): Whether the set compares with `eq?`.
    (define (set-eq? set) (compares? 'set-eq? set by-eq))

    ;; (set-member? set item): Whether the item is in the set.
    (define (set-member? set item) (check-set 'set-member? set) (has? set item))

    ;; (set-count set): How many members the set has.
    (define (set-count set) (check-set 'set-count set) (size set))

    ;; (set-empty? set): Whether the set has no members.
    (define (set-empty? set) (check-set 'set-empty? set) (= (size set) 0))

    (define (within? set other)
      (fold-members (lambda (all? item) (and all? (has? other item))) #t set))

    ;; (subset? set other): Whether every member of the set is in `other`.
    (define (subset? set other) (check-alike 'subset? set (list other)) (within? set other))

    ;; (proper-subset? set other): Whether the set is a subset of `other`, and lacks part of it.
    (define (proper-subset? set other)
      (check-alike 'proper-subset? set (list other))
      (and (within? set other) (not (within? other set))))

    ;; (set=? set other): Whether the two have the same members.
    (define (set=? set other)
      (check-alike 'set=? set (list other))
      (and (within? set other) (within? other set)))

    ;;; Members

    (define (first-member who set)
      (check-set who set)
      (when (= (size set) 0) (%wrong-type who "a set that is not empty" set))
      (if (pair? set) (car set) (table-first-key (set-table set))))

    ;; (set-first set): Some member of the set, the same one each time.
    (define (set-first set) (first-member 'set-first set))

    ;; (set-rest set): The set without its `set-first`.
    (define (set-rest set)
      (check-immutable 'set-rest set)
      (if (pair? set) (cdr set) (discard set (first-member 'set-rest set))))

    ;; (set-map set procedure): A list of the procedure's result for each member.
    (define (set-map set procedure)
      (check-set 'set-map set)
      (if (hash-set? set)
          (fold-members (lambda (rest item) (cons (procedure item) rest)) '() set)
          (map procedure set)))

    ;; (set->list set): A list of the members.
    (define (set->list set) (check-set 'set->list set) (set-map set identity))

    ;; (set-for-each set procedure): Calls the procedure on each member.
    (define (set-for-each set procedure)
      (check-set 'set-for-each set)
      (fold-members (lambda (nothing item) (procedure item) nothing) (if #f #f) set))

    ;; (set-add set item): A set like this one that has the item.
    (define (set-add set item) (check-immutable 'set-add set) (add set item))

    ;; (set-remove set item): A set like this one without the item.
    (define (set-remove set item) (check-immutable 'set-remove set) (discard set item))

    ;; (set-clear set): An empty set of the same kind as an immutable one.
    (define (set-clear set) (check-immutable 'set-clear set) (set-copy-clear set))

    ;; (set-add! set item): Adds the item to a mutable set.
    (define (set-add! set item) (table-set! (mutable-part 'set-add! set) item #t))

    ;; (set-remove! set item): Removes the item from a mutable set.
    (define (set-remove! set item) (table-remove! (mutable-part 'set-remove! set) item))

    ;; (set-clear! set): Removes every member from a mutable set.
    (define (set-clear! set) (table-clear! (mutable-part 'set-clear! set)))

    ;;; Algebra

    (define (keep set wanted?)
      (if (hash-set? set)
          (fold-members (lambda (kept item) (if (wanted? item) kept (discard kept item))) set set)
          (filter wanted? set)))

    (define (smaller-and-immutable? set other)
      (and (set? set) (set? other) (< (size set) (size other))))

    (define (union set other)
      (if (smaller-and-immutable? set other) (union other set) (fold-members add set other)))

    (define (intersection set other)
      (if (smaller-and-immutable? other set)
          (intersection other set)
          (keep set (lambda (item) (has? other item)))))

    (define (difference set other)
      (if (< (size other) (size set))
          (fold-members discard set other)
          (keep set (lambda (item) (not (has? other item))))))

    (define (symmetric-difference set other)
      (fold-members (lambda (set item) (if (has? set item) (discard set item) (add set item)))
                    set
                    other))

    ;; Racket reverses a list as it filters it, so `finish` is applied to a result that is a list.
    (define-syntax define-operations
      (syntax-rules ()
        ((_ name name! combine finish)
         (begin
           (define (name set . others)
             (check-immutable 'name set)
             (check-alike 'name set others)
             (let ((result (fold-left combine set others)))
               (if (pair? result) (finish result) result)))
           (define (name! set . others)
             (mutable-part 'name! set)
             (check-alike 'name! set others)
             (for-each (lambda (other) (combine set other)) others))))))

    ;; (set-union set other ...): The set of the members of any of the sets.
    ;; (set-union! set other ...): Adds the members of the others to a mutable set.
    (define-operations set-union set-union! union identity)

    ;; (set-intersect set other ...): The set of the members of all of the sets.
    ;; (set-intersect! set other ...): Keeps only the members that all the others have.
    (define-operations set-intersect set-intersect! intersection reverse)

    ;; (set-subtract set other ...): The set without the members of the others.
    ;; (set-subtract! set other ...): Removes the members of the others from a mutable set.
    (define-operations set-subtract set-subtract! difference reverse)

    ;; (set-symmetric-difference set other ...): The set of what is in an odd number of the sets.
    ;; (set-symmetric-difference! set other ...): Makes a mutable set its symmetric difference with
    ;; the others.
    (define-operations set-symmetric-difference set-symmetric-difference!
      symmetric-difference identity)))
