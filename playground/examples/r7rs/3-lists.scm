;; Lists that share their pairs
;; Visualize shows which pairs are new.

(define (insert x items)
  (cond ((null? items) (list x))
        ((< x (car items))
         (cons x items))
        (else
         (cons (car items)
               (insert x (cdr items))))))

(define odds (list 1 3 5 7))
(define more (insert 4 odds))

more
; expect (1 3 4 5 7)

(eq? (cddr odds) (list-tail more 3))
; expect #t
