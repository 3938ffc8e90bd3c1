;;; The persistent hash trie behind immutable hashes and sets.
;;;
;;; A trie is #f if it is empty, a list of the entries whose keys share a hash code, or a vector of
;;; 16 tries, which the code indexes four bits at a time from its low end. A vector always holds
;;; more than one code, so the same keys give the same shape in whatever order they came.
(define-library (racket data trie)
  (export entry-key entry-value trie-entry trie-first trie-fold trie-remove trie-set)
  (import (scheme base) (only (%system) arithmetic-shift bitwise-and))
  (begin
    ;; (entry-key entry): The key.
    ;; (entry-value entry): The key's value.
    (define-record-type entry
      (make-entry code key value)
      #f
      (code entry-code)
      (key entry-key)
      (value entry-value))

    (define width 16)

    (define (branch-of bits) (bitwise-and bits 15))

    (define (remaining bits) (arithmetic-shift bits -4))

    (define (with-branch node index child)
      (let ((copy (vector-copy node)))
        (vector-set! copy index child)
        copy))

    (define (matching entries key same?)
      (cond ((null? entries) #f)
            ((same? key (entry-key (car entries))) (car entries))
            (else (matching (cdr entries) key same?))))

    (define (without entries unwanted)
      (if (eq? (car entries) unwanted)
          (cdr entries)
          (cons (car entries) (without (cdr entries) unwanted))))

    ;; (trie-entry trie code key same?): The key's entry, or `#f`.
    (define (trie-entry trie code key same?)
      (let descend ((node trie) (bits code))
        (cond ((vector? node) (descend (vector-ref node (branch-of bits)) (remaining bits)))
              (else (and node (= (entry-code (car node)) code) (matching node key same?))))))

    ;; (trie-set trie code key value old): A trie that maps the key to the value. `old` is what
    ;; `trie-entry` gives for the key.
    (define (trie-set trie code key value old)
      (let descend ((node trie) (bits code) (shift 0))
        (cond ((vector? node)
               (let ((index (branch-of bits)))
                 (with-branch node index
                              (descend (vector-ref node index) (remaining bits) (- shift 4)))))
              ((not node) (list (make-entry code key value)))
              ((= (entry-code (car node)) code)
               (cons (make-entry code key value) (if old (without node old) node)))
              (else
               (let ((split (make-vector width #f))
                     (index (branch-of (arithmetic-shift (entry-code (car node)) shift))))
                 (vector-set! split index node)
                 (descend split bits shift))))))

    (define (collapse node)
      (let scan ((index 0) (only #f))
        (if (= index width)
            only
            (let ((child (vector-ref node index)))
              (cond ((not child) (scan (+ index 1) only))
                    ((or only (vector? child)) node)
                    (else (scan (+ index 1) child)))))))

    ;; (trie-remove trie entry): A trie without the entry, which must be in this one.
    (define (trie-remove trie old)
      (let descend ((node trie) (bits (entry-code old)))
        (if (vector? node)
            (let ((index (branch-of bits)))
              (collapse
               (with-branch node index (descend (vector-ref node index) (remaining bits)))))
            (and (pair? (cdr node)) (without node old)))))

    ;; (trie-fold trie combine initial): Calls `(combine key value result)` for each entry. A node's
    ;; own entries come before those of its subtrees, which gives integers Racket's order.
    (define (trie-fold trie combine initial)
      (define (branches node kind? result)
        (do ((index 0 (+ index 1))
             (result result (let ((child (vector-ref node index)))
                              (if (kind? child) (visit child result) result))))
            ((= index width) result)))
      (define (visit node result)
        (cond ((pair? node)
               (visit (cdr node) (combine (entry-key (car node)) (entry-value (car node)) result)))
              ((vector? node) (branches node vector? (branches node pair? result)))
              (else result)))
      (visit trie initial))

    ;; (trie-first trie): The entry that `trie-fold` visits first, in a trie that is not empty.
    (define (trie-first trie)
      (if (pair? trie)
          (car trie)
          (let scan ((index 0) (subtree #f))
            (cond ((= index width) (trie-first subtree))
                  ((pair? (vector-ref trie index)) (car (vector-ref trie index)))
                  (else (scan (+ index 1) (or subtree (vector-ref trie index))))))))))
