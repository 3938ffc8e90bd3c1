;;; SRFI 128: comparators, which bundle a type test, an equality, an ordering and a hash function.
;;; It includes the additions of SRFI 162.
(define-library (srfi 128)
  (export comparator? comparator-ordered? comparator-hashable?
          make-comparator make-pair-comparator make-list-comparator make-vector-comparator
          make-eq-comparator make-eqv-comparator make-equal-comparator
          boolean-hash char-hash char-ci-hash string-hash string-ci-hash symbol-hash number-hash
          hash-bound hash-salt
          make-default-comparator default-hash comparator-register-default!
          comparator-type-test-predicate comparator-equality-predicate
          comparator-ordering-predicate comparator-hash-function
          comparator-test-type comparator-check-type comparator-hash
          =? <? >? <=? >=? comparator-if<=>
          comparator-max comparator-min comparator-max-in-list comparator-min-in-list
          default-comparator boolean-comparator real-comparator char-comparator char-ci-comparator
          string-comparator string-ci-comparator pair-comparator list-comparator vector-comparator
          eq-comparator eqv-comparator equal-comparator)
  (import (scheme base) (scheme case-lambda) (scheme char) (scheme complex) (scheme inexact)
          (only (%system) %wrong-type) (only (evlis mit) string-hash string-ci-hash equal-hash eqv-hash))
  (begin
    ;; (comparator? object): Whether `object` is a comparator.
    ;; (comparator-type-test-predicate comparator): The procedure that tells which objects
    ;; `comparator` accepts.
    ;; (comparator-equality-predicate comparator): The procedure that tells whether two objects are
    ;; the same.
    ;; (comparator-ordering-predicate comparator): The procedure that tells whether one object comes
    ;; before another.
    ;; (comparator-hash-function comparator): The procedure that hashes an object.
    ;; (comparator-ordered? comparator): Whether `comparator` was given an ordering.
    ;; (comparator-hashable? comparator): Whether `comparator` was given a hash function.
    (define-record-type comparator
      (new-comparator type-test equality ordering hash ordered? hashable?)
      comparator?
      (type-test comparator-type-test-predicate)
      (equality comparator-equality-predicate)
      (ordering comparator-ordering-predicate)
      (hash comparator-hash-function)
      (ordered? comparator-ordered?)
      (hashable? comparator-hashable?))

    (define (check who ok? expected value)
      (unless (ok? value) (%wrong-type who expected value)))

    (define (check-comparator who value) (check who comparator? "a comparator" value))

    (define (check-procedures who . candidates)
      (for-each (lambda (value) (check who procedure? "a procedure" value)) candidates))

    (define (anything? value) #t)
    (define (no-ordering a b) (error "comparator has no ordering predicate to compare" a b))
    (define (no-hash value) (error "comparator has no hash function to hash" value))

    ;; (make-comparator type-test same? before? hash): A comparator of these procedures, of which
    ;; the last two may be #f.
    ;;
    ;; As in SRFI 114, a type test of #t accepts anything; an equality of #t follows the ordering.
    (define (make-comparator type-test equality ordering hash)
      (let ((accepts? (if (eq? type-test #t) anything? type-test))
            (same? (if (and (eq? equality #t) ordering)
                       (lambda (a b) (not (or (ordering a b) (ordering b a))))
                       equality))
            (less? (or ordering no-ordering))
            (hash-of (or hash no-hash)))
        (check-procedures 'make-comparator accepts? same? less? hash-of)
        (new-comparator accepts? same? less? hash-of (and ordering #t) (and hash #t))))

    ;; (comparator-test-type comparator object): Whether `comparator` accepts `object`.
    (define (comparator-test-type comparator value)
      ((comparator-type-test-predicate comparator) value))

    ;; (comparator-check-type comparator object): #t if `comparator` accepts `object`, or else an
    ;; error.
    (define (comparator-check-type comparator value)
      (if (comparator-test-type comparator value)
          #t
          (error "comparator-check-type: the comparator does not accept" value)))

    ;; (comparator-hash comparator object): The hash that `comparator` gives `object`.
    (define (comparator-hash comparator value) ((comparator-hash-function comparator) value))

    ;;; Comparisons

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ (name comparator a b) holds)
         (define name
           (case-lambda
             ((comparator a b) holds)
             ((comparator first second . rest)
              (let loop ((a first) (b second) (rest rest))
                (and holds (or (null? rest) (loop b (car rest) (cdr rest)))))))))))

    ;; (=? comparator a b more ...): Whether the objects are all the same to `comparator`.
    (define-comparison (=? comparator a b) ((comparator-equality-predicate comparator) a b))

    ;; (<? comparator a b more ...): Whether each object comes before the next.
    (define-comparison (<? comparator a b) ((comparator-ordering-predicate comparator) a b))

    ;; (>? comparator a b more ...): Whether each object comes after the next.
    (define-comparison (>? comparator a b) (<? comparator b a))

    ;; (<=? comparator a b more ...): Whether no object comes after the next.
    (define-comparison (<=? comparator a b) (or (<? comparator a b) (=? comparator a b)))

    ;; (>=? comparator a b more ...): Whether no object comes before the next.
    (define-comparison (>=? comparator a b) (<=? comparator b a))

    ;; (comparator-if<=> [comparator] a b less same greater): Evaluates one of the last three
    ;; expressions, by how `a` compares with `b`.
    (define-syntax comparator-if<=>
      (syntax-rules ()
        ((_ left right less same greater)
         (comparator-if<=> (make-default-comparator) left right less same greater))
        ((_ comparator left right less same greater)
         (let ((by comparator) (a left) (b right))
           (cond ((<? by a b) less) ((=? by a b) same) (else greater))))))

    ;;; Hash functions

    ;; (hash-bound): The number that hash functions should keep their results below.
    (define-syntax hash-bound (syntax-rules () ((_) 4294967296)))

    ;; (hash-salt): A number for hash functions to mix into their results.
    ;;
    ;; Fixed, so that programs give the same output on every run.
    (define-syntax hash-salt (syntax-rules () ((_) 20160214)))

    (define (mix-hash hash part) (modulo (+ (* hash 8191) part) 4294967291))

    ;; (boolean-hash boolean): A hash of `boolean`.
    (define (boolean-hash value)
      (check 'boolean-hash boolean? "a boolean" value)
      (if value 1 0))

    ;; (char-hash char): A hash of `char`.
    (define (char-hash char) (char->integer char))

    ;; (char-ci-hash char): A hash of `char` that ignores case.
    (define (char-ci-hash char) (char->integer (char-foldcase char)))

    ;; (symbol-hash symbol): A hash of `symbol`.
    (define (symbol-hash symbol)
      (check 'symbol-hash symbol? "a symbol" symbol)
      (eqv-hash symbol))

    ;; Numbers that are = must hash alike, so 1.0 is hashed as 1.
    (define (real-hash x)
      (cond ((exact? x) (equal-hash x))
            ((finite? x) (equal-hash (exact x)))
            ((nan? x) 2)
            (else (equal-hash x))))

    ;; (number-hash number): A hash of `number` that agrees with `=`.
    (define (number-hash z)
      (check 'number-hash number? "a number" z)
      (cond ((real? z) (real-hash z))
            ((zero? (imag-part z)) (real-hash (real-part z)))
            (else (mix-hash (real-hash (real-part z)) (real-hash (imag-part z))))))

    (define (indexed-hash element-hash size ref sequence)
      (let ((end (size sequence)))
        (do ((i 0 (+ i 1))
             (hash (hash-salt) (mix-hash hash (element-hash (ref sequence i)))))
            ((= i end) hash))))

    ;;; Comparators for containers

    ;; (make-pair-comparator cars cdrs): A comparator of pairs, by their cars and then their cdrs,
    ;; each with its own comparator.
    (define (make-pair-comparator cars cdrs)
      (check-comparator 'make-pair-comparator cars)
      (check-comparator 'make-pair-comparator cdrs)
      (make-comparator
       (lambda (value)
         (and (pair? value)
              (comparator-test-type cars (car value))
              (comparator-test-type cdrs (cdr value))))
       (lambda (a b) (and (=? cars (car a) (car b)) (=? cdrs (cdr a) (cdr b))))
       (and (comparator-ordered? cars)
            (comparator-ordered? cdrs)
            (lambda (a b)
              (if (=? cars (car a) (car b)) (<? cdrs (cdr a) (cdr b)) (<? cars (car a) (car b)))))
       (and (comparator-hashable? cars)
            (comparator-hashable? cdrs)
            (lambda (pair)
              (mix-hash (comparator-hash cars (car pair)) (comparator-hash cdrs (cdr pair)))))))

    ;; Finds cycles during a walk: the mark moves to the current node at steps 1, 2, 4, 8 and so
    ;; on, so a walk that goes round in a circle soon meets it again.
    (define (next-mark mark node steps)
      (cond ((eq? mark node) (error "comparator: cannot compare or hash a circular list"))
            ((power-of-two? steps) node)
            (else mark)))

    (define (power-of-two? n) (or (= n 1) (and (even? n) (power-of-two? (quotient n 2)))))

    (define no-mark (list 'no-mark))

    ;; (make-list-comparator elements type-test empty? head tail): A comparator of list-like
    ;; sequences in dictionary order, using the comparator `elements`.
    (define (make-list-comparator elements type-test empty? head tail)
      (check-comparator 'make-list-comparator elements)
      (check-procedures 'make-list-comparator type-test empty? head tail)
      (letrec ((skip-common-prefix
                (lambda (a b finish)
                  (let loop ((a a) (b b) (mark no-mark) (steps 1))
                    (if (or (empty? a) (empty? b) (not (=? elements (head a) (head b))))
                        (finish a b)
                        (loop (tail a) (tail b) (next-mark mark a steps) (+ steps 1))))))
               (both-empty? (lambda (a b) (and (empty? a) (empty? b))))
               (rest<? (lambda (a b)
                         (and (not (empty? b)) (or (empty? a) (<? elements (head a) (head b)))))))
        (make-comparator
         (lambda (value)
           (and (type-test value)
                (let loop ((rest value) (mark no-mark) (steps 1))
                  (or (empty? rest)
                      (and (comparator-test-type elements (head rest))
                           (loop (tail rest) (next-mark mark rest steps) (+ steps 1)))))))
         (lambda (a b) (skip-common-prefix a b both-empty?))
         (and (comparator-ordered? elements) (lambda (a b) (skip-common-prefix a b rest<?)))
         (and (comparator-hashable? elements)
              (lambda (value)
                (do ((rest value (tail rest))
                     (mark no-mark (next-mark mark rest steps))
                     (steps 1 (+ steps 1))
                     (hash (hash-salt) (mix-hash hash (comparator-hash elements (head rest)))))
                    ((empty? rest) hash)))))))

    ;; (make-vector-comparator elements type-test length ref): A comparator of indexed sequences, by
    ;; length and then with the comparator `elements`.
    (define (make-vector-comparator elements type-test size ref)
      (check-comparator 'make-vector-comparator elements)
      (check-procedures 'make-vector-comparator type-test size ref)
      (let ((first-difference
             (lambda (a b)
               (let ((end (size a)))
                 (let loop ((i 0))
                   (and (< i end) (if (=? elements (ref a i) (ref b i)) (loop (+ i 1)) i)))))))
        (make-comparator
         (lambda (value)
           (and (type-test value)
                (let ((end (size value)))
                  (let loop ((i 0))
                    (or (= i end)
                        (and (comparator-test-type elements (ref value i)) (loop (+ i 1))))))))
         (lambda (a b) (and (= (size a) (size b)) (not (first-difference a b))))
         (and (comparator-ordered? elements)
              (lambda (a b)
                (if (= (size a) (size b))
                    (let ((i (first-difference a b)))
                      (and i (<? elements (ref a i) (ref b i))))
                    (< (size a) (size b)))))
         (and (comparator-hashable? elements)
              (lambda (value) (indexed-hash (comparator-hash-function elements) size ref value))))))

    ;;; The default comparator

    ;; Oldest first, so that a new registration leaves the order of earlier types as it was.
    (define registered '())

    ;; (comparator-register-default! comparator): Makes the default comparator use `comparator` for
    ;; the new type that it accepts.
    (define (comparator-register-default! comparator)
      (check-comparator 'comparator-register-default! comparator)
      (set! registered (append registered (list comparator))))

    (define unknown-rank 9)

    (define (type-rank value)
      (cond ((null? value) 0) ((pair? value) 1) ((number? value) 2)
            ((string? value) 3) ((symbol? value) 4) ((char? value) 5)
            ((boolean? value) 6) ((vector? value) 7) ((bytevector? value) 8)
            (else (let loop ((rest registered) (rank (+ unknown-rank 1)))
                    (cond ((null? rest) unknown-rank)
                          ((comparator-test-type (car rest) value) rank)
                          (else (loop (cdr rest) (+ rank 1))))))))

    (define (registered-comparator rank) (list-ref registered (- rank unknown-rank 1)))

    ;; The compare procedures give -1, 0 or 1, so that nested data is walked only once.
    ;; NaN equals itself and follows every other real, which keeps the order total.
    (define (compare-reals a b)
      (cond ((< a b) -1) ((> a b) 1) ((= a b) 0) ((not (nan? a)) -1) ((nan? b) 0) (else 1)))

    (define (compare-numbers a b)
      (if (and (real? a) (real? b))
          (compare-reals a b)
          (let ((order (compare-reals (real-part a) (real-part b))))
            (if (= order 0) (compare-reals (imag-part a) (imag-part b)) order))))

    (define (compare-strings a b) (cond ((string=? a b) 0) ((string<? a b) -1) (else 1)))

    (define (compare-pairs a b ordering?)
      (let loop ((a a) (b b) (mark no-mark) (steps 1))
        (if (and (pair? a) (pair? b))
            (let ((order (compare (car a) (car b) ordering?)))
              (if (= order 0) (loop (cdr a) (cdr b) (next-mark mark a steps) (+ steps 1)) order))
            (compare a b ordering?))))

    (define (compare-indexed size ref a b ordering?)
      (let ((end (size a)))
        (let loop ((i 0) (order (compare-reals end (size b))))
          (if (and (= order 0) (< i end))
              (loop (+ i 1) (compare (ref a i) (ref b i) ordering?))
              order))))

    ;; Objects of unknown type whose hashes collide, in the order that they were first compared.
    (define collided '())

    (define (collision-rank value)
      (unless (memv value collided) (set! collided (cons value collided)))
      (length (memv value collided)))

    (define (compare-identities a b)
      (let ((order (compare-reals (eqv-hash a) (eqv-hash b))))
        (if (and (= order 0) (not (eqv? a b)))
            (compare-reals (collision-rank a) (collision-rank b))
            order)))

    ;; Without ordering?, only zero or non-zero matters, so a registered type needs no ordering.
    (define (compare a b ordering?)
      (let ((rank (type-rank a)) (other-rank (type-rank b)))
        (cond ((not (= rank other-rank)) (compare-reals rank other-rank))
              ((> rank unknown-rank)
               (let ((comparator (registered-comparator rank)))
                 (cond ((=? comparator a b) 0) ((and ordering? (<? comparator a b)) -1) (else 1))))
              ((eq? a b) 0)
              ((number? a) (compare-numbers a b))
              ((pair? a) (compare-pairs a b ordering?))
              ((string? a) (compare-strings a b))
              ((symbol? a)
               (let ((order (compare-strings (symbol->string a) (symbol->string b))))
                 (if (= order 0) (compare-identities a b) order)))
              ((char? a) (compare-reals (char->integer a) (char->integer b)))
              ((boolean? a) (if a 1 -1))
              ((vector? a) (compare-indexed vector-length vector-ref a b ordering?))
              ((bytevector? a) (compare-indexed bytevector-length bytevector-u8-ref a b ordering?))
              (else (compare-identities a b)))))

    (define (default=? a b) (= (compare a b #f) 0))
    (define (default<? a b) (< (compare a b #t) 0))

    ;; (default-hash object): A hash of any object that agrees with the default comparator.
    (define (default-hash value)
      (cond ((number? value) (number-hash value))
            ((string? value) (string-hash value))
            ((symbol? value) (symbol-hash value))
            ((char? value) (char-hash value))
            ((boolean? value) (boolean-hash value))
            ((pair? value)
             (do ((rest value (cdr rest))
                  (mark no-mark (next-mark mark rest steps))
                  (steps 1 (+ steps 1))
                  (hash 1 (mix-hash hash (default-hash (car rest)))))
                 ((not (pair? rest)) (mix-hash hash (default-hash rest)))))
            ((vector? value) (indexed-hash default-hash vector-length vector-ref value))
            ((bytevector? value) (equal-hash value))
            (else (let ((rank (type-rank value)))
                    (if (> rank unknown-rank)
                        (comparator-hash (registered-comparator rank) value)
                        (eqv-hash value))))))

    ;; A finer equality needs a finer order, or 1 and 1.0 would be neither the same nor in order.
    (define (refined<? break-tie)
      (lambda (a b)
        (let ((order (compare a b #t)))
          (< (if (= order 0) (break-tie a b) order) 0))))

    (define (compare-contents a b) (compare-reals (equal-hash a) (equal-hash b)))

    ;; default-comparator: The comparator that `make-default-comparator` returns.
    (define default-comparator (make-comparator anything? default=? default<? default-hash))

    ;; eq-comparator: A comparator of all objects whose equality is `eq?`.
    (define eq-comparator (make-comparator anything? eq? (refined<? compare-identities) eqv-hash))

    ;; eqv-comparator: A comparator of all objects whose equality is `eqv?`.
    (define eqv-comparator (make-comparator anything? eqv? (refined<? compare-identities) eqv-hash))

    ;; equal-comparator: A comparator of all objects whose equality is `equal?`.
    (define equal-comparator
      (make-comparator anything? equal? (refined<? compare-contents) equal-hash))

    ;; (make-default-comparator): A comparator that orders and hashes all objects, with numbers
    ;; compared by `=`.
    (define (make-default-comparator) default-comparator)

    ;; (make-eq-comparator): A comparator of all objects whose equality is `eq?`.
    (define (make-eq-comparator) eq-comparator)

    ;; (make-eqv-comparator): A comparator of all objects whose equality is `eqv?`.
    (define (make-eqv-comparator) eqv-comparator)

    ;; (make-equal-comparator): A comparator of all objects whose equality is `equal?`.
    (define (make-equal-comparator) equal-comparator)

    ;;; SRFI 162

    ;; boolean-comparator: A comparator of booleans, with #f first.
    (define boolean-comparator
      (make-comparator boolean? boolean=? (lambda (a b) (and (not a) b)) boolean-hash))

    ;; real-comparator: A comparator of real numbers.
    (define real-comparator (make-comparator real? = < number-hash))

    ;; char-comparator: A comparator of characters, by code point.
    (define char-comparator (make-comparator char? char=? char<? char-hash))

    ;; char-ci-comparator: A comparator of characters that ignores case.
    (define char-ci-comparator (make-comparator char? char-ci=? char-ci<? char-ci-hash))

    ;; string-comparator: A comparator of strings.
    (define string-comparator (make-comparator string? string=? string<? string-hash))

    ;; string-ci-comparator: A comparator of strings that ignores case.
    (define string-ci-comparator (make-comparator string? string-ci=? string-ci<? string-ci-hash))

    ;; pair-comparator: A comparator of pairs, whose parts go by `default-comparator`.
    (define pair-comparator (make-pair-comparator default-comparator default-comparator))

    ;; list-comparator: A comparator of lists, whose items go by `default-comparator`.
    (define list-comparator (make-list-comparator default-comparator list? null? car cdr))

    ;; vector-comparator: A comparator of vectors, whose items go by `default-comparator`.
    (define vector-comparator
      (make-vector-comparator default-comparator vector? vector-length vector-ref))

    (define (extreme who beats? comparator items)
      (check-comparator who comparator)
      (check who (lambda (items) (and (pair? items) (list? items))) "a non-empty list" items)
      (do ((rest (cdr items) (cdr rest))
           (best (car items) (if (beats? comparator (car rest) best) (car rest) best)))
          ((null? rest) best)))

    ;; (comparator-max comparator object more ...): The greatest of the objects.
    (define (comparator-max comparator first . rest)
      (extreme 'comparator-max >? comparator (cons first rest)))

    ;; (comparator-min comparator object more ...): The least of the objects.
    (define (comparator-min comparator first . rest)
      (extreme 'comparator-min <? comparator (cons first rest)))

    ;; (comparator-max-in-list comparator list): The greatest item of `list`.
    (define (comparator-max-in-list comparator items)
      (extreme 'comparator-max-in-list >? comparator items))

    ;; (comparator-min-in-list comparator list): The least item of `list`.
    (define (comparator-min-in-list comparator items)
      (extreme 'comparator-min-in-list <? comparator items))))
