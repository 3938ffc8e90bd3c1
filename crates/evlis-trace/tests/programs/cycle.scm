(define (last-pair items)
  (if (null? (cdr items)) items (last-pair (cdr items))))

(define ring (list 'a 'b 'c))
(define shared (cons ring (cdr ring)))
(set-cdr! (last-pair ring) ring)
