#lang racket/base
(require rackunit compatibility/mlist racket/mpair scheme/mpair)

(check-equal? (mlist->list (mappend (mlist 1) '() (list->mlist '(2 3)))) '(1 2 3))
(check-equal? (mreverse! (mappend! '() (mlist 1) (mreverse (mlist 3 2)))) (mlist 3 2 1))
(check-equal? (list (mlength (mlist 1)) (mlist-ref (mlist 1 2) 1)) '(1 2))
(check-equal? (mmap + (mlist 1) (mlist 2)) (mlist 3))
(check-exn number? (λ () (mfor-each raise (mlist 1))))
(check-equal? (list (mmember "a" (mlist "a")) (mmemq 'b (mlist 'a)) (mmemv 1 (mlist 1)))
              (list (mlist "a") #f (mlist 1)))
(check-equal? (for/list ([find (list massoc massq massv)]) (mcdr (find 'a (mlist (mcons 'a 1)))))
              '(1 1 1))
(check-false (let ([ring (mlist 1)]) (set-mcdr! ring ring) (mlist? ring)))
