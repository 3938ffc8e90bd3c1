;; A call of a library procedure keeps its caller's frame, until the script defines that name.
;; max-heap: 4M
(define (down n) (if (= n 0) 'done (take n)))
(define (take n) (down (- n 1)))
(down 300000) ; expect done
