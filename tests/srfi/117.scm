(import (scheme base) (srfi 117))

(define queue (list-queue))
(list (list-queue? queue) (list-queue? '()) (list-queue-empty? queue)) ; expect (#t #f #t)
(list-queue-add-front! queue 'b)
(list-queue-add-back! queue 'c)
(list-queue-add-front! queue 'a)
(list (list-queue-front queue) (list-queue-back queue)) ; expect (a c)
(call-with-values (lambda () (list-queue-first-last queue)) list) ; expect ((a b c) (c))
(define copy (list-queue-copy queue))
(list-queue-remove-back! queue) ; expect c
(list-queue-remove-front! queue) ; expect a
(list-queue-remove-back! queue) ; expect b
(call-with-values (lambda () (list-queue-first-last queue)) list) ; expect (() ())
(list-queue-add-back! queue 'd)
(list-queue-list queue) ; expect (d)
(list-queue-remove-all! copy) ; expect (a b c)
(list-queue-empty? copy) ; expect #t

(define shared (list 1 2))
(list-queue-add-back! (make-list-queue shared) 3)
(list-queue-add-back! (make-list-queue shared (cddr shared)) 4)
shared ; expect (1 2 3 4)
(list-queue-set-list! queue (list 5 6))
(list-queue-map! - queue)
(list-queue-list (list-queue-map square queue)) ; expect (25 36)
(let ((seen '())) (list-queue-for-each (lambda (n) (set! seen (cons n seen))) queue) seen)
; expect (-6 -5)

(define (less-one n) (- n 1))
(list-queue-list (list-queue-unfold zero? - less-one 2 (list-queue 'x))) ; expect (-2 -1 x)
(list-queue-list (list-queue-unfold-right zero? - less-one 2 (list-queue 'x))) ; expect (x -1 -2)
(list-queue-add-back! (list-queue-append (list-queue 1) queue) 'extra)
(list-queue-list (list-queue-concatenate (list queue (list-queue) queue))) ; expect (-5 -6 -5 -6)
(define joined (list-queue-append! (list-queue) (list-queue 1) (list-queue) (list-queue 2 3)))
(list (list-queue-list joined) (list-queue-back joined)) ; expect ((1 2 3) 3)
(list-queue-list (list-queue-append! joined joined)) ; expect (1 2 3)

(list-queue-front (list-queue)) ; expect error: list-queue-front: the queue is empty
(list-queue-add-back! '() 1) ; expect error: list-queue-add-back!: expected a list queue, got ()
(make-list-queue '(1 . 2)) ; expect error: make-list-queue: expected a list, got (1 . 2)
(make-list-queue '(1) '()) ; expect error: make-list-queue: expected a pair, got ()
