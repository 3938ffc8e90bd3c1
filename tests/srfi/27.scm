(import (scheme base) (srfi 27))
(define source (make-random-source))
(define (draw) ((random-source-make-integers source) (expt 10 30)))

(let* ((state (random-source-state-ref source)) (first (draw)) (second (draw)))
  (random-source-state-set! source state)
  (list (= first second) (= first (draw)))) ; expect (#f #t)
(define (draw-from i j) (random-source-pseudo-randomize! source i j) (draw))
(list (= (draw-from 1 2) (draw-from 1 2)) (= (draw-from 1 2) (draw-from 2 1))) ; expect (#t #f)
(let ((x ((random-source-make-reals source 1/2)))) (list (exact? x) (< 0 x 1))) ; expect (#t #t)

(random-integer 0) ; expect error: random-integer: expected a positive integer, got 0
(random-source-make-reals source -1/2)
; expect error: random-source-make-reals: expected a unit between 0 and 1, got -1/2
(draw-from 1 -1) ; expect error: random-source-pseudo-randomize!: expected a non-negative integer, got -1
