(import (scheme base) (scheme lazy) (srfi 216))

(list true false nil) ; expect (#t #f ())
(let* ((before (runtime)) (after (runtime))) (and (exact-integer? after) (<= before after))) ; expect #t
(list (random 1) (inexact? (random 1.))) ; expect (0 #t)
(force (cdr (cons-stream 1 (+ 1 1)))) ; expect 2
(map stream-null? (list the-empty-stream (cons-stream 1 (car 0)))) ; expect (#t #f)
(let* ((cell (list false)) (first (test-and-set! cell))) (list first (test-and-set! cell))) ; expect (#f #t)
(let ((done (vector #f #f)))
  (parallel-execute (lambda () (vector-set! done 0 'a)) (lambda () (vector-set! done 1 'b)))
  done) ; expect #(a b)
