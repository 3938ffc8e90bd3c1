;;; Persistent hash tries of entries, which are pairs of a key and a value.
;;;
;;; A trie is #f if it is empty, a leaf, or a branch. A leaf is a list of a hash code and the
;;; entries that have it. A branch is a vector of tries, indexed by four bits of the code, and has
;;; at least two leaves under it.
(define-library (private collections trie)
  (export trie-entry trie-update trie-fold trie-find trie-rewrite)
  (import (scheme base)
          (only (srfi 1) filter-map find fold remove)
          (only (srfi 133) vector-any vector-fold)
          (only (srfi 151) arithmetic-shift bitwise-and))
  (begin
    (define bits-per-level 4)
    (define width 16)

    (define (slot-for code shift) (bitwise-and (arithmetic-shift code (- shift)) (- width 1)))

    (define (leaf code entries) (and (pair? entries) (cons code entries)))

    (define (entry-in entries same? key)
      (cond ((null? entries) #f)
            ((same? key (caar entries)) (car entries))
            (else (entry-in (cdr entries) same? key))))

    (define (trie-entry trie same? code key)
      (let loop ((trie trie) (shift 0))
        (if (vector? trie)
            (loop (vector-ref trie (slot-for code shift)) (+ shift bits-per-level))
            (and trie (= (car trie) code) (entry-in (cdr trie) same? key)))))

    ;; A branch with just one leaf, or with none, gives way to that.
    (define (simplify branch)
      (let loop ((slot 0) (only #f))
        (if (= slot width)
            only
            (let ((child (vector-ref branch slot)))
              (cond ((not child) (loop (+ slot 1) only))
                    ((or only (vector? child)) branch)
                    (else (loop (+ slot 1) child)))))))

    ;; Replaces the entry for `key` with `change` of it. For both, #f stands for no entry.
    (define (trie-update trie same? code key change)
      (define (update-leaf entries)
        (let* ((old (entry-in entries same? key))
               (new (change old))
               (others (if old (remove (lambda (entry) (eq? entry old)) entries) entries)))
          (leaf code (if new (cons new others) others))))
      (define (update-branch! branch shift)
        (let* ((slot (slot-for code shift))
               (child (update (vector-ref branch slot) (+ shift bits-per-level))))
          (vector-set! branch slot child)
          (if (vector? child) branch (simplify branch))))
      (define (update trie shift)
        (cond ((vector? trie) (update-branch! (vector-copy trie) shift))
              ((not trie) (update-leaf '()))
              ((= (car trie) code) (update-leaf (cdr trie)))
              (else (let ((branch (make-vector width #f)))
                      (vector-set! branch (slot-for (car trie) shift) trie)
                      (update-branch! branch shift)))))
      (update trie 0))

    ;; Replaces each entry with `change` of it, or drops it if that is #f.
    (define (trie-rewrite change trie)
      (if (vector? trie)
          (simplify (vector-map (lambda (child) (trie-rewrite change child)) trie))
          (and trie (leaf (car trie) (filter-map change (cdr trie))))))

    (define (trie-find test? trie)
      (if (vector? trie)
          (vector-any (lambda (child) (trie-find test? child)) trie)
          (and trie (find test? (cdr trie)))))

    (define (trie-fold combine seed trie)
      (cond ((vector? trie)
             (vector-fold (lambda (result child) (trie-fold combine result child)) seed trie))
            (trie (fold combine seed (cdr trie)))
            (else seed)))))
