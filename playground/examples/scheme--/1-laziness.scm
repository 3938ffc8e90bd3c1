;; Call by need
;; An argument that is not used is not evaluated.

(def forever (lambda (n) (forever n))
  (val first (lambda (a b) a)
    (first 7 (forever 0))))
; expect 7
