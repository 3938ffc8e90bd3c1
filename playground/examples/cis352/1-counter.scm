;; A counter in the store

(let ([count 0])
  (let ([next (lambda ()
                (begin
                  (set! count (add1 count))
                  count))])
    (begin (next) (next) (next))))
; expect 3
