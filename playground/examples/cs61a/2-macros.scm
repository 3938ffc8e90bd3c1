;; A macro that builds a loop

(define-macro (for name items body)
  `(map (lambda (,name) ,body) ,items))

(for n '(1 2 3) (* n n))
; expect (1 4 9)
