;; An error names the procedure and the argument that the program wrote.
(cadr '(1))  ; expect error: cadr: expected a list of length 2 or more, got (1)
(cdddr '(1 2))  ; expect error: cdddr: expected a list of length 3 or more, got (1 2)
(caadr '(1 2))  ; expect error: caadr: expected a pair whose cadr is a pair, got (1 2)
(cadr 5)  ; expect error: cadr: expected a pair, got 5
(assq 'a '((b . 1) c))  ; expect error: assq: expected a list of pairs, got ((b . 1) c)
(vector->string #(1))  ; expect error: vector->string: expected a vector of characters, got #(1)
(concatenate '((1) 2 (3)))  ; expect error: concatenate: expected a list of lists, got ((1) 2 (3))
(unzip2 '((1 2) (3)))
; expect error: unzip2: expected a list of lists of length 2 or more, got ((1 2) (3))

;; The failure is in a primitive or a helper that the procedure uses.
(1+ 'a)  ; expect error: 1+: expected a number, got a
(assoc 1 '((2) 3) =)  ; expect error: assoc: expected a pair, got 3
(iota 2 'a)  ; expect error: iota: expected a number, got a
(hash-table-keys 1)  ; expect error: hash-table-keys: expected a hash table, got 1
(map 5 '(1))  ; expect error: map: expected a procedure, got 5
(map 5 '(1) '(2) '(3))  ; expect error: map: expected a procedure, got 5
(stream-map - '(1 2))  ; expect error: stream-map: expected a stream, got (1 2)
(reduce 5 0 '(1 2))  ; expect error: reduce: expected a procedure, got 5
(guard (e (#t (error-object-message e))) (vector-map 5 #(1)))
; expect "vector-map: expected a procedure, got"

;; The procedure has another name too.
(take! '(1) 2)  ; expect error: take!: expected a list of length 2 or more, got (1)
(reverse! 1)  ; expect error: reverse!: expected a list, got 1
(stream-first)  ; expect error: stream-first: expected 1 argument, got 0

;; A procedure that is passed to another answers for itself.
(map cadr '((1)))  ; expect error: cadr: expected a list of length 2 or more, got (1)
(map 1+ '(a))  ; expect error: 1+: expected a number, got a
(any 1+ '(a))  ; expect error: 1+: expected a number, got a
(map + '(a) '(1) '(2))  ; expect error: +: expected a number, got a
(map cons '(1))  ; expect error: cons: expected 2 arguments, got 1
(apply car '(1))  ; expect error: car: expected a pair, got 1
(define (for-each-with f) (for-each (lambda (x) (f car x)) '(2)))
(for-each-with map)  ; expect error: map: expected a list, got 2
(define (either test) ((if test map for-each) 5 '(1)))
(either #t)  ; expect error: map: expected a procedure, got 5

;; Native code leaves the same frames.
(define (next x) (list (1+ x)))
(do ((i 0 (+ i 1))) (#f) (next (if (< i 3000) i 'a)))  ; expect error: 1+: expected a number, got a

(+ 1 (values 1 2))  ; expect error: +: expected a number, got 2 values: 1 2
(+ 1 (values))  ; expect error: +: expected a number, got no values
(let-values (((a b) 1)) a)  ; expect error: expected 2 values, got 1
