;; Recursion without define
;; The procedure is given itself.

(let ([sum (lambda (self items)
             (if (empty? items)
                 0
                 (+ (car items)
                    (self self (cdr items)))))])
  (sum sum '(1 2 3)))
; expect 6
