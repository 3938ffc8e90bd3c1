;;; The operations that SRFI 146's mappings and hashmaps share.
;;;
;;; Each takes the name `who` of the procedure that was called, the `kind` of dictionary that it
;;; works on, and then that procedure's arguments, with any rest arguments as one list.
(define-library (private collections mappings)
  (export map-of map-unfold map-contains? map-empty? map-disjoint? map-ref map-ref/default
          map-key-comparator map-adjoin map-set map-replace map-delete-all map-intern
          map-update map-update/default map-pop map-search map-size map-find map-count map-any?
          map-every? map-keys map-values map-entries map-map map-map->list map-for-each map-fold
          map-filter map-remove map-partition map-copy map->alist alist->map map-adjoin-alist
          map=? map<? map>? map<=? map>=? map-union map-intersection map-difference map-xor
          make-map-comparator arguments->entries alist->entries unfold-entries entry-mapper)
  (import (scheme base)
          (only (srfi 1) every fold unfold)
          (srfi 128)
          (private argument-checks) (private collections dictionary))
  (begin
    ;;; Entries

    (define (arguments->entries who arguments)
      (cond ((null? arguments) '())
            ((null? (cdr arguments)) (fail who "there is no value for the key" (car arguments)))
            (else (cons (cons (car arguments) (cadr arguments))
                        (arguments->entries who (cddr arguments))))))

    (define (alist->entries who alist)
      (map (lambda (pair) (check-type who pair? "a pair" pair) (cons (car pair) (cdr pair)))
           (check-list who alist)))

    (define (unfold-entries who stop? entry-of next seed)
      (check-procedures who stop? entry-of next)
      (unfold stop? (lambda (seed) (call-with-values (lambda () (entry-of seed)) cons)) next seed))

    ;; Turns a procedure of a key and a value into one of an entry.
    (define (on-entry who proc)
      (check-procedure who proc)
      (lambda (entry) (proc (car entry) (cdr entry))))

    (define (entry-mapper who proc)
      (let ((convert (on-entry who proc)))
        (lambda (entry) (call-with-values (lambda () (convert entry)) cons))))

    (define (complement test?) (lambda (entry) (not (test? entry))))

    (define (put who table key value)
      (dictionary-update table (check-key who table key) (lambda (old) (cons key value))))

    (define (adjoin-entries who table entries)
      (fold (lambda (entry table)
              (dictionary-update table (check-key who table (car entry))
                                 (lambda (old) (or old entry))))
            table
            entries))

    (define (entries->map who kind comparator entries)
      (adjoin-entries who (empty-dictionary who kind comparator) entries))

    ;;; Constructors and conversions

    (define (map-of who kind comparator arguments)
      (entries->map who kind comparator (arguments->entries who arguments)))

    (define (map-unfold who kind stop? entry-of next seed comparator)
      (entries->map who kind comparator (unfold-entries who stop? entry-of next seed)))

    (define (alist->map who kind comparator alist)
      (entries->map who kind comparator (alist->entries who alist)))

    (define (map-adjoin-alist who kind table alist)
      (adjoin-entries who (check-kind who kind table) (alist->entries who alist)))

    (define (map-copy who kind table) (dictionary-copy (check-kind who kind table)))

    (define (map->alist who kind table) (map-map->list who kind cons table))

    ;;; Single keys

    (define (entry-for who kind table key) (dictionary-entry (check-kind who kind table) key))

    (define (map-contains? who kind table key) (and (entry-for who kind table key) #t))

    ;; `handlers` is the list of the optional `failure` and `success`.
    (define (map-ref who kind table key handlers)
      (let ((entry (entry-for who kind table key)))
        (if (null? handlers)
            (if entry (cdr entry) (fail who "no such key:" key))
            (let ((success (optional-argument who (cdr handlers) values)))
              (if entry
                  ((check-procedure who success) (cdr entry))
                  ((check-procedure who (car handlers))))))))

    (define (map-ref/default who kind table key default)
      (let ((entry (entry-for who kind table key)))
        (if entry (cdr entry) default)))

    (define (map-adjoin who kind table arguments)
      (adjoin-entries who (check-kind who kind table) (arguments->entries who arguments)))

    (define (map-set who kind table arguments)
      (fold (lambda (entry table) (put who table (car entry) (cdr entry)))
            (check-kind who kind table)
            (arguments->entries who arguments)))

    (define (map-replace who kind table key value)
      (if (entry-for who kind table key) (put who table key value) table))

    (define (map-delete-all who kind table keys)
      (fold (lambda (key table) (dictionary-remove table key))
            (check-kind who kind table)
            (check-list who keys)))

    (define (map-intern who kind table key failure)
      (check-procedure who failure)
      (let ((entry (entry-for who kind table key)))
        (if entry
            (values table (cdr entry))
            (let ((value (failure))) (values (put who table key value) value)))))

    (define (map-update who kind table key update handlers)
      (put who table key ((check-procedure who update) (map-ref who kind table key handlers))))

    (define (map-update/default who kind table key update default)
      (check-procedure who update)
      (put who table key (update (map-ref/default who kind table key default))))

    (define (map-pop who kind table rest)
      (let ((failure (optional-argument who rest (lambda () (fail who "there is nothing to pop"))))
            (entry (dictionary-find pair? (check-kind who kind table))))
        (check-procedure who failure)
        (if entry
            (values (dictionary-remove table (car entry)) (car entry) (cdr entry))
            (failure))))

    (define (map-search who kind table key failure success)
      (check-procedures who failure success)
      (let ((entry (entry-for who kind table key)))
        (if entry
            (success (car entry)
                     (cdr entry)
                     (lambda (new-key value result)
                       (values (put who (dictionary-remove table key) new-key value) result))
                     (lambda (result) (values (dictionary-remove table key) result)))
            (failure (lambda (value result) (values (put who table key value) result))
                     (lambda (result) (values table result))))))

    ;;; All the entries

    (define (map-key-comparator who kind table) (dictionary-comparator (check-kind who kind table)))
    (define (map-size who kind table) (dictionary-size (check-kind who kind table)))
    (define (map-empty? who kind table) (= (map-size who kind table) 0))

    (define (map-find who kind test? table failure)
      (check-procedure who failure)
      (let ((entry (dictionary-find (on-entry who test?) (check-kind who kind table))))
        (if entry (values (car entry) (cdr entry)) (failure))))

    (define (map-count who kind test? table)
      (check-procedure who test?)
      (map-fold who kind (lambda (key value n) (if (test? key value) (+ n 1) n)) 0 table))

    (define (map-any? who kind test? table)
      (and (dictionary-find (on-entry who test?) (check-kind who kind table)) #t))

    (define (map-every? who kind test? table)
      (not (dictionary-find (complement (on-entry who test?)) (check-kind who kind table))))

    (define (map-keys who kind table) (dictionary->list car (check-kind who kind table)))
    (define (map-values who kind table) (dictionary->list cdr (check-kind who kind table)))

    (define (map-entries who kind table)
      (values (map-keys who kind table) (map-values who kind table)))

    (define (map-map who kind proc comparator table)
      (entries->map who kind comparator
                    (dictionary->list (entry-mapper who proc) (check-kind who kind table))))

    (define (map-map->list who kind proc table)
      (dictionary->list (on-entry who proc) (check-kind who kind table)))

    (define (map-for-each who kind visit table)
      (check-procedure who visit)
      (map-fold who kind (lambda (key value result) (visit key value) result) (if #f #f) table))

    (define (map-fold who kind combine seed table)
      (check-procedure who combine)
      (dictionary-fold (lambda (entry result) (combine (car entry) (cdr entry) result))
                       seed
                       (check-kind who kind table)))

    (define (map-filter who kind test? table)
      (dictionary-filter (on-entry who test?) (check-kind who kind table)))

    (define (map-remove who kind test? table)
      (dictionary-filter (complement (on-entry who test?)) (check-kind who kind table)))

    (define (map-partition who kind test? table)
      (dictionary-partition (on-entry who test?) (check-kind who kind table)))

    ;;; Comparisons

    (define (submap? comparator a b)
      (dictionary-within? (comparator-equality-predicate comparator) a b))

    (define (same-map? comparator a b)
      (and (eq? (dictionary-comparator a) (dictionary-comparator b))
           (= (dictionary-size a) (dictionary-size b))
           (submap? comparator a b)))

    (define (map=? who kind comparator first others)
      (check-type who comparator? "a comparator" comparator)
      (for-each (lambda (table) (check-kind who kind table)) (cons first others))
      (every (lambda (other) (same-map? comparator first other)) others))

    (define-syntax define-inclusion
      (syntax-rules ()
        ((_ (name a b) size-order part whole)
         (define (name who kind comparator first others)
           (check-type who comparator? "a comparator" comparator)
           (check-alike who kind first others)
           (every (lambda (a b)
                    (and (size-order (dictionary-size a) (dictionary-size b))
                         (submap? comparator part whole)))
                  (cons first others)
                  others)))))

    (define-inclusion (map<? a b) < a b)
    (define-inclusion (map<=? a b) <= a b)
    (define-inclusion (map>? a b) > b a)
    (define-inclusion (map>=? a b) >= b a)

    ;; `less?` is the ordering of whole maps, or #f.
    (define (make-map-comparator who kind comparator less?)
      (check-type who comparator? "a comparator" comparator)
      (let ((value-hash (if (comparator-hashable? comparator)
                            (comparator-hash-function comparator)
                            (lambda (value) 0))))
        (make-comparator (lambda (object) (kind? kind object))
                         (lambda (a b) (map=? who kind comparator a (list b)))
                         less?
                         (lambda (table)
                           (dictionary-hash value-hash (check-kind who kind table))))))

    ;;; Set operations

    (define (former a b) a)
    (define (neither a b) #f)

    (define (combine-all who kind combine both first others)
      (check-alike who kind first others)
      (fold (lambda (other result) (combine both result other)) first others))

    (define (map-union who kind first others)
      (combine-all who kind dictionary-merge former first others))

    (define (map-intersection who kind first others)
      (combine-all who kind dictionary-intersect former first others))

    (define (map-difference who kind first others)
      (combine-all who kind dictionary-subtract neither first others))

    (define (map-xor who kind a b) (combine-all who kind dictionary-merge neither a (list b)))

    (define (map-disjoint? who kind a b)
      (check-alike who kind a (list b))
      (dictionary-disjoint? a b))))
