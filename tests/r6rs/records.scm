(import (rnrs base) (rnrs control) (rnrs records syntactic) (rnrs records procedural)
        (rnrs records inspection) (rename (only (scheme base) define-record-type)
                                          (define-record-type define-r7rs-record)))

(define-record-type shape (fields name (mutable colour)))
(define-record-type (circle new-circle round?) (parent shape) (fields (immutable radius radius)))
(define-record-type ring (parent circle) (sealed #t) (fields (mutable hole hole hole!)))
(define c (new-circle 'c 'red 2))
(define r (make-ring 'r 'blue 3 1))
(list (shape? c) (round? c) (ring? c) (shape? r) (round? (make-shape 1 2)) (shape? 5))
; expect (#t #t #f #t #f #f)
(shape-colour-set! r 'green) (hole! r 2)
(list (shape-name r) (shape-colour r) (radius r) (hole r))  ; expect (r green 3 2)
(define (too-wide) (+ 1
                      (hole c)))
(too-wide)  ; expect error at -1:23: hole: expected a record of type ring, got #<circle c red 2>
(make-ring 1)  ; expect error: make-ring: expected 4 arguments, got 1
(define-record-type band (parent ring))  ; expect error: band: the parent record type is sealed: …

;; Native code must tell exact types, subtypes and strangers apart at one site.
(define (sum-radii items)
  (do ((rest items (cdr rest)) (sum 0 (if (round? (car rest)) (+ sum (radius (car rest))) sum)))
      ((null? rest) sum)))
(define (repeat count items) (if (= count 1) (sum-radii items) (begin (sum-radii items) (repeat (- count 1) items))))
(list (repeat 300 (list c c)) (repeat 300 (list c r 5 (make-shape 1 2) '(a) "s" 1.5)))  ; expect (4 5)

;; Protocols run from the subtype up, each given its parent's constructor.
(define-record-type account (fields owner balance) (protocol (lambda (new) (lambda (owner) (new owner 0)))))
(define-record-type savings (parent account) (fields rate)
  (protocol (lambda (as-account) (lambda (owner percent) ((as-account owner) (/ percent 100))))))
(define-record-type bond (parent savings) (fields years)
  (protocol (lambda (as-savings) (lambda (owner) ((as-savings owner 5) 10)))))
(make-bond 'ann)  ; expect #<bond ann 0 1/20 10>
(define-record-type disc (parent shape) (fields size)
  (protocol (lambda (as-shape) (lambda (size) ((as-shape 'disc 'black) size)))))
(make-disc 7)  ; expect #<disc disc black 7>
(define-record-type loan (parent account))
; expect error: define-record-type: a record type needs a protocol if its parent has one in loan

;; A parent may be a value, and the procedural layer may extend the syntactic one.
(define-record-type joint
  (parent-rtd (record-type-descriptor account) (record-constructor-descriptor account))
  (fields (mutable partner))
  (protocol (lambda (as-account) (lambda (a b) ((as-account a) b)))))
(define-record-type trust (parent joint) (fields terms)
  (protocol (lambda (as-joint) (lambda () ((as-joint 'a 'b) '())))))
(let ((it (make-trust))) (joint-partner-set! it 'c) (list (account-owner it) (joint-partner it) (trust-terms it)))
; expect (a c ())
(define wide (make-record-type-descriptor 'wide (record-type-descriptor ring) #f #f #f '#()))  ; expect Error
(define wide
  (make-record-type-descriptor 'wide (record-type-descriptor circle) #f #f #f '#((mutable a) (immutable a))))
(define make-wide (record-constructor (make-record-constructor-descriptor wide #f #f)))
(define w (make-wide 1 2 3 4 5))
((record-mutator wide 0) w 40)
(list ((record-predicate wide) w) (radius w) ((record-accessor wide 0) w) ((record-accessor wide 1) w))
; expect (#t 3 40 5)
(make-wide 1)  ; expect error: wide: expected the values of 5 fields, got (1)
(record-mutator wide 1)  ; expect error: record-mutator: this field is immutable: a
(record-accessor wide 2)  ; expect Error
(make-record-constructor-descriptor wide (record-constructor-descriptor shape) #f)  ; expect Error
(make-record-type-descriptor 'bad #f #f #f #f '#(x))  ; expect Error

;; Only a nongenerative type is the same each time that its definition runs.
(define (fresh) (define-record-type t) (record-type-descriptor t))
(define (same) (define-record-type t (nongenerative)) (record-type-descriptor t))
(list (eqv? (fresh) (fresh)) (eqv? (same) (same)))  ; expect (#f #t)
(define-record-type stamp (nongenerative stamp-1) (fields day))
(eqv? (record-type-descriptor stamp) (make-record-type-descriptor 'stamp #f 'stamp-1 #f #f '#((immutable day))))
; expect #t
(make-record-type-descriptor 'stamp #f 'stamp-1 #f #f '#((mutable day)))
; expect error: stamp: a different record type has the uid stamp-1

(define (inspect type)
  (map (lambda (ask) (ask type))
       (list record-type-name record-type-field-names record-type-uid record-type-generative?
             record-type-sealed? record-type-opaque? record-type-descriptor?)))
(inspect (record-rtd r))  ; expect (ring #(hole) #f #t #t #f #t)
(inspect (record-type-descriptor stamp))  ; expect (stamp #(day) stamp-1 #f #f #f #t)
(list (record-type-name (record-type-parent (record-rtd r))) (record-field-mutable? (record-rtd r) 0))
; expect (circle #t)
(define-record-type secret (opaque #t))
(define-record-type deeper (parent secret))
(list (record? c) (record? (make-deeper)) (record? 5))  ; expect (#t #f #f)
(record-rtd (make-secret))  ; expect Error

;; An R7RS record is an R6RS record of a sealed type.
(define-r7rs-record old (make-old x) old? (x old-x))
(inspect (record-type-descriptor old))  ; expect (old #(x) #f #t #t #f #t)
(old-x ((record-constructor (record-constructor-descriptor old)) 9))  ; expect 9

;; The depth in a record's header saturates, and types below that are still told apart.
(define chain
  (do ((n 0 (+ n 1))
       (types '() (cons (make-record-type-descriptor 't (and (pair? types) (car types)) #f #f #f '#()) types)))
      ((= n 40) types)))
(define (instance type) ((record-constructor (make-record-constructor-descriptor type #f #f))))
(map (lambda (index) ((record-predicate (list-ref chain index)) (instance (list-ref chain 3)))) '(0 2 3 4 39))
; expect (#f #f #t #t #t)

(define-record-type a (fields x) (fields y))  ; expect Error
(define-record-type a (fields (mutable x get)))  ; expect Error
(define-record-type a (fields (immutable x a?)))  ; expect error: define-record-type: this name is defined twice in a?
(define-record-type a (parent car))  ; expect Error
