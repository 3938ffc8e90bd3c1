;;; R6RS's hashtables, which are the same objects as the built-in hash tables.
(define-library (rnrs hashtables)
  (export make-eq-hashtable make-eqv-hashtable make-hashtable hashtable? hashtable-size
          hashtable-ref hashtable-set! hashtable-delete! hashtable-contains? hashtable-update!
          hashtable-copy hashtable-clear! hashtable-keys hashtable-entries
          hashtable-equivalence-function hashtable-hash-function hashtable-mutable? equal-hash
          string-hash string-ci-hash symbol-hash)
  (import (%system) (only (srfi 128) symbol-hash))
  (begin
    ;; A table grows as it needs to, so a capacity is only checked.
    (define-syntax with-capacity
      (syntax-rules ()
        ((_ who (parameter ...) body ...)
         (case-lambda
           ((parameter ...) body ...)
           ((parameter ... capacity)
            (%require who %count? "a non-negative exact integer" capacity)
            (who parameter ...))))))

    ;; (make-eq-hashtable [capacity]): A new, empty hashtable that compares keys with `eq?`.
    (define make-eq-hashtable (with-capacity make-eq-hashtable () (%make-table eq? #f)))

    ;; (make-eqv-hashtable [capacity]): A new, empty hashtable that compares keys with `eqv?`.
    (define make-eqv-hashtable (with-capacity make-eqv-hashtable () (%make-table eqv? #f)))

    ;; Where the table's own way of hashing is sure to do, it is much quicker than a procedure.
    (define (way-to-hash hash same?)
      (cond ((or (eq? same? eq?) (eq? same? eqv?)) #f)
            ((and (or (eq? same? equal?) (eq? same? string=?))
                  (or (eq? hash equal-hash) (eq? hash string-hash)))
             #t)
            (else (lambda (key)
                    (let ((code (hash key)))
                      (%require make-hashtable exact-integer? "an exact integer as a hash" code)
                      code)))))

    ;; (make-hashtable hash same? [capacity]): A new, empty hashtable that compares keys with
    ;; `same?`. `hash` must give the same exact integer for keys that are the same.
    (define make-hashtable
      (with-capacity make-hashtable (hash same?)
        (%require make-hashtable procedure? "a procedure" hash)
        (%require make-hashtable procedure? "a procedure" same?)
        (let ((table (%make-table same? (way-to-hash hash same?))))
          (%table-set! 'make-hashtable table given-hash hash)
          table)))

    ;; (hashtable? object): Whether the object is a hashtable.
    (define (hashtable? object) (%record? %table-type object))

    ;; (hashtable-size table): How many keys the table has.
    (define (hashtable-size table)
      (when (%table-ref 'hashtable-size table cleaned) (hash-table-clean! table))
      (%table-ref 'hashtable-size table size))

    ;; (hashtable-ref table key default): The key's value, or `default` if the key is missing.
    (define (hashtable-ref table key default)
      (%look-up 'hashtable-ref table key value value default))

    ;; (hashtable-contains? table key): Whether the table has the key.
    (define (hashtable-contains? table key) (%look-up 'hashtable-contains? table key value #t #f))

    ;; (hashtable-set! table key value): Stores the value under the key, in place of any other.
    (define (hashtable-set! table key value) (%put! 'hashtable-set! table key value))

    ;; (hashtable-delete! table key): Removes the key and its value, if the table has them.
    (define (hashtable-delete! table key) (%delete-key! 'hashtable-delete! table key))

    ;; (hashtable-update! table key update default): Replaces the key's value with the result of
    ;; calling `update` on it, or on `default` if the key is missing.
    (define (hashtable-update! table key update default)
      (%require hashtable-update! procedure? "a procedure" update)
      (%update-value! 'hashtable-update! table key update (lambda () default)))

    ;; (hashtable-clear! table [capacity]): Removes every key from the table.
    (define hashtable-clear!
      (with-capacity hashtable-clear! (table) (%clear-table! 'hashtable-clear! table)))

    ;; (hashtable-copy table [mutable?]): A new table with the same keys and values. It cannot be
    ;; changed unless `mutable?` is true.
    (define hashtable-copy
      (case-lambda
        ((table) (hashtable-copy table #f))
        ((table mutable?)
         (%require hashtable-copy hashtable? "a hash table" table)
         (let ((copy (hash-table-copy table)))
           (unless mutable? (%make-immutable! copy))
           copy))))

    (define (collect who table part)
      (list->vector
       (%fold-table who table (lambda (key value rest) (cons (part key value) rest)) '())))

    ;; (hashtable-keys table): A vector of the table's keys, in no particular order.
    (define (hashtable-keys table) (collect 'hashtable-keys table (lambda (key value) key)))

    ;; (hashtable-entries table): Gives two vectors: the table's keys, and their values in the same
    ;; order.
    (define (hashtable-entries table)
      (let ((entries (collect 'hashtable-entries table cons)))
        (values (vector-map car entries) (vector-map cdr entries))))

    ;; (hashtable-equivalence-function table): The procedure with which the table compares keys.
    (define (hashtable-equivalence-function table)
      (%table-ref 'hashtable-equivalence-function table same?))

    ;; (hashtable-hash-function table): The procedure that the table was given to hash keys, or `#f`
    ;; if it is from `make-eq-hashtable` or `make-eqv-hashtable`.
    (define (hashtable-hash-function table)
      (or (%table-ref 'hashtable-hash-function table given-hash)
          (and (%table-ref 'hashtable-hash-function table hash) (%table-hash table))))

    ;; (hashtable-mutable? table): Whether the table can be changed.
    (define (hashtable-mutable? table) (%table-mutable? 'hashtable-mutable? table))))
