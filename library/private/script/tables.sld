;;; The association lists and tables of MIT Scheme, Guile and Chez Scheme.
(define-library (private script tables)
  (export acons assq-ref assv-ref assoc-ref assq-set! assv-set! assoc-set!
          assq-remove! assv-remove! assoc-remove!
          del-assq del-assv del-assoc del-assq! del-assv! del-assoc!
          make-1d-table 1d-table? 1d-table/put! 1d-table/get 1d-table/lookup 1d-table/remove!
          1d-table/alist 2d-put! 2d-get 2d-remove! 2d-get-alist-x 2d-get-alist-y
          putprop getprop remprop
          make-strong-eq-hash-table make-eq-hash-table make-eqv-hash-table hash-table/datum-list
          hash-table/clear! hash-table-empty? hash-table-intern! hash-table-prune!
          hash-ref hash-set! hash-remove! hashq-ref hashq-set! hashq-remove!
          hashv-ref hashv-set! hashv-remove! hash-clear! hash-fold hash-for-each hash-map->list
          hash-count)
  (import (%system) (only (srfi 1) alist-delete))
  (begin
    ;;; Association lists

    ;; (acons key value alist): The association list with a new entry in front.
    (define (acons key value entries) (cons (cons key value) entries))

    (define (value-of entry) (and entry (cdr entry)))

    ;; (assq-ref alist key): The value of the first entry whose key is `eq?` to `key`, or `#f`.
    (define (assq-ref entries key) (value-of (assq key entries)))
    ;; (assv-ref alist key): Like `assq-ref`, with `eqv?`.
    (define (assv-ref entries key) (value-of (assv key entries)))
    ;; (assoc-ref alist key): Like `assq-ref`, with `equal?`.
    (define (assoc-ref entries key) (value-of (assoc key entries)))

    (define (updated entry entries key value)
      (if entry (begin (set-cdr! entry value) entries) (acons key value entries)))

    ;; (assq-set! alist key value): Changes the key's entry, or adds one in front. Gives the list.
    (define (assq-set! entries key value) (updated (assq key entries) entries key value))
    ;; (assv-set! alist key value): Like `assq-set!`, with `eqv?`.
    (define (assv-set! entries key value) (updated (assv key entries) entries key value))
    ;; (assoc-set! alist key value): Like `assq-set!`, with `equal?`.
    (define (assoc-set! entries key value) (updated (assoc key entries) entries key value))

    (define (without entry entries) (filter (lambda (other) (not (eq? other entry))) entries))

    ;; (assq-remove! alist key): The list without the first entry whose key is `eq?` to `key`.
    (define (assq-remove! entries key) (without (assq key entries) entries))
    ;; (assv-remove! alist key): Like `assq-remove!`, with `eqv?`.
    (define (assv-remove! entries key) (without (assv key entries) entries))
    ;; (assoc-remove! alist key): Like `assq-remove!`, with `equal?`.
    (define (assoc-remove! entries key) (without (assoc key entries) entries))

    ;; (del-assq key alist): A copy without the entries whose keys are `eq?` to `key`.
    (define (del-assq key entries) (alist-delete key entries eq?))
    ;; (del-assv key alist): Like `del-assq`, with `eqv?`.
    (define (del-assv key entries) (alist-delete key entries eqv?))
    ;; (del-assoc key alist): Like `del-assq`, with `equal?`.
    (define (del-assoc key entries) (alist-delete key entries))
    ;; (del-assq! key alist): The same as `del-assq`.
    (define del-assq! del-assq)
    ;; (del-assv! key alist): The same as `del-assv`.
    (define del-assv! del-assv)
    ;; (del-assoc! key alist): The same as `del-assoc`.
    (define del-assoc! del-assoc)

    ;;; MIT Scheme's 1D and 2D tables. An entry that is added later comes first.

    (define-record-type %1d-table (make-table entries) table? (entries entries-of set-entries!))

    (define (checked-entries who table)
      (unless (table? table) (%wrong-type who "a 1D table" table))
      (entries-of table))

    ;; (make-1d-table): A new, empty table for a few keys, which it compares with `eqv?`.
    (define (make-1d-table) (make-table '()))

    ;; (1d-table? object): Whether the object is a 1D table.
    (define (1d-table? object) (table? object))

    ;; (1d-table/put! table key value): Stores the value under the key.
    (define (1d-table/put! table key value)
      (set-entries! table (assv-set! (checked-entries '1d-table/put! table) key value)))

    ;; (1d-table/lookup table key found missing): Calls `found` with the key's value, or else
    ;; `missing` with no arguments.
    (define (1d-table/lookup table key found missing)
      (let ((entry (assv key (checked-entries '1d-table/lookup table))))
        (if entry (found (cdr entry)) (missing))))

    ;; (1d-table/get table key default): The key's value, or `default` if the key is missing.
    (define (1d-table/get table key default)
      (cond ((assv key (checked-entries '1d-table/get table)) => cdr) (else default)))

    ;; (1d-table/remove! table key): Removes the key and its value, if the table has them.
    (define (1d-table/remove! table key)
      (set-entries! table (del-assv key (checked-entries '1d-table/remove! table))))

    ;; (1d-table/alist table): A new list of the table's `(key . value)` pairs.
    (define (1d-table/alist table)
      (map (lambda (entry) (cons (car entry) (cdr entry))) (checked-entries '1d-table/alist table)))

    ;; A 1D table for each first key.
    (define rows (make-strong-eqv-hash-table))

    (define (row x) (hash-table-ref rows x make-1d-table))

    ;; (2d-put! x y value): Stores the value under the two keys, in the one association table.
    (define (2d-put! x y value) (1d-table/put! (hash-table-intern! rows x make-1d-table) y value))

    ;; (2d-get x y): The value that `2d-put!` stored under the two keys, or `#f`.
    (define (2d-get x y) (1d-table/get (row x) y #f))

    ;; (2d-remove! x y): Removes the value that is stored under the two keys.
    (define (2d-remove! x y) (1d-table/remove! (row x) y))

    ;; (2d-get-alist-x x): A list of `(y . value)` for each entry whose first key is `x`.
    (define (2d-get-alist-x x) (1d-table/alist (row x)))

    ;; (2d-get-alist-y y): A list of `(x . value)` for each entry whose second key is `y`.
    (define (2d-get-alist-y y)
      (hash-table-fold rows
                       (lambda (x row found)
                         (1d-table/lookup row y
                                          (lambda (value) (acons x value found))
                                          (lambda () found)))
                       '()))

    ;; (putprop symbol key value): The same as `2d-put!`.
    (define putprop 2d-put!)

    ;; (getprop symbol key [default]): Like `2d-get`, with a value for when there is none.
    (define (getprop name key . default)
      (1d-table/get (row name) key (and (pair? default) (car default))))

    ;; (remprop symbol key): The same as `2d-remove!`.
    (define remprop 2d-remove!)

    ;;; MIT Scheme's hash tables

    ;; (make-strong-eq-hash-table [size]): A new, empty hash table that compares keys with `eq?`.
    (define (make-strong-eq-hash-table . size) (make-hash-table eq?))
    ;; (make-eq-hash-table [size]): The same as `make-strong-eq-hash-table`.
    (define make-eq-hash-table make-strong-eq-hash-table)
    ;; (make-eqv-hash-table [size]): The same as `make-strong-eqv-hash-table`.
    (define make-eqv-hash-table make-strong-eqv-hash-table)
    ;; (hash-table/datum-list table): An older name for `hash-table-values`.
    (define hash-table/datum-list hash-table-values)
    ;; (hash-table/clear! table): An older name for `hash-table-clear!`.
    (define hash-table/clear! hash-table-clear!)

    ;; (hash-table-empty? table): Whether the table has no keys.
    (define (hash-table-empty? table) (= (hash-table-size table) 0))

    ;; (hash-table-intern! table key make): The key's value. If it has none, `(make)` is stored.
    (define (hash-table-intern! table key make)
      (hash-table-ref table key (lambda () (hash-set! table key (make)))))

    ;; (hash-table-prune! drop? table): Removes each entry for which `(drop? key value)` is true.
    (define (hash-table-prune! drop? table)
      (hash-table-walk table
                       (lambda (key value)
                         (when (drop? key value) (hash-table-delete! table key)))))

    ;;; Guile's hash tables

    ;; In Guile the procedure says how keys are compared, and not the table. So `hashq-set!` puts a
    ;; key that `equal?` would look into in a wrapper, which is equal only to itself.
    (define-record-type wrapper (make-wrapper key) wrapper? (key wrapped-key))

    (define wrappers (make-key-weak-eqv-hash-table))

    (define (by-identity key)
      (if (or (pair? key) (string? key) (vector? key) (bytevector? key))
          (hash-table-intern! wrappers key (lambda () (make-wrapper key)))
          key))

    ;; (hash-ref table key [default]): The key's value, or else `default` or `#f`.
    (define hash-ref
      (case-lambda
        ((table key) (hash-table-ref/default table key #f))
        ((table key default) (hash-table-ref/default table key default))))

    ;; (hash-set! table key value): Stores the value under the key, and gives the value.
    (define (hash-set! table key value) (hash-table-set! table key value) value)
    ;; (hash-remove! table key): The same as `hash-table-delete!`.
    (define hash-remove! hash-table-delete!)
    ;; (hash-clear! table): The same as `hash-table-clear!`.
    (define hash-clear! hash-table-clear!)

    ;; (hashv-ref table key [default]): Like `hash-ref`, comparing keys with `eqv?`.
    (define (hashv-ref table key . default)
      (hash-ref table (by-identity key) (and (pair? default) (car default))))
    ;; (hashv-set! table key value): Like `hash-set!`, comparing keys with `eqv?`.
    (define (hashv-set! table key value) (hash-set! table (by-identity key) value))
    ;; (hashv-remove! table key): Like `hash-remove!`, comparing keys with `eqv?`.
    (define (hashv-remove! table key) (hash-remove! table (by-identity key)))
    ;; (hashq-ref table key [default]): The same as `hashv-ref`.
    (define hashq-ref hashv-ref)
    ;; (hashq-set! table key value): The same as `hashv-set!`.
    (define hashq-set! hashv-set!)
    ;; (hashq-remove! table key): The same as `hashv-remove!`.
    (define hashq-remove! hashv-remove!)

    ;; (hash-fold combine initial table): Builds a result by calling `(combine key value result)`.
    (define (hash-fold combine initial table)
      (hash-table-fold table
                       (lambda (key value result)
                         (combine (if (wrapper? key) (wrapped-key key) key) value result))
                       initial))

    ;; (hash-for-each procedure table): Calls the procedure with each key and its value.
    (define (hash-for-each visit table)
      (hash-fold (lambda (key value result) (visit key value) result) (if #f #f) table))

    ;; (hash-map->list procedure table): A list of the results of `(procedure key value)`.
    (define (hash-map->list convert table)
      (hash-fold (lambda (key value results) (cons (convert key value) results)) '() table))

    ;; (hash-count test? table): For how many entries `(test? key value)` is true.
    (define (hash-count test? table)
      (hash-fold (lambda (key value count) (if (test? key value) (+ count 1) count)) 0 table))))
