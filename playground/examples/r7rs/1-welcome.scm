;; Welcome
;; Run shows each expression's value.
;; Test checks the expect comments.
;; Visualize draws each step.

(define (factorial n)
  (if (= n 0)
      1
      (* n (factorial (- n 1)))))

(factorial 3)
; expect 6

(map factorial '(1 2 4))
; expect (1 2 24)
