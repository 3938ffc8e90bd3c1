(import (scheme base) (only (srfi 1) filter iota) (srfi 128) (srfi 146))

(define default (make-default-comparator))
(define (show value) (if (mapping? value) (mapping->alist value) value))
(define-syntax results
  (syntax-rules () ((_ form) (call-with-values (lambda () form) (lambda all (map show all))))))
(define (shown . all) (map show all))
(define (odd-value? key value) (odd? value))
(define (missing) 'missing)
(define abc (mapping default 'c 3 'a 1 'b 2 'a 9))
(define bd (alist->mapping default '((d . 40) (b . 20) (d . 0))))
(define none (mapping default))

(shown abc bd) ; expect (((a . 1) (b . 2) (c . 3)) ((b . 20) (d . 40)))
(show (mapping-unfold zero? (lambda (n) (values n (- n))) (lambda (n) (- n 1)) 2 default))
; expect ((1 . -1) (2 . -2))
(list (mapping? abc) (mapping? '()) (mapping-empty? none) (mapping-size abc)
      (mapping-contains? abc 'd))
; expect (#t #f #t 3 #f)
(list (mapping-disjoint? abc bd) (mapping-disjoint? abc none)) ; expect (#f #t)
(list (mapping-ref abc 'a) (mapping-ref abc 'z missing) (mapping-ref abc 'b missing -))
; expect (1 missing -2)
(list (mapping-ref/default abc 'z 0) (eq? (mapping-key-comparator abc) default)) ; expect (0 #t)

(shown (mapping-adjoin bd 'b 0 'e 5) (mapping-adjoin! none 'a 1 'a 2))
; expect (((b . 20) (d . 40) (e . 5)) ((a . 1)))
(shown (mapping-set bd 'b 0) (mapping-set! none 'a 1 'a 2)) ; expect (((b . 0) (d . 40)) ((a . 2)))
(shown (mapping-replace bd 'b 0) (mapping-replace! none 'a 1)) ; expect (((b . 0) (d . 40)) ())
(shown (mapping-delete abc 'a 'z 'b) (mapping-delete! bd 'b)) ; expect (((c . 3)) ((d . 40)))
(shown (mapping-delete-all abc '(a b c)) (mapping-delete-all! bd '(d))) ; expect (() ((b . 20)))
(results (mapping-intern none 'a missing)) ; expect (((a . missing)) missing)
(results (mapping-intern! bd 'b missing)) ; expect (((b . 20) (d . 40)) 20)
(shown (mapping-update bd 'b -) (mapping-update! none 'a list missing))
; expect (((b . -20) (d . 40)) ((a missing)))
(shown (mapping-update/default none 'a - 1) (mapping-update!/default bd 'd - 1))
; expect (((a . -1)) ((b . 20) (d . -40)))
(results (mapping-pop (mapping default 'a 1))) ; expect (() a 1)
(mapping-pop! none missing) ; expect missing
(results (mapping-search none 'a (lambda (insert ignore) (insert 1 'new)) list))
; expect (((a . 1)) new)
(results (mapping-search none 'a (lambda (insert ignore) (ignore 'same)) list)) ; expect (() same)
(results (mapping-search bd 'b list (lambda (key value update remove) (update 'z value key))))
; expect (((d . 40) (z . 20)) b)
(results (mapping-search! bd 'b list (lambda (key value update remove) (remove value))))
; expect (((d . 40)) 20)

(results (mapping-find (lambda (key value) (even? value)) abc missing)) ; expect (b 2)
(list (mapping-count odd-value? abc) (mapping-any? odd-value? abc) (mapping-every? odd-value? abc))
; expect (2 #t #f)
(let-values (((keys items) (mapping-entries abc)))
  (list (equal? keys (mapping-keys abc))
        (equal? items (mapping-values abc))
        (equal? (map cons keys items) (mapping-map->list cons abc))))
; expect (#t #t #t)
(show (mapping-map (lambda (key value) (values value key)) default bd)) ; expect ((20 . b) (40 . d))
(let ((sum 0)) (mapping-for-each (lambda (key value) (set! sum (+ sum value))) abc) sum) ; expect 6
(mapping-fold (lambda (key value sum) (+ value sum)) 0 bd) ; expect 60
(shown (mapping-filter odd-value? abc) (mapping-filter! odd-value? bd))
; expect (((a . 1) (c . 3)) ())
(shown (mapping-remove odd-value? abc) (mapping-remove! odd-value? none)) ; expect (((b . 2)) ())
(results (mapping-partition odd-value? abc)) ; expect (((a . 1) (c . 3)) ((b . 2)))
(results (mapping-partition! odd-value? none)) ; expect (() ())
(show (alist->mapping! (mapping-copy bd) '((b . 0) (a . 1)))) ; expect ((a . 1) (b . 20) (d . 40))

(define (relations a b)
  (map (lambda (holds?) (holds? default a b))
       (list mapping=? mapping<? mapping<=? mapping>? mapping>=?)))
(relations abc abc) ; expect (#t #f #t #f #t)
(relations (mapping-delete abc 'b) abc) ; expect (#f #t #t #f #f)
(relations abc none) ; expect (#f #f #f #t #t)
(relations abc (mapping-set abc 'b 0)) ; expect (#f #f #f #f #f)
(mapping=? default none (mapping real-comparator)) ; expect #f

;; The first argument's value wins, whichever is the larger.
(map (lambda (union) (mapping-ref union 'b))
     (list (mapping-union abc bd) (mapping-union! bd none abc)))
; expect (2 20)
(shown (mapping-intersection abc bd) (mapping-intersection! bd abc)) ; expect (((b . 2)) ((b . 20)))
(shown (mapping-difference abc bd) (mapping-difference! bd abc))
; expect (((a . 1) (c . 3)) ((d . 40)))
(shown (mapping-xor abc bd) (mapping-xor! bd bd)) ; expect (((a . 1) (c . 3) (d . 40)) ())

(mapping-ref (mapping mapping-comparator abc 'found bd 'other) (mapping-set abc 'a 1.0))
; expect found
(mapping-ref (mapping default abc 'found) (mapping-copy abc)) ; expect found
(=? (make-mapping-comparator eqv-comparator) abc (mapping-set abc 'a 1.0)) ; expect #f
(comparator? mapping-comparator) ; expect #t

;; Many additions and deletions agree with a vector.
(define (agrees? comparator)
  (let ((model (make-vector 101 #f)))
    (do ((step 0 (+ step 1))
         (table (mapping comparator)
                (let ((key (modulo (* step step step) 101))
                      (value (and (< (modulo step 5) 3) step)))
                  (vector-set! model key value)
                  (if value (mapping-set table key value) (mapping-delete table key)))))
        ((= step 300)
         (let ((kept (filter cdr (map cons (iota 101) (vector->list model)))))
           (and (equal? (show table) kept) (= (mapping-size table) (length kept))))))))
(agrees? real-comparator) ; expect #t

;;; Order

(shown (mapping/ordered default 'a 1 'a 2 'b 3) (alist->mapping/ordered default '((a . 1))))
; expect (((a . 1) (b . 3)) ((a . 1)))
(show (alist->mapping/ordered! bd '((a . 1)))) ; expect ((a . 1) (b . 20) (d . 40))
(results (mapping-pop bd)) ; expect (((d . 40)) b 20)
(map (lambda (end) (end abc))
     (list mapping-min-key mapping-max-key mapping-min-value mapping-max-value))
; expect (a c 1 3)
(append (results (mapping-min-entry bd)) (results (mapping-max-entry bd))) ; expect (b 20 d 40)
(map (lambda (key) (mapping-key-predecessor bd key missing)) '(b c d e)) ; expect (missing b b d)
(map (lambda (key) (mapping-key-successor bd key missing)) '(a b c d)) ; expect (b d d missing)
(define (ranges . selectors) (map (lambda (range) (mapping-keys (range abc 'b))) selectors))
(ranges mapping-range< mapping-range<= mapping-range= mapping-range>= mapping-range>)
; expect ((a) (a b) (b) (b c) (c))
(ranges mapping-range<! mapping-range<=! mapping-range=! mapping-range>=! mapping-range>!)
; expect ((a) (a b) (b) (b c) (c))
(results (mapping-split bd 'c)) ; expect (((b . 20)) ((b . 20)) () ((d . 40)) ((d . 40)))
(results (mapping-split! (mapping default 'a 1) 'a)) ; expect (() ((a . 1)) ((a . 1)) ((a . 1)) ())
(show (mapping-catenate equal-comparator none 'a 1 bd)) ; expect ((a . 1) (b . 20) (d . 40))
(show (mapping-catenate! bd 'e 5 none)) ; expect ((b . 20) (d . 40) (e . 5))
(define (swap key value) (values value key))
(shown (mapping-map/monotone swap default bd) (mapping-map/monotone! swap default none))
; expect (((20 . b) (40 . d)) ())
(mapping-fold/reverse (lambda (key value keys) (cons key keys)) '() abc) ; expect (a b c)
(<? mapping-comparator none (mapping-delete abc 'c) abc (mapping-set abc 'a 2) bd) ; expect #t

;; The tree stays balanced when it grows at one end, is cut and is joined.
(define comparisons 0)
(define counting
  (make-comparator real? = (lambda (a b) (set! comparisons (+ comparisons 1)) (< a b)) #f))
(define (depth table key) (set! comparisons 0) (mapping-ref table key) comparisons)
(define rising
  (do ((key 0 (+ key 1)) (table (mapping counting) (mapping-set table key key)))
      ((= key 200) table)))
(define high
  (mapping-unfold/ordered (lambda (n) (= n 204)) (lambda (n) (values n n)) (lambda (n) (+ n 1)) 201
                          counting))
(define joined (mapping-catenate counting (mapping-range> rising 20) 200 200 high))
(< (apply max (map (lambda (key) (depth joined key)) (mapping-keys joined))) 14) ; expect #t

(mapping/ordered default 'b 1 'a 2) ; expect error: mapping/ordered: the keys are not in increasing…
(mapping-catenate default abc 'b 0 none) ; expect error: mapping-catenate: the keys are not in…
(mapping-min-key none) ; expect error: mapping-min-key: the mapping is empty
(mapping (make-comparator real? = #f #f)) ; expect error: mapping: the comparator has no ordering…
(mapping-ref abc 'z) ; expect error: mapping-ref: no such key: z
(mapping-set abc 'a) ; expect error: mapping-set: there is no value for the key a
(mapping-size '()) ; expect error: mapping-size: expected a mapping, got ()
(mapping real-comparator 'a 1) ; expect error: mapping: the comparator does not accept a
(mapping-pop none) ; expect error: mapping-pop: there is nothing to pop
(mapping-union abc (mapping real-comparator))
; expect error: mapping-union: the arguments have different…

abc ; expect #<mapping>
