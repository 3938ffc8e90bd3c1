;;; How hashes and sets are stored. `equal?` looks into them, and they compare their keys with it,
;;; so each table carries its comparison and this library depends on neither side.
;;;
;;; Nothing here checks its arguments.
(define-library (racket data tables)
  (export comparison-name frozen-table? hash-set? make-comparison make-frozen-table make-hash-set
          make-mutable-table mutable-table? set-table table-clear! table-comparison table-copy
          table-count table-emptied table-first-key table-fold table-has? table-ref table-remove
          table-remove! table-same-kind? table-set table-set! table-weak? table?)
  (import (%system) (racket data trie))
  (begin
    ;; (make-comparison name same? code): A way to compare keys. `name` is `equal`, `eqv` or `eq`,
    ;; and `code` gives a key's hash code.
    ;; (comparison-name comparison): The symbol `equal`, `eqv` or `eq`.
    (define-record-type comparison
      (make-comparison name same? code)
      #f
      (name comparison-name)
      (same? comparison-same?)
      (code comparison-code))

    ;; (frozen-table? object): Whether the object is an immutable hash.
    (define-record-type %immutable-hash
      (frozen-table comparison trie count)
      frozen-table?
      (comparison frozen-comparison)
      (trie frozen-trie)
      (count frozen-count))

    ;; The runtime searches `direct` by itself. Keys that only Racket's `equal?` can compare go in
    ;; `compound`, which is #f until there is one.
    ;;
    ;; (mutable-table? object): Whether the object is a mutable hash.
    (define-record-type %mutable-hash
      (mutable-table comparison by-contents? direct compound)
      mutable-table?
      (comparison mutable-comparison)
      (by-contents? by-contents?)
      (direct direct-part)
      (compound compound-part set-compound-part!))

    ;; (make-hash-set table): The set of the table's keys.
    ;; (hash-set? object): Whether the object is a set that is not a list.
    ;; (set-table set): The table whose keys are the set's members.
    (define-record-type %set
      (make-hash-set table)
      hash-set?
      (table set-table))

    ;; (make-frozen-table comparison): An empty immutable hash.
    (define (make-frozen-table comparison) (frozen-table comparison #f 0))

    ;; (make-mutable-table comparison weak?): A new, empty mutable hash.
    (define (make-mutable-table comparison weak?)
      (let ((by-contents? (eq? (comparison-name comparison) 'equal)))
        (mutable-table comparison
                       by-contents?
                       (if by-contents?
                           (if weak? (make-key-weak-equal-hash-table) (%make-table equal? #t))
                           (if weak? (make-key-weak-eqv-hash-table) (%make-table eqv? #f)))
                       #f)))

    ;; (table? object): Whether the object is a hash of either kind.
    (define (table? object) (or (frozen-table? object) (mutable-table? object)))

    ;; (table-comparison table): How the table compares its keys.
    (define (table-comparison table)
      (if (frozen-table? table) (frozen-comparison table) (mutable-comparison table)))

    ;; (table-weak? table): Whether the table holds its keys weakly.
    (define (table-weak? table) (and (mutable-table? table) (hash-table-weak? (direct-part table))))

    ;; (table-same-kind? table other): Whether the two agree in comparison, mutability and weakness.
    (define (table-same-kind? a b)
      (and (eq? (table-comparison a) (table-comparison b))
           (eq? (frozen-table? a) (frozen-table? b))
           (eq? (table-weak? a) (table-weak? b))))

    ;; (table-emptied table): An empty table of the same kind.
    (define (table-emptied table)
      (if (frozen-table? table)
          (make-frozen-table (frozen-comparison table))
          (make-mutable-table (mutable-comparison table) (table-weak? table))))

    (define (part-for table key)
      (cond ((or (%fixnum? key) (symbol? key) (not (by-contents? table))
                 (string? key) (char? key) (number? key))
             (direct-part table))
            ((compound-part table))
            (else
             (let* ((comparison (mutable-comparison table))
                    (part ((if (table-weak? table) %make-weak-table %make-table)
                           (comparison-same? comparison)
                           (comparison-code comparison))))
               (set-compound-part! table part)
               part))))

    (define (code-in table key) ((comparison-code (frozen-comparison table)) key))

    (define (entry-in table code key)
      (trie-entry (frozen-trie table) code key (comparison-same? (frozen-comparison table))))

    ;; (table-ref table key default): The key's value, or else `default`.
    (define (table-ref table key default)
      (if (frozen-table? table)
          (let ((entry (entry-in table (code-in table key) key)))
            (if entry (entry-value entry) default))
          (hash-table-ref/default (part-for table key) key default)))

    ;; (table-has? table key): Whether the table has the key.
    (define (table-has? table key)
      (if (frozen-table? table)
          (and (entry-in table (code-in table key) key) #t)
          (hash-table-contains? (part-for table key) key)))

    ;; (table-set table key value): An immutable table that also maps the key to the value.
    (define (table-set table key value)
      (let* ((code (code-in table key)) (old (entry-in table code key)))
        (if (and old (eq? (entry-value old) value))
            table
            (frozen-table (frozen-comparison table)
                          (trie-set (frozen-trie table) code key value old)
                          (+ (frozen-count table) (if old 0 1))))))

    ;; (table-remove table key): An immutable table without the key.
    (define (table-remove table key)
      (let ((old (entry-in table (code-in table key) key)))
        (if old
            (frozen-table (frozen-comparison table)
                          (trie-remove (frozen-trie table) old)
                          (- (frozen-count table) 1))
            table)))

    ;; (table-set! table key value): Stores the value in a mutable table.
    (define (table-set! table key value)
      (hash-table-set! (part-for table key) key value)
      (if #f #f))

    ;; (table-remove! table key): Removes the key from a mutable table.
    (define (table-remove! table key)
      (hash-table-delete! (part-for table key) key)
      (if #f #f))

    ;; (table-clear! table): Removes every key from a mutable table.
    (define (table-clear! table)
      (hash-table-clear! (direct-part table))
      (set-compound-part! table #f))

    ;; (table-count table): How many keys the table has.
    (define (table-count table)
      (if (frozen-table? table)
          (frozen-count table)
          (+ (hash-table-size (direct-part table))
             (if (compound-part table) (hash-table-size (compound-part table)) 0))))

    ;; (table-fold table combine initial): Calls `(combine key value result)` for each key.
    (define (table-fold table combine initial)
      (if (frozen-table? table)
          (trie-fold (frozen-trie table) combine initial)
          (let ((result (hash-table-fold (direct-part table) combine initial)))
            (if (compound-part table)
                (hash-table-fold (compound-part table) combine result)
                result))))

    ;; (table-first-key table): The key that `table-fold` visits first. There must be one.
    (define (table-first-key table)
      (if (frozen-table? table)
          (entry-key (trie-first (frozen-trie table)))
          (call/cc (lambda (found) (table-fold table (lambda (key value none) (found key)) #f)))))

    ;; (table-copy table): A new mutable table with the same entries.
    (define (table-copy table)
      (table-fold table
                  (lambda (key value copy) (table-set! copy key value) copy)
                  (make-mutable-table (table-comparison table) (table-weak? table))))))
