#lang racket
(require rackunit)

(define/contract (twice f x)
  (-> (-> integer? integer?) integer? integer?)
  (f (f x)))

(check-equal? (twice add1 1) 3)
(check-exn
 #rx"^twice: contract violation\n  expected: integer[?]\n  given: 'a\n  in: the 2nd argument"
           (λ () (twice add1 'a)))
(check-exn #rx"^twice: contract violation" (λ () (twice list 1)))
(check-exn exn:fail:contract? (λ () (twice add1 1 2)))

(define/contract (broken) (-> string?) 1)
(check-exn #rx"^broken: broke its own contract\n  promised: string[?]\n  produced: 1" broken)

(define/contract (count-down n) (positive? . -> . any) (if (= n 0) 'done (count-down (- n 1))))
(check-equal? (count-down 2) 'done)

(define/contract (pad text [width 1] #:with [with #\space] . more)
  (->* (string?) (natural-number/c #:with char?) #:rest (listof symbol?) (values string? list?))
  (values (make-string width with) more))

(check-equal? (call-with-values (λ () (pad "" 2 'a #:with #\x)) list) '("xx" (a)))
(check-exn exn:fail:contract:blame? (λ () (pad "" #:with 1)))
(check-exn exn:fail:contract:blame? (λ () (pad "" 1 2)))

(define/contract (total . numbers) (-> number? ... number?) (apply + numbers))
(check-equal? (total 1 2) 3)
(check-exn exn:fail:contract:blame? (λ () (total 1 'a)))

(define-syntax-rule (check-contract contract good bad)
  (let ([check (λ (value) (define/contract checked contract value) checked)])
    (check-not-exn (λ () (check good)))
    (check-exn exn:fail:contract:blame? (λ () (check bad)))))

(define tree/c (or/c '() (cons/c any/c (recursive-contract tree/c #:flat))))

(check-contract (and/c integer? (not/c zero?)) 1 0)
(check-contract (or/c none/c false/c 'a #rx"b" predicate/c) "abc" "c")
(check-contract (non-empty-listof (one-of/c 'a 'b)) '(a) '())
(check-contract (list/c (=/c 1) (</c 1) (>/c 1) (<=/c 1) (>=/c 1)) '(1 0 2 1 1) '(1 0 2 1 0))
(check-contract (vector/c (between/c 0 1) (integer-in 0 #f)) #(0.5 9) #(0.5 -1))
(check-contract (vectorof (string-len/c 2)) #("a") #("ab"))
(check-contract (hash/c symbol? (set/c number?)) (hash 'a (set 1)) (hash 'a (set 'b)))
(check-contract (box/c (flat-named-contract 'small (flat-contract 1))) #&1 #&2)
(check-contract tree/c '(1 2) '(1 . 2))

(check-equal? (list ((listof even?) '(2)) (contract? 'a) (flat-contract? (-> any))) '(#t #t #f))
(check-equal? (contract-name (listof even?)) '(listof even?))

(test-case "a procedure keeps its name and arity under a contract"
  (define/contract (double n) (-> integer? integer?) (* n 2))
  (check-equal? (list (object-name double) (procedure-arity double)) '(double 1))
  (check-equal? ((curry double) 2) 4)
  (check-exn exn:fail:contract:arity? (λ () (apply double '(1 2)))))
