;; Leaving early with call/cc

(define (product numbers)
  (call/cc
   (lambda (return)
     (let loop ((rest numbers))
       (cond ((null? rest) 1)
             ((zero? (car rest)) (return 0))
             (else (* (car rest)
                      (loop (cdr rest)))))))))

(product '(2 3 4))
; expect 24

(product '(2 0 not-a-number))
; expect 0
