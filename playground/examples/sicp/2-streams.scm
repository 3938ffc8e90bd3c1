;; An endless stream

(define (fibs-from a b)
  (cons-stream a (fibs-from b (+ a b))))

(define (first-few stream n)
  (if (= n 0)
      '()
      (cons (stream-car stream)
            (first-few (stream-cdr stream)
                       (- n 1)))))

(first-few (fibs-from 0 1) 10)
; expect (0 1 1 2 3 5 8 13 21 34)
