;;; Racket's hash tables.
(define-library (racket data hashes)
  (export hash hash->list hash-clear hash-clear! hash-copy hash-copy-clear hash-count hash-empty?
          hash-eq? hash-equal? hash-eqv? hash-for-each hash-has-key? hash-keys hash-keys-subset?
          hash-map hash-map/copy hash-ref hash-ref! hash-remove hash-remove! hash-set hash-set!
          hash-set* hash-set*! hash-strong? hash-update hash-update! hash-values hash-weak? hash?
          hasheq hasheqv immutable? make-hash make-hasheq make-hasheqv make-immutable-hash
          make-immutable-hasheq make-immutable-hasheqv make-weak-hash make-weak-hasheq
          make-weak-hasheqv)
  (import (%system) (only (racket data boxes) immutable?) (racket data comparisons)
          (racket data tables))
  (begin
    (define (check-hash who table) (unless (table? table) (%wrong-type who "a hash" table)))

    (define (check-mutable who table)
      (unless (mutable-table? table) (%wrong-type who "a mutable hash" table)))

    (define (check-immutable who table)
      (unless (frozen-table? table) (%wrong-type who "an immutable hash" table)))

    (define missing (list 'missing))

    ;; Adds to a table of either kind, and gives the table that results.
    (define (put table key value)
      (if (frozen-table? table)
          (table-set table key value)
          (begin (table-set! table key value) table)))

    (define (put-alternating who table items)
      (cond ((null? items) table)
            ((null? (cdr items))
             (error (string-append (symbol->string who) ": key does not have a value:")
                    (car items)))
            (else (put-alternating who (put table (car items) (cadr items)) (cddr items)))))

    (define (put-pairs who table pairs)
      (unless (and (list? pairs) (not (memq #f (map pair? pairs))))
        (%wrong-type who "a list of pairs" pairs))
      (fold-left (lambda (table pair) (put table (car pair) (cdr pair))) table pairs))

    ;;; Constructors

    ;; (hash key value ...): An immutable hash that compares keys with `equal?`.
    (define (hash . items) (put-alternating 'hash (make-frozen-table by-equal) items))

    ;; (hasheqv key value ...): An immutable hash that compares keys with `eqv?`.
    (define (hasheqv . items) (put-alternating 'hasheqv (make-frozen-table by-eqv) items))

    ;; (hasheq key value ...): An immutable hash that compares keys with `eq?`.
    (define (hasheq . items) (put-alternating 'hasheq (make-frozen-table by-eq) items))

    (define-syntax define-maker
      (syntax-rules ()
        ((_ name empty)
         (define name (case-lambda (() empty) ((pairs) (put-pairs 'name empty pairs)))))))

    ;; (make-hash [pairs]): A new mutable hash that compares keys with `equal?`.
    (define-maker make-hash (make-mutable-table by-equal #f))

    ;; (make-hasheqv [pairs]): A new mutable hash that compares keys with `eqv?`.
    (define-maker make-hasheqv (make-mutable-table by-eqv #f))

    ;; (make-hasheq [pairs]): A new mutable hash that compares keys with `eq?`.
    (define-maker make-hasheq (make-mutable-table by-eq #f))

    ;; (make-weak-hash [pairs]): Like `make-hash`, but the keys are held weakly.
    (define-maker make-weak-hash (make-mutable-table by-equal #t))

    ;; (make-weak-hasheqv [pairs]): Like `make-hasheqv`, but the keys are held weakly.
    (define-maker make-weak-hasheqv (make-mutable-table by-eqv #t))

    ;; (make-weak-hasheq [pairs]): Like `make-hasheq`, but the keys are held weakly.
    (define-maker make-weak-hasheq (make-mutable-table by-eq #t))

    ;; (make-immutable-hash [pairs]): An immutable hash that compares keys with `equal?`.
    (define-maker make-immutable-hash (make-frozen-table by-equal))

    ;; (make-immutable-hasheqv [pairs]): An immutable hash that compares keys with `eqv?`.
    (define-maker make-immutable-hasheqv (make-frozen-table by-eqv))

    ;; (make-immutable-hasheq [pairs]): An immutable hash that compares keys with `eq?`.
    (define-maker make-immutable-hasheq (make-frozen-table by-eq))

    ;; (hash-copy hash): A new mutable hash with the same entries.
    (define (hash-copy table) (check-hash 'hash-copy table) (table-copy table))

    ;; (hash-copy-clear hash): An empty hash of the same kind.
    (define (hash-copy-clear table) (check-hash 'hash-copy-clear table) (table-emptied table))

    ;;; Questions

    ;; (hash? object): Whether the object is a hash.
    (define (hash? object) (table? object))

    (define (compares? who table comparison)
      (check-hash who table)
      (eq? (table-comparison table) comparison))

    ;; (hash-equal? hash): Whether the hash compares keys with `equal?`.
    (define (hash-equal? table) (compares? 'hash-equal? table by-equal))

    ;; (hash-eqv? hash): Whether the hash compares keys with `eqv?`.
    (define (hash-eqv? table) (compares? 'hash-eqv? table by-eqv))

    ;; (hash-eq? hash): Whether the hash compares keys with `eq?`.
    (define (hash-eq? table) (compares? 'hash-eq? table by-eq))

    ;; (hash-weak? hash): Whether the hash holds its keys weakly.
    (define (hash-weak? table) (check-hash 'hash-weak? table) (table-weak? table))

    ;; (hash-strong? hash): Whether the hash keeps its keys alive.
    (define (hash-strong? table) (check-hash 'hash-strong? table) (not (table-weak? table)))

    ;; (hash-count hash): How many keys the hash has.
    (define (hash-count table) (check-hash 'hash-count table) (table-count table))

    ;; (hash-empty? hash): Whether the hash has no keys.
    (define (hash-empty? table) (check-hash 'hash-empty? table) (= (table-count table) 0))

    ;; (hash-has-key? hash key): Whether the hash has the key.
    (define (hash-has-key? table key) (check-hash 'hash-has-key? table) (table-has? table key))

    ;; (hash-keys-subset? hash other): Whether `other` has every key of the hash.
    (define (hash-keys-subset? table other)
      (check-hash 'hash-keys-subset? table)
      (unless (compares? 'hash-keys-subset? other (table-comparison table))
        (%wrong-type 'hash-keys-subset? "hashes that compare keys in the same way" other))
      (table-fold table (lambda (key value all?) (and all? (table-has? other key))) #t))

    (define (look-up who table key failure)
      (let ((value (table-ref table key missing)))
        (cond ((not (eq? value missing)) value)
              ((eq? failure missing)
               (error (string-append (symbol->string who) ": no value found for key\n  key:")
                      key))
              ((procedure? failure) (failure))
              (else failure))))

    ;; (hash-ref hash key [failure]): The key's value. For a missing key, gives `failure`, or calls
    ;; it if it is a procedure.
    (define hash-ref
      (case-lambda
        ((table key) (hash-ref table key missing))
        ((table key failure) (check-hash 'hash-ref table) (look-up 'hash-ref table key failure))))

    ;;; Mutable hashes

    ;; (hash-set! hash key value): Stores the value under the key.
    (define (hash-set! table key value)
      (check-mutable 'hash-set! table)
      (table-set! table key value))

    ;; (hash-set*! hash key value ...): Stores each value under the key before it.
    (define (hash-set*! table . items)
      (check-mutable 'hash-set*! table)
      (put-alternating 'hash-set*! table items)
      (if #f #f))

    ;; (hash-ref! hash key default): The key's value. A missing key is first given `default`, or its
    ;; result if it is a procedure.
    (define (hash-ref! table key default)
      (check-mutable 'hash-ref! table)
      (let ((value (table-ref table key missing)))
        (if (eq? value missing)
            (let ((value (if (procedure? default) (default) default)))
              (table-set! table key value)
              value)
            value)))

    ;; (hash-update! hash key update [failure]): Stores the result of calling `update` on what
    ;; `hash-ref` gives.
    (define hash-update!
      (case-lambda
        ((table key update) (hash-update! table key update missing))
        ((table key update failure)
         (check-mutable 'hash-update! table)
         (table-set! table key (update (look-up 'hash-update! table key failure))))))

    ;; (hash-remove! hash key): Removes the key, if the hash has it.
    (define (hash-remove! table key) (check-mutable 'hash-remove! table) (table-remove! table key))

    ;; (hash-clear! hash): Removes every key.
    (define (hash-clear! table) (check-mutable 'hash-clear! table) (table-clear! table))

    ;;; Immutable hashes

    ;; (hash-set hash key value): A hash like this one that maps the key to the value.
    (define (hash-set table key value)
      (check-immutable 'hash-set table)
      (table-set table key value))

    ;; (hash-set* hash key value ...): A hash like this one that maps each key to its value.
    (define (hash-set* table . items)
      (check-immutable 'hash-set* table)
      (put-alternating 'hash-set* table items))

    ;; (hash-update hash key update [failure]): A hash like this one that maps the key to the result
    ;; of calling `update` on what `hash-ref` gives.
    (define hash-update
      (case-lambda
        ((table key update) (hash-update table key update missing))
        ((table key update failure)
         (check-immutable 'hash-update table)
         (table-set table key (update (look-up 'hash-update table key failure))))))

    ;; (hash-remove hash key): A hash like this one without the key.
    (define (hash-remove table key) (check-immutable 'hash-remove table) (table-remove table key))

    ;; (hash-clear hash): An empty immutable hash that compares keys as this one does.
    (define (hash-clear table) (check-immutable 'hash-clear table) (table-emptied table))

    ;;; Walks

    (define (map-entries who table procedure sorted?)
      (check-hash who table)
      (unless (procedure? procedure) (%wrong-type who "a procedure" procedure))
      (if sorted?
          (map (lambda (entry) (procedure (car entry) (cdr entry)))
               (try-ordering (map-entries who table cons #f)))
          (reverse
           (table-fold table (lambda (key value rest) (cons (procedure key value) rest)) '()))))

    (define-syntax define-walk
      (syntax-rules ()
        ((_ (name argument ...) sorted? body ...)
         (define name
           (case-lambda
             ((argument ...) (name argument ... #f))
             ((argument ... sorted?) body ...))))))

    ;; (hash-map hash procedure [sorted?]): A list of `(procedure key value)` for each key.
    (define-walk (hash-map table procedure) sorted? (map-entries 'hash-map table procedure sorted?))

    ;; (hash-for-each hash procedure [sorted?]): Calls `(procedure key value)` for each key.
    (define-walk (hash-for-each table procedure) sorted?
      (map-entries 'hash-for-each table procedure sorted?)
      (if #f #f))

    ;; (hash->list hash [sorted?]): A list of `(key . value)` pairs.
    (define-walk (hash->list table) sorted? (map-entries 'hash->list table cons sorted?))

    ;; (hash-keys hash [sorted?]): A list of the keys.
    (define-walk (hash-keys table) sorted?
      (map-entries 'hash-keys table (lambda (key value) key) sorted?))

    ;; (hash-values hash [sorted?]): A list of the values, in the order of `hash-keys`.
    (define-walk (hash-values table) sorted?
      (map-entries 'hash-values table (lambda (key value) value) sorted?))

    ;; (hash-map/copy hash procedure): A hash of the same kind, with the key and value that
    ;; `(procedure key value)` gives for each entry.
    (define (hash-map/copy table procedure)
      (check-hash 'hash-map/copy table)
      (table-fold table
                  (lambda (key value copy)
                    (let-values (((key value) (procedure key value))) (put copy key value)))
                  (table-emptied table)))))
