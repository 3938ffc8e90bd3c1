;;; SRFI 95: sorting and merging. A `key` procedure is called at most once for each item.
(define-library (srfi 95)
  (export sorted? merge merge! sort sort!)
  (import (%system) (only (srfi 132) vector-sorted? list-merge) (private argument-checks))
  (begin
    ;; (sorted? sequence less? [key]): Whether no item of a list, vector, string or bytevector is
    ;; less than the one before it.
    (define (sorted? sequence less? . key)
      (let ((key (check-procedure 'sorted? (optional-argument 'sorted? key values))))
        (vector-sorted? (check-procedure 'sorted? less?)
                        (vector-map key (%sequence->vector 'sorted? sequence)))))

    ;; The pairs of the lists `a` and `b`, in the order of their merged items.
    (define (merged-pairs who a b less? rest)
      (define key (optional-argument who rest values))
      (define (keyed-pairs items)
        (if (null? items) '() (cons (cons (key (car items)) items) (keyed-pairs (cdr items)))))
      (check-procedures who less? key)
      (map cdr (list-merge (lambda (x y) (less? (car x) (car y)))
                           (keyed-pairs (check-list who a))
                           (keyed-pairs (check-list who b)))))

    ;; (merge a b less? [key]): A new sorted list of the items of two sorted lists, with those of
    ;; `a` first in a tie.
    (define (merge a b less? . key) (map car (merged-pairs 'merge a b less? key)))

    ;; (merge! a b less? [key]): Like `merge`, but relinks the pairs of `a` and `b`.
    (define (merge! a b less? . key)
      (let ((pairs (merged-pairs 'merge! a b less? key)))
        ;; Relinking a pair that is in both lists would make a cycle.
        (if (and (pair? a) (pair? b) (eq? (last-pair a) (last-pair b)))
            (map car pairs)
            (fold-right (lambda (pair rest) (set-cdr! pair rest) pair) '() pairs))))))
