;;; SRFI 125: intermediate hash tables. Every table is mutable, and none is weak.
(define-library (srfi 125)
  (export make-hash-table hash-table hash-table-unfold alist->hash-table hash-table?
          hash-table-contains? hash-table-exists? hash-table-empty? hash-table=?
          hash-table-mutable? hash-table-ref hash-table-ref/default hash-table-set!
          hash-table-delete! hash-table-intern! hash-table-update! hash-table-update!/default
          hash-table-pop! hash-table-clear! hash-table-size hash-table-keys hash-table-values
          hash-table-entries hash-table-find hash-table-count hash-table-map hash-table-for-each
          (rename hash-table-for-each hash-table-walk) hash-table-map! hash-table-map->list
          hash-table-fold hash-table-prune! hash-table-copy
          (rename %empty-like hash-table-empty-copy) hash-table->alist hash-table-union!
          (rename hash-table-union! hash-table-merge!) hash-table-intersection!
          hash-table-difference! hash-table-xor! hash string-hash string-ci-hash hash-by-identity
          hash-table-equivalence-function hash-table-hash-function)
  (import (rename (%system)
                  (make-hash-table make-table) (hash-table-set! put!)
                  (hash-table-delete! remove!) (hash-table-fold fold-table))
          (only (srfi 69) hash hash-by-identity hash-table-exists?
                hash-table-equivalence-function hash-table-hash-function)
          (only (srfi 128) comparator? comparator-equality-predicate comparator-hashable?
                comparator-hash-function =?))
  (begin
    (define (make-hash-table kind . options)
      (when (or (memq 'weak-keys options) (memq 'weak-values options)
                (memq 'ephemeral-keys options) (memq 'ephemeral-values options))
        (error "make-hash-table: weak tables are not supported"))
      (if (comparator? kind)
          (make-table (comparator-equality-predicate kind)
                      (and (comparator-hashable? kind) (comparator-hash-function kind)))
          (apply make-table kind options)))

    (define (hash-table comparator . contents)
      (let ((table (make-hash-table comparator)))
        (apply hash-table-set! table contents)
        table))

    (define (hash-table-unfold stop? entry-of next seed . arguments)
      (do ((table (apply make-hash-table arguments))
           (seed seed (next seed)))
          ((stop? seed) table)
        (let-values (((key value) (entry-of seed)))
          (put! table key value))))

    (define (alist->hash-table entries . arguments)
      (let ((table (apply make-hash-table arguments)))
        (for-each (lambda (entry) (put! table (car entry) (cdr entry))) (reverse entries))
        table))

    (define (hash-table-empty? table) (= (hash-table-size table) 0))

    (define (hash-table-mutable? table) (hash-table? table))

    (define (hash-table=? comparator a b)
      (define (differs? key value)
        (hash-table-ref b key (lambda () #t) (lambda (other) (not (=? comparator value other)))))
      (and (= (hash-table-size a) (hash-table-size b))
           (not (hash-table-find differs? a (lambda () #f)))))

    (define hash-table-set!
      (case-lambda
        ((table) (if #f #f))
        ((table key) (error "hash-table-set!: no value for the key" key))
        ((table key value) (put! table key value))
        ((table key value . more) (put! table key value) (apply hash-table-set! table more))))

    (define (hash-table-delete! table . keys)
      (let ((before (hash-table-size table)))
        (for-each (lambda (key) (remove! table key)) keys)
        (- before (hash-table-size table))))

    (define (hash-table-intern! table key make-value)
      (hash-table-ref table key
                      (lambda () (let ((value (make-value))) (put! table key value) value))))

    (define (hash-table-pop! table)
      (let ((entry (hash-table-find cons table (lambda () (error "hash-table-pop!: it is empty")))))
        (remove! table (car entry))
        (values (car entry) (cdr entry))))

    (define (hash-table-entries table) (values (hash-table-keys table) (hash-table-values table)))

    (define (hash-table-find test table fail)
      (or (call/cc
           (lambda (return)
             (hash-table-walk table (lambda (key value) (cond ((test key value) => return))))
             #f))
          (fail)))

    (define (map-into! result change table)
      (hash-table-walk table (lambda (key value) (put! result key (change value))))
      result)

    (define hash-table-map
      (case-lambda
        ((change table) (map-into! (%empty-like table) change table))
        ((change comparator table) (map-into! (make-hash-table comparator) change table))))

    ;; SRFI 69's order of arguments is allowed too, here and in `hash-table-fold`.
    (define (hash-table-for-each a b)
      (if (hash-table? a) (hash-table-walk a b) (hash-table-walk b a)))

    (define (hash-table-fold a b c) (if (hash-table? a) (fold-table a b c) (fold-table c a b)))

    (define (hash-table-map! change table)
      (hash-table-walk table (lambda (key value) (put! table key (change key value)))))

    (define (hash-table-map->list change table)
      (fold-table table (lambda (key value rest) (cons (change key value) rest)) '()))

    (define (hash-table-prune! drop? table)
      (hash-table-walk table (lambda (key value) (when (drop? key value) (remove! table key)))))

    (define (hash-table-union! table other)
      (hash-table-walk other (lambda (key value) (hash-table-intern! table key (lambda () value))))
      table)

    (define (hash-table-intersection! table other)
      (hash-table-prune! (lambda (key value) (not (hash-table-contains? other key))) table)
      table)

    (define (hash-table-difference! table other)
      (hash-table-prune! (lambda (key value) (hash-table-contains? other key)) table)
      table)

    (define (hash-table-xor! table other)
      (hash-table-walk other
                       (lambda (key value)
                         (if (hash-table-contains? table key)
                             (remove! table key)
                             (put! table key value))))
      table)))
