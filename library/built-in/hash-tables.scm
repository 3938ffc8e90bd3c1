;;; Hash tables, under MIT Scheme's names. SRFI 69 and SRFI 125 build on them.
;;;
;;; A table keeps its entries in a vector of slots, which the runtime's `slots.rs` describes. The
;;; `hash` field is #t for a table that compares keys with `equal?`, and #f for `eqv?`.
;;;
;;; In any other table, that field is a procedure, and a slot maps a hash code to a bucket: a list of
;;; the entries whose keys have that code. An entry is a pair of a key and a value. In a weak table,
;;; it is wrapped in an ephemeron, and broken ones are dropped when the table is first counted after
;;; a major collection.

(define %table-type
  (let ()
    (define-record-type %hash-table #f #f slots size same? hash cleaned room writer given-hash)
    %hash-table))

;; `room` is how many slots may be filled before they are rebuilt. `cleaned` is #f for a strong
;; table, and for a weak one it is the number of collections when it was last cleaned.
;; A procedure that changes the table reads `writer` in place of `hash`. The two are the same, except
;; that an immutable table has the symbol `immutable` there, so the fast path needs no extra test.
;; `given-hash` is the procedure that R6RS's `make-hashtable` was given, or #f.
(define-syntax %table-field
  (syntax-rules (slots size same? hash cleaned room writer given-hash)
    ((_ access who table slots more ...) (access %table-type table 0 who more ...))
    ((_ access who table size more ...) (access %table-type table 1 who more ...))
    ((_ access who table same? more ...) (access %table-type table 2 who more ...))
    ((_ access who table hash more ...) (access %table-type table 3 who more ...))
    ((_ access who table cleaned more ...) (access %table-type table 4 who more ...))
    ((_ access who table room more ...) (access %table-type table 5 who more ...))
    ((_ access who table writer more ...) (access %table-type table 6 who more ...))
    ((_ access who table given-hash more ...) (access %table-type table 7 who more ...))))

(define-syntax %table-ref
  (syntax-rules () ((_ who table field) (%table-field %record-ref who table field))))

(define-syntax %table-set!
  (syntax-rules () ((_ who table field value) (%table-field %record-set! who table field value))))

(define (%make-table same? hash) (%make-record %table-type (vector) 0 same? hash #f 0 hash #f))

(define (%make-weak-table same? hash)
  (%make-record %table-type (vector) 0 same? hash (%major-collections) 0 hash #f))

(define (%make-immutable! table) (%table-set! 'hash-table-copy table writer 'immutable))

(define (%table-mutable? who table) (not (eq? (%table-ref who table writer) 'immutable)))

(define (%check-mutable who table)
  (unless (%table-mutable? who table) (%wrong-type who "a mutable hash table" table)))

;; The hash code of a key whose bucket is about to change.
(define (%code-to-change who table key)
  (%check-mutable who table)
  ((%table-ref who table hash) key))

(define (%table-equivalence table) (%table-ref 'hash-table-equivalence-function table same?))

(define (%table-hash table)
  (case (%table-ref 'hash-table-hash-function table hash)
    ((#t) equal-hash)
    ((#f) eqv-hash)
    (else => values)))

;; (make-hash-table [same?] [hash] option ...): A new, empty hash table that compares keys with
;; `same?`, or `equal?` by default. Give `hash` to make a comparison of your own fast; the options
;; are ignored, and so is a size that is given alone, as in Guile.
(define make-hash-table
  (case-lambda
    (() (%make-table equal? #t))
    ((same?) (if (%count? same?) (make-hash-table) (make-hash-table same? #f)))
    ((same? hash . options)
     (%require make-hash-table procedure? "a procedure" same?)
     (%make-table same?
                  (cond ((or (eq? same? eq?) (eq? same? eqv?)) #f)
                        ((or (eq? same? equal?) (eq? same? string=?)) #t)
                        ((procedure? hash) hash)
                        ((eq? same? string-ci=?) string-ci-hash)
                        ((eq? same? char-ci=?) (lambda (c) (char->integer (char-foldcase c))))
                        ((eq? same? =) (lambda (n) (eqv-hash (+ (inexact (real-part n)) 0.0))))
                        ((memq same? (list char=? symbol=? boolean=?)) eqv-hash)
                        ;; Only a constant hash is sure to agree with an unknown `same?`.
                        (else (lambda (key) 0)))))))

;; (make-equal-hash-table [size]): A new, empty hash table that compares keys with `equal?`. The
;; size is ignored.
(define (make-equal-hash-table . size) (%make-table equal? #t))

;; (make-strong-eqv-hash-table [size]): A new, empty hash table that compares keys with `eqv?`. The
;; size is ignored.
(define (make-strong-eqv-hash-table . size) (%make-table eqv? #f))

;; (make-string-hash-table [size]): A new, empty hash table whose keys are strings. The size is
;; ignored.
(define (make-string-hash-table . size) (%make-table string=? #t))

;; (make-key-weak-eqv-hash-table [size]): A new, empty hash table that compares keys with `eqv?`,
;; and loses an entry once nothing else keeps its key alive. The size is ignored.
(define (make-key-weak-eqv-hash-table . size) (%make-weak-table eqv? eqv-hash))

;; (make-key-weak-eq-hash-table [size]): Like `make-key-weak-eqv-hash-table`, for `eq?`.
(define (make-key-weak-eq-hash-table . size) (%make-weak-table eq? eqv-hash))

;; (make-key-weak-equal-hash-table [size]): Like `make-key-weak-eqv-hash-table`, for `equal?`. An
;; entry lasts as long as the very key that it was first stored under.
(define (make-key-weak-equal-hash-table . size) (%make-weak-table equal? equal-hash))

;; (make-weak-eqv-hash-table [size]): An older name for `make-key-weak-eqv-hash-table`.
(define make-weak-eqv-hash-table make-key-weak-eqv-hash-table)

;; (make-weak-eq-hash-table [size]): An older name for `make-key-weak-eq-hash-table`.
(define make-weak-eq-hash-table make-key-weak-eq-hash-table)

;; (make-key-ephemeral-eqv-hash-table [size]): The same as `make-key-weak-eqv-hash-table`: in Evlis
;; a value never keeps its own key alive.
(define make-key-ephemeral-eqv-hash-table make-key-weak-eqv-hash-table)

;; (make-key-ephemeral-eq-hash-table [size]): The same as `make-key-weak-eq-hash-table`.
(define make-key-ephemeral-eq-hash-table make-key-weak-eq-hash-table)

;; (hash-table-weak? table): Whether the table loses the entries whose keys are unreachable.
(define (hash-table-weak? table) (and (%table-ref 'hash-table-weak? table cleaned) #t))

;; (hash-table-clean! table): Frees the room that collected keys have left in a weak table. Adding
;; to the table or counting it does so too.
(define (hash-table-clean! table)
  (let ((last (%table-ref 'hash-table-clean! table cleaned)) (now (%major-collections)))
    (when (and last (< last now))
      (let ((vector (%table-ref 'hash-table-clean! table slots)))
        (%table-set! 'hash-table-clean! table cleaned now)
        (do ((at 2 (+ at 3))) ((>= at (vector-length vector)))
          (when (%slot-full? vector at)
            (%keep-in-bucket! table vector at ephemeron-datum)))
        (%shrink-if-sparse! table)))))

;; (string-ci-hash string [bound]): A hash code for the string that ignores case, and is below
;; `bound` if that is given.
(define (string-ci-hash text . bound) (apply string-hash (string-foldcase text) bound))

;; (hash-table? object): Whether the object is a hash table.
(define (hash-table? object) (%record? %table-type object))

;; (hash-table-size table): How many keys the table has.
(define (hash-table-size table)
  (when (%table-ref 'hash-table-size table cleaned) (hash-table-clean! table))
  (%table-ref 'hash-table-size table size))

;;; Slots. Each is named by `at`, the index of its value.

(define (%slot-full? vector at) (not (boolean? (vector-ref vector (- at 2)))))

(define (%rebuild-table! table)
  (let-values (((vector count) (%rebuild-slots (%table-ref 'hash-table-set! table slots))))
    (%table-set! 'hash-table-set! table slots vector)
    (%table-set! 'hash-table-set! table room count)))

;; Walking a table, or finding any entry in it, takes time for each slot, however few are full.
(define (%shrink-if-sparse! table)
  (when (> (vector-length (%table-ref 'hash-table-delete! table slots))
           (* 48 (+ (%table-ref 'hash-table-delete! table size) 1)))
    (%rebuild-table! table)))

(define (%add-slot! table key by-contents? value)
  (when (= (%table-ref 'hash-table-set! table room) 0) (%rebuild-table! table))
  (%fill-slot! (%table-ref 'hash-table-set! table slots) key by-contents? value)
  (%table-set! 'hash-table-set! table room (- (%table-ref 'hash-table-set! table room) 1))
  (%add-to-size! table 1))

(define (%delete-slot! vector at)
  (vector-set! vector (- at 2) #t)
  (vector-set! vector (- at 1) #f)
  (vector-set! vector at #f))

(define (%add-to-size! table change)
  (%table-set! 'hash-table-set! table size (+ (%table-ref 'hash-table-set! table size) change)))

;;; Buckets. Their spines are never mutated, so a table may be changed while it is walked.

(define (%entries-in bucket)
  (if (and (pair? bucket) (not (pair? (car bucket))))
      (filter pair? (map ephemeron-datum bucket))
      bucket))

(define (%bucket-entry table key code)
  (let* ((vector (%table-ref 'hash-table-ref table slots)) (at (%find-slot vector code #f)))
    (and at
         (assoc key (%entries-in (vector-ref vector at)) (%table-ref 'hash-table-ref table same?)))))

(define (%set-in-bucket! table key code value)
  (let ((entry (%bucket-entry table key code)))
    (if entry
        (set-cdr! entry value)
        (%add-to-bucket! table code (cons key value)))))

;; A number as a key is never held weakly, because the program can compute the same number again.
(define (%add-to-bucket! table code entry)
  (hash-table-clean! table)
  (let* ((item (if (hash-table-weak? table)
                   (make-ephemeron (if (number? (car entry)) #t (car entry)) entry)
                   entry))
         (vector (%table-ref 'hash-table-set! table slots))
         (at (%find-slot vector code #f)))
    (cond (at (vector-set! vector at (cons item (vector-ref vector at)))
              (%add-to-size! table 1))
          (else (%add-slot! table code #f (list item))))))

(define (%keep-in-bucket! table vector at keep?)
  (let* ((bucket (vector-ref vector at)) (kept (filter keep? bucket)))
    (if (null? kept) (%delete-slot! vector at) (vector-set! vector at kept))
    (%add-to-size! table (- (length kept) (length bucket)))))

(define (%delete-from-bucket! table key code)
  (let* ((entry (%bucket-entry table key code))
         (vector (%table-ref 'hash-table-delete! table slots))
         (at (%find-slot vector code #f)))
    (define (other? item) (not (eq? (if (pair? item) item (ephemeron-datum item)) entry)))
    (when (and entry at) (%keep-in-bucket! table vector at other?))))

;; Evaluates `found` with `value` bound to the key's value, or else evaluates `missing`.
(define-syntax %look-up
  (syntax-rules ()
    ((_ who table key value found missing)
     (let ((how (%table-ref who table hash)))
       (if (boolean? how)
           (let* ((vector (%table-ref who table slots)) (at (%find-slot vector key how)))
             (if at (let ((value (vector-ref vector at))) found) missing))
           (let ((entry (%bucket-entry table key (how key))))
             (if entry (let ((value (cdr entry))) found) missing)))))))

;; Any entry, or #f if there is none. Slots are tried at random, so that emptying a table does not
;; search the same empty slots again and again.
(define (%some-entry table)
  (let ((vector (%table-ref 'hash-table-pop! table slots)))
    (let search ()
      (and (> (hash-table-size table) 0)
           (let ((at (+ 2 (* 3 (%random-below %random-state (quotient (vector-length vector) 3))))))
             (cond ((not (%slot-full? vector at)) (search))
                   ((boolean? (%table-ref 'hash-table-pop! table hash))
                    (cons (vector-ref vector (- at 1)) (vector-ref vector at)))
                   (else (let ((entries (%entries-in (vector-ref vector at))))
                           (if (pair? entries) (car entries) (search))))))))))

(define-syntax %put!
  (syntax-rules ()
    ((_ who table key value)
     (let ((how (%table-ref who table writer)))
       (if (boolean? how)
           (let* ((vector (%table-ref who table slots)) (at (%find-slot vector key how)))
             (if at (vector-set! vector at value) (%add-slot! table key how value)))
           (%set-in-bucket! table key (%code-to-change who table key) value))))))

;; (hash-table-set! table key value): Stores the value under the key, replacing any that was there.
(define (hash-table-set! table key value) (%put! 'hash-table-set! table key value))

(define-syntax %delete-key!
  (syntax-rules ()
    ((_ who table key)
     (let ((how (%table-ref who table writer)))
       (if (boolean? how)
           (let* ((vector (%table-ref who table slots)) (at (%find-slot vector key how)))
             (when at
               (%delete-slot! vector at)
               (%add-to-size! table -1)))
           (%delete-from-bucket! table key (%code-to-change who table key)))
       (%shrink-if-sparse! table)))))

;; (hash-table-delete! table key): Removes the key and its value, if the table has them.
(define (hash-table-delete! table key) (%delete-key! 'hash-table-delete! table key))

(define (%clear-table! who table)
  (%check-mutable who table)
  (%table-set! who table slots (vector))
  (%table-set! who table room 0)
  (%table-set! who table size 0))

;; (hash-table-clear! table): Removes every key from the table.
(define (hash-table-clear! table) (%clear-table! 'hash-table-clear! table))

;; (hash-table-contains? table key): Whether the table has the key.
(define (hash-table-contains? table key) (%look-up 'hash-table-contains? table key value #t #f))

;; (hash-table-ref table key [fail] [succeed]): The key's value, passed through `succeed` if that is
;; given. For a missing key, calls `fail` with no arguments, or else raises an error.
(define hash-table-ref
  (case-lambda
    ((table key)
     (%look-up 'hash-table-ref table key value value (error "hash-table-ref: no such key:" key)))
    ((table key fail) (%look-up 'hash-table-ref table key value value (fail)))
    ((table key fail succeed) (%look-up 'hash-table-ref table key value (succeed value) (fail)))))

;; (hash-table-ref/default table key default): The key's value, or `default` if the key is missing.
(define (hash-table-ref/default table key default)
  (%look-up 'hash-table-ref/default table key value value default))

;; Stores `(update value)` under the key. `missing` gives the value for a key that is not there. An
;; entry is sought only once, unless `update` may have moved or deleted it.
(define (%update-value! who table key update missing)
  (let* ((how (%table-ref who table writer))
         (vector (%table-ref who table slots))
         (left (%table-ref who table room))
         (at (and (boolean? how) (%find-slot vector key how)))
         (value (update (cond (at (vector-ref vector at))
                              ((and (not (boolean? how))
                                    (%bucket-entry table key (%code-to-change who table key)))
                               => cdr)
                              (else (missing))))))
    (if (and at
             (eq? vector (%table-ref who table slots))
             (eq? left (%table-ref who table room))
             (%slot-full? vector at))
        (vector-set! vector at value)
        (hash-table-set! table key value))))

;; (hash-table-update! table key update [fail] [succeed]): Replaces the key's value with the result
;; of calling `update` on it. The old value is found as `hash-table-ref` finds it.
(define (hash-table-update! table key update . continuations)
  (if (and (pair? continuations) (null? (cdr continuations)))
      (%update-value! 'hash-table-update! table key update (car continuations))
      (hash-table-set! table key (update (apply hash-table-ref table key continuations)))))

;; (hash-table-update!/default table key update default): Replaces the key's value with the result
;; of calling `update` on it, or on `default` if the key is missing.
(define (hash-table-update!/default table key update default)
  (%update-value! 'hash-table-update!/default table key update (lambda () default)))

;; `combine` may change the table. If that rebuilds the slots, the walk goes on through the old ones,
;; and asks the table for each key's present value.
(define (%fold-table who table combine initial)
  (let ((vector (%table-ref who table slots)) (direct? (boolean? (%table-ref who table hash))))
    (define (visit key value result)
      (if (eq? vector (%table-ref who table slots))
          (combine key value result)
          (%look-up who table key value (combine key value result) result)))
    (do ((at 2 (+ at 3))
         (result initial
                 (cond ((not (%slot-full? vector at)) result)
                       (direct? (visit (vector-ref vector (- at 1)) (vector-ref vector at) result))
                       (else (fold-left (lambda (result entry) (visit (car entry) (cdr entry) result))
                                        result
                                        (%entries-in (vector-ref vector at)))))))
        ((>= at (vector-length vector)) result))))

;; (hash-table-walk table procedure): Calls the procedure with each key and its value, in no
;; particular order.
(define (hash-table-walk table visit)
  (%fold-table 'hash-table-walk table (lambda (key value result) (visit key value) result) (if #f #f)))

;; (hash-table-fold table combine initial): Builds a result from `initial` by calling
;; `(combine key value result)` for each key, in no particular order.
(define (hash-table-fold table combine initial) (%fold-table 'hash-table-fold table combine initial))

;; (hash-table->alist table): A new list of `(key . value)` pairs, in no particular order.
(define (hash-table->alist table)
  (hash-table-fold table (lambda (key value rest) (cons (cons key value) rest)) '()))

;; (hash-table-keys table): A list of the table's keys, in no particular order.
(define (hash-table-keys table) (hash-table-fold table (lambda (key value rest) (cons key rest)) '()))

;; (hash-table-values table): A list of the table's values, in no particular order.
(define (hash-table-values table)
  (hash-table-fold table (lambda (key value rest) (cons value rest)) '()))

(define (%empty-like table)
  (let ((empty ((if (%table-ref 'hash-table-copy table cleaned) %make-weak-table %make-table)
                (%table-ref 'hash-table-copy table same?)
                (%table-ref 'hash-table-copy table hash))))
    (%table-set! 'hash-table-copy empty given-hash (%table-ref 'hash-table-copy table given-hash))
    empty))

;; (hash-table-copy table option ...): A new table with the same keys and values. The options are
;; ignored.
(define (hash-table-copy table . options)
  (let ((copy (%empty-like table)))
    (hash-table-walk table (lambda (key value) (hash-table-set! copy key value)))
    copy))

;; (hash-table-count [test?] table): How many keys the table has, or for how many
;; `(test? key value)` is true.
(define hash-table-count
  (case-lambda
    ((table) (hash-table-size table))
    ((test? table)
     (hash-table-fold table (lambda (key value n) (if (test? key value) (+ n 1) n)) 0))))

;; (hash-table/put! table key value): Stores the value under the key. An older name for
;; `hash-table-set!`.
(define hash-table/put! hash-table-set!)

;; (hash-table/get table key default): The key's value, or `default` if the key is missing. An older
;; name for `hash-table-ref/default`.
(define hash-table/get hash-table-ref/default)

;; (hash-table/remove! table key): Removes the key and its value. An older name for
;; `hash-table-delete!`.
(define hash-table/remove! hash-table-delete!)

;; (hash-table/count table): How many keys the table has. An older name for `hash-table-size`.
(define hash-table/count hash-table-size)

;; (hash-table/key-list table): A list of the table's keys. An older name for `hash-table-keys`.
(define hash-table/key-list hash-table-keys)

;; The work of `alist->hash-table`, for SRFI 69 and SRFI 125, which make their tables differently.
(define (%add-entries! table entries)
  (unless (list? entries) (%wrong-type 'alist->hash-table "a list" entries))
  (for-each (lambda (entry)
              (unless (hash-table-contains? table (car entry))
                (hash-table-set! table (car entry) (cdr entry))))
            entries)
  table)
