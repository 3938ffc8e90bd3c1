#lang racket
(require rackunit racket/struct)

(struct point (x [y #:mutable]) #:transparent)
(struct point3 point (z) #:transparent)
(struct secret (value))
(define-struct (account secret) (balance) #:mutable)

(check-equal? (point 1 2) (point 1 2))
(check-not-equal? (secret 1) (secret 1))
(check-not-equal? (point 1 2) (point3 1 2 3))
(check-equal? (map point-x (map point3 '(1) '(2) '(3))) '(1))
(check-equal? (map point? (list (point3 1 2 3) (secret 1) 1)) '(#t #f #f))
(check-equal? (list (struct? (point 1 2)) (struct? (secret 1)) (struct-type? struct:point))
              '(#t #f #t))
(check-equal? (struct->vector (point3 1 2 3)) #(struct:point3 1 2 3))
(check-equal? (struct->vector (secret 1)) #(struct:secret ...))
(check-equal? (struct-copy point (point 1 2) [y 5]) (point 1 5))
(check-equal? (struct-copy point3 (point3 1 2 3) [x #:parent point 0] [z 9]) (point3 0 2 9))
(check-exn exn:fail:contract? (λ () (struct-copy point 1)))
(check-exn #rx"^point-x: contract violation\n  expected: point[?]\n  given: 1$" (λ () (point-x 1)))

(test-case "mutation"
  (define mine (make-account 'pin 10))
  (set-account-balance! mine 5)
  (check-equal? (list (secret-value mine) (account-balance mine)) '(pin 5)))

(test-case "guards run from the child to the parent"
  (struct whole (n) #:transparent #:guard (λ (n name) (if (integer? n) (abs n) (error name "no"))))
  (struct part whole (d) #:transparent #:guard (λ (n d name) (values (* n 2) d)))
  (check-equal? (whole-n (part -2 1)) 4)
  (check-exn #rx"part: no" (λ () (part 0.3 1))))

(test-case "other names for the constructor"
  (struct a (x) #:constructor-name new-a #:inspector #f)
  (struct b (x) #:extra-constructor-name make-b #:prefab)
  (check-equal? (~v (new-a 1) (make-b 2) (b 3)) "(a 1) '#s(b 2) '#s(b 3)"))

(test-case "custom printing"
  (struct money (n)
    #:methods gen:custom-write
    [(define (write-proc it port mode) (fprintf port "$~a/~a" (money-n it) mode))])
  (struct pair (a b)
    #:property prop:custom-write
    (make-constructor-style-printer (λ (_) 'pair) (λ (it) (list (pair-a it) (pair-b it)))))
  (check-equal? (format "~a ~s ~v" (money 1) (money 2) (money 3)) "$1/#f $2/#t $3/0")
  (check-equal? (format "~s ~v" (pair "a" 'b) (pair 1 'b)) "#<pair: \"a\" b> (pair 1 'b)"))

(define-syntax-rule (define-wrapper make open)
  (begin (struct wrapper (inside))
         (define (make x) (wrapper x))
         (define (open it) (match it [(wrapper x) x]))))
(define-wrapper wrap unwrap)
(define-wrapper wrap-again unwrap-again)
(check-equal? (unwrap (wrap 1)) 1)
(check-exn exn:misc:match? (λ () (unwrap-again (wrap 1))))

(test-case "a type's own equality"
  (struct hour (n)
    #:methods gen:equal+hash
    [(define (equal-proc a b same?) (same? (modulo (hour-n a) 24) (modulo (hour-n b) 24)))
     (define (hash-proc a code) (code (modulo (hour-n a) 24)))
     (define (hash2-proc a code) 0)])
  (struct unit (n) #:property prop:equal+hash (list (λ _ #t) (λ _ 0) (λ _ 0)))
  (check-equal? (list (hour 1) (unit 1)) (list (hour 25) (unit 2)))
  (check-not-equal? (hour 1) (unit 1))
  (check-equal? (set-count (set (hour 1) (hour 25) (hour 2))) 2))
