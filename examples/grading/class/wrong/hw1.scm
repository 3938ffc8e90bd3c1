;;; `flatten` cannot cope with a symbol.

(define (fact n)
  (if (= n 0) 1 (* n (fact (- n 1)))))

(define (flatten tree)
  (if (null? tree)
      '()
      (append (flatten (car tree)) (flatten (cdr tree)))))

(define (count-change amount coins)
  (cond ((= amount 0) 1)
        ((or (< amount 0) (null? coins)) 0)
        (else (+ (count-change amount (cdr coins))
                 (count-change (- amount (car coins)) coins)))))
