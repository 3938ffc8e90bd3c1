;; Weak boxes, weak pairs and weak hash tables.
(define kept (list 'kept))
(define (fresh) (list 'fresh))

(define boxes (list (make-weak-box kept) (make-weak-box (fresh)) (make-weak-box 7)))
(collect-garbage)
(map weak-box-value boxes)  ; expect ((kept) #f 7)
(weak-box-value (cadr boxes) 'gone)  ; expect gone
(list (weak-box? (car boxes)) (weak-box? kept) (car boxes))  ; expect (#t #f #<weak-box>)
(weak-box-value kept)  ; expect error: weak-box-value: expected a weak box, got (kept)

(define pair (weak-cons (fresh) (fresh)))
(gc-flip)
(list (weak-pair? pair) (weak-pair/car? pair) (weak-car pair) (weak-cdr pair))  ; expect (#t #f #f (fresh))
(begin (weak-set-car! pair kept) (weak-set-cdr! pair 1) (gc-flip))
(list (weak-pair/car? pair) (weak-car pair) (weak-cdr pair))  ; expect (#t (kept) 1)

;; Whatever else is collected can be held weakly too.
(define (after-collection make)
  (let ((box (make-weak-box (make))))
    (collect-garbage)
    (weak-box-value box 'gone)))
(map after-collection
     (list gensym
           (lambda () (string->symbol (string #\q #\z #\q)))
           (lambda () (environment '(scheme base)))
           (lambda () (eval '(lambda () 1)))
           (lambda () (define-record-type type #f #f) type)
           (lambda () (make-vector 20000 0))
           (lambda () 'mentioned)))
; expect (gone gone gone gone gone gone mentioned)

(define table (make-key-weak-eqv-hash-table))
(define keys (map list (iota 50)))
(begin
  (for-each (lambda (key) (hash-table-set! table key (car key))) keys)
  ;; A value that holds its own key does not keep it.
  (do ((i 0 (+ i 1))) ((= i 200)) (let ((key (fresh))) (hash-table-set! table key key)))
  (hash-table-set! table (expt 10 30) 1000)
  (collect-garbage))
(list (hash-table-count table) (apply + (hash-table-values table)))  ; expect (51 2225)
(list (hash-table-ref table (cadr keys)) (hash-table-ref/default table (expt 10 30) #f))  ; expect (1 1000)
(begin (hash-table-delete! table (car keys)) (hash-table-update! table (cadr keys) -))
(list (hash-table-size table) (hash-table-ref table (cadr keys)))  ; expect (50 -1)
(define copy (hash-table-copy table))
(begin (set! keys (list (caddr keys))) (collect-garbage))
(list (sort (hash-table-values copy) <) (hash-table-size table))  ; expect ((2 1000) 2)
(map hash-table-weak? (list table copy (make-equal-hash-table)))  ; expect (#t #t #f)

(define by-contents (make-key-weak-equal-hash-table))
(begin (hash-table-set! by-contents kept 1) (hash-table-set! by-contents (fresh) 2) (gc-flip))
(list (hash-table-ref by-contents (list 'kept)) (hash-table->alist by-contents))  ; expect (1 (((kept) . 1)))

;; A symbol's hash does not depend on whether the symbol has been freed in between.
(define (hashes)
  (let ((name (string->symbol (string-append "short-" "lived"))))
    (list (eqv-hash name) (equal-hash (list 1 name)))))
(define before (hashes))
(collect-garbage)
(define others (map (lambda (i) (string->symbol (number->string i))) (iota 200)))
(equal? before (hashes))  ; expect #t
