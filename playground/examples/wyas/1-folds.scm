;; Maps and folds

(define square (lambda (n) (* n n)))

(foldl + 0 (map square '(1 2 3 4)))
; expect 30
