(import (scheme base) (only (srfi 1) filter iota) (only (srfi 95) sort) (srfi 128) (srfi 146)
        (srfi 146 hash))

(define default (make-default-comparator))
(define (show value)
  (if (hashmap? value) (sort (hashmap->alist value) (lambda (a b) (<? default a b))) value))
(define-syntax results
  (syntax-rules () ((_ form) (call-with-values (lambda () form) (lambda all (map show all))))))
(define (shown . all) (map show all))
(define (odd-value? key value) (odd? value))
(define (missing) 'missing)
(define abc (hashmap default 'c 3 'a 1 'b 2 'a 9))
(define bd (alist->hashmap default '((d . 40) (b . 20) (d . 0))))
(define none (hashmap default))

(shown abc bd) ; expect (((a . 1) (b . 2) (c . 3)) ((b . 20) (d . 40)))
(show (hashmap-unfold zero? (lambda (n) (values n (- n))) (lambda (n) (- n 1)) 2 default))
; expect ((1 . -1) (2 . -2))
(list (hashmap? abc) (hashmap? '()) (hashmap-empty? none) (hashmap-size abc)
      (hashmap-contains? abc 'd))
; expect (#t #f #t 3 #f)
(list (hashmap-disjoint? abc bd) (hashmap-disjoint? abc none)) ; expect (#f #t)
(list (hashmap-ref abc 'a) (hashmap-ref abc 'z missing) (hashmap-ref abc 'b missing -))
; expect (1 missing -2)
(list (hashmap-ref/default abc 'z 0) (eq? (hashmap-key-comparator abc) default)) ; expect (0 #t)

(shown (hashmap-adjoin bd 'b 0 'e 5) (hashmap-adjoin! none 'a 1 'a 2))
; expect (((b . 20) (d . 40) (e . 5)) ((a . 1)))
(shown (hashmap-set bd 'b 0) (hashmap-set! none 'a 1 'a 2)) ; expect (((b . 0) (d . 40)) ((a . 2)))
(shown (hashmap-replace bd 'b 0) (hashmap-replace! none 'a 1)) ; expect (((b . 0) (d . 40)) ())
(shown (hashmap-delete abc 'a 'z 'b) (hashmap-delete! bd 'b)) ; expect (((c . 3)) ((d . 40)))
(shown (hashmap-delete-all abc '(a b c)) (hashmap-delete-all! bd '(d))) ; expect (() ((b . 20)))
(results (hashmap-intern none 'a missing)) ; expect (((a . missing)) missing)
(results (hashmap-intern! bd 'b missing)) ; expect (((b . 20) (d . 40)) 20)
(shown (hashmap-update bd 'b -) (hashmap-update! none 'a list missing))
; expect (((b . -20) (d . 40)) ((a missing)))
(shown (hashmap-update/default none 'a - 1) (hashmap-update!/default bd 'd - 1))
; expect (((a . -1)) ((b . 20) (d . -40)))
(results (hashmap-pop (hashmap default 'a 1))) ; expect (() a 1)
(hashmap-pop! none missing) ; expect missing
(results (hashmap-search none 'a (lambda (insert ignore) (insert 1 'new)) list))
; expect (((a . 1)) new)
(results (hashmap-search none 'a (lambda (insert ignore) (ignore 'same)) list)) ; expect (() same)
(results (hashmap-search bd 'b list (lambda (key value update remove) (update 'z value key))))
; expect (((d . 40) (z . 20)) b)
(results (hashmap-search! bd 'b list (lambda (key value update remove) (remove value))))
; expect (((d . 40)) 20)

(results (hashmap-find (lambda (key value) (even? value)) abc missing)) ; expect (b 2)
(list (hashmap-count odd-value? abc) (hashmap-any? odd-value? abc) (hashmap-every? odd-value? abc))
; expect (2 #t #f)
(let-values (((keys items) (hashmap-entries abc)))
  (list (equal? keys (hashmap-keys abc))
        (equal? items (hashmap-values abc))
        (equal? (map cons keys items) (hashmap-map->list cons abc))))
; expect (#t #t #t)
(show (hashmap-map (lambda (key value) (values value key)) default bd)) ; expect ((20 . b) (40 . d))
(let ((sum 0)) (hashmap-for-each (lambda (key value) (set! sum (+ sum value))) abc) sum) ; expect 6
(hashmap-fold (lambda (key value sum) (+ value sum)) 0 bd) ; expect 60
(shown (hashmap-filter odd-value? abc) (hashmap-filter! odd-value? bd))
; expect (((a . 1) (c . 3)) ())
(shown (hashmap-remove odd-value? abc) (hashmap-remove! odd-value? none)) ; expect (((b . 2)) ())
(results (hashmap-partition odd-value? abc)) ; expect (((a . 1) (c . 3)) ((b . 2)))
(results (hashmap-partition! odd-value? none)) ; expect (() ())
(show (alist->hashmap! (hashmap-copy bd) '((b . 0) (a . 1)))) ; expect ((a . 1) (b . 20) (d . 40))

(define (relations a b)
  (map (lambda (holds?) (holds? default a b))
       (list hashmap=? hashmap<? hashmap<=? hashmap>? hashmap>=?)))
(relations abc abc) ; expect (#t #f #t #f #t)
(relations (hashmap-delete abc 'b) abc) ; expect (#f #t #t #f #f)
(relations abc none) ; expect (#f #f #f #t #t)
(relations abc (hashmap-set abc 'b 0)) ; expect (#f #f #f #f #f)
(hashmap=? default none (hashmap real-comparator)) ; expect #f

;; The first argument's value wins, whichever is the larger.
(map (lambda (union) (hashmap-ref union 'b))
     (list (hashmap-union abc bd) (hashmap-union! bd none abc)))
; expect (2 20)
(shown (hashmap-intersection abc bd) (hashmap-intersection! bd abc)) ; expect (((b . 2)) ((b . 20)))
(shown (hashmap-difference abc bd) (hashmap-difference! bd abc))
; expect (((a . 1) (c . 3)) ((d . 40)))
(shown (hashmap-xor abc bd) (hashmap-xor! bd bd)) ; expect (((a . 1) (c . 3) (d . 40)) ())

(hashmap-ref (hashmap hashmap-comparator abc 'found bd 'other) (hashmap-set abc 'a 1.0))
; expect found
(hashmap-ref (hashmap default abc 'found) (hashmap-copy abc)) ; expect found
(=? (make-hashmap-comparator eqv-comparator) abc (hashmap-set abc 'a 1.0)) ; expect #f
(comparator? hashmap-comparator) ; expect #t

;; Many additions and deletions agree with a vector.
(define (agrees? comparator)
  (let ((model (make-vector 101 #f)))
    (do ((step 0 (+ step 1))
         (table (hashmap comparator)
                (let ((key (modulo (* step step step) 101))
                      (value (and (< (modulo step 5) 3) step)))
                  (vector-set! model key value)
                  (if value (hashmap-set table key value) (hashmap-delete table key)))))
        ((= step 300)
         (let ((kept (filter cdr (map cons (iota 101) (vector->list model)))))
           (and (equal? (show table) kept) (= (hashmap-size table) (length kept))))))))
(agrees? real-comparator) ; expect #t

;; Keys whose hashes collide, or differ only in their high bits, are kept apart.
(agrees? (make-comparator real? = #f (lambda (n) (modulo n 3)))) ; expect #t
(agrees? (make-comparator real? = #f (lambda (n) (* n (expt 2 52))))) ; expect #t
(hashmap-ref (hashmap (make-comparator string? string=? #f #f) "a" 1) (string #\a)) ; expect 1
(list (mapping? abc) (hashmap? (mapping default))) ; expect (#f #f)

(hashmap (make-comparator real? = < #f))
; expect error: hashmap: the comparator has no hash function
(hashmap (make-comparator real? = #f -) 0.5 1) ; expect error: a comparator's hash function must…
(hashmap-ref abc 'z) ; expect error: hashmap-ref: no such key: z
(hashmap-set abc 'a) ; expect error: hashmap-set: there is no value for the key a
(hashmap-size '()) ; expect error: hashmap-size: expected a hashmap, got ()
(hashmap real-comparator 'a 1) ; expect error: hashmap: the comparator does not accept a
(hashmap-pop none) ; expect error: hashmap-pop: there is nothing to pop
(hashmap-union abc (hashmap real-comparator))
; expect error: hashmap-union: the arguments have different…

abc ; expect #<hashmap>
