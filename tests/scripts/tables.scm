;;; Association lists
(define (entries) (acons 'a 1 (acons 2 2 (acons "c" 3 '()))))
(list (assq-ref (entries) 'a) (assv-ref (entries) 2) (assoc-ref (entries) "c") (assq-ref '() 'a))
; expect (1 2 3 #f)
(assoc-set! (assv-set! (assq-set! (entries) 'a 0) 4 4) "c" 5) ; expect ((4 . 4) (a . 0) (2 . 2) ("c" . 5))
(assoc-remove! (assv-remove! (assq-remove! (acons 'a 0 (entries)) 'a) 2) "c") ; expect ((a . 1))
(del-assoc "c" (del-assv 2 (del-assq 'a (acons 'a 0 (entries))))) ; expect ()
(del-assoc! "c" (del-assv! 2 (del-assq! 'a (entries)))) ; expect ()

;;; 1D and 2D tables
(define table (make-1d-table))
(for-each (lambda (key value) (1d-table/put! table key value)) '(a b a c) '(1 2 3 4))
(1d-table/remove! table 'c)
(list (1d-table? table) (1d-table/alist table) (1d-table/get table 'c 0) (1d-table/lookup table 'a - list))
; expect (#t ((b . 2) (a . 3)) 0 -3)
(1d-table/get 5 'a 0) ; expect error: 1d-table/get: expected a 1D table, got 5
(2d-put! 'add 'integer 1)
(2d-put! 'add 'real 2)
(2d-put! 'negate 'real 3)
(2d-remove! 'add 'real)
(list (2d-get 'add 'integer) (2d-get 'add 'real) (2d-get-alist-x 'add) (2d-get-alist-y 'real))
; expect (1 #f ((integer . 1)) ((negate . 3)))
(putprop 'x 'colour 'red)
(let ((before (getprop 'x 'colour))) (remprop 'x 'colour) (list before (getprop 'x 'colour 'none)))
; expect (red none)

;;; MIT Scheme's hash tables
(map (lambda (table)
       (hash-table-intern! table 'a (lambda () 1))
       (hash-table-intern! table 'a (lambda () 2))
       (hash-table-set! table 'b 3)
       (hash-table-prune! (lambda (key value) (= value 3)) table)
       (let ((data (hash-table/datum-list table)))
         (hash-table/clear! table)
         (list data (hash-table-empty? table))))
     (list (make-strong-eq-hash-table) (make-eq-hash-table 5) (make-eqv-hash-table)))
; expect (((1) #t) ((1) #t) ((1) #t))

;;; Guile's hash tables
(define table (make-hash-table 31))
(list (hash-set! table "a" 1) (hash-ref table "a") (hash-ref table "b") (hash-ref table "b" 0))
; expect (1 1 #f 0)
(hash-remove! table "a")
(define key (list 1))
(hashq-set! table key 2)
(hashv-set! table 1.5 3)
(list (hashq-ref table key) (hashq-ref table (list 1) 'none) (hashv-ref table 1.5)) ; expect (2 none 3)
(hashv-remove! table 1.5)
(hash-for-each (lambda (key value) (write key)) table) ; expect (1)
(list (hash-map->list cons table) (hash-count (const #t) table) (hash-fold cons* '() table))
; expect ((((1) . 2)) 1 ((1) 2))
(hashq-remove! table key)
(hash-table-size table) ; expect 0
(hash-set! table 1 1)
(hash-clear! table)
(hash-table-size table) ; expect 0

;;; Where `eq?` and `equal?` agree, the procedures find each other's keys.
(for-each (lambda (key) (hash-set! table key 'found)) (list '() #t car))
(map (lambda (key) (hashq-ref table key)) (list '() #t car)) ; expect (found found found)
