;; A queue of mutable pairs

(define (make-queue)
  (let ((head (list 'queue)))
    (cons head head)))

(define (add! queue item)
  (set-cdr! (cdr queue) (list item))
  (set-cdr! queue (cddr queue)))

(define line (make-queue))
(add! line 'first)
(add! line 'second)

(cdar line)
; expect (first second)
