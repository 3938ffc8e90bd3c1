(import (scheme base) (scheme eval) (rnrs enums))

(define days (make-enumeration '(mon tue mon wed thu)))
(define days-of (enum-set-constructor days))
(define early (days-of '(tue mon)))
(define (both combine) (enum-set->list (combine early (days-of '(wed tue)))))

(enum-set->list (enum-set-universe early)) ; expect (mon tue wed thu)
(map (enum-set-indexer early) '(mon thu sun 1)) ; expect (0 3 #f #f)
(map (lambda (day) (enum-set-member? day early)) '(tue wed sun)) ; expect (#t #f #f)
(both enum-set-union) ; expect (mon tue wed)
(both enum-set-intersection) ; expect (tue)
(both enum-set-difference) ; expect (mon)
(enum-set->list (enum-set-complement early)) ; expect (wed thu)

;; Sets of different types are compared by their symbols, and so are their universes.
(define backwards (make-enumeration '(thu wed tue mon)))
(define pair (make-enumeration '(tue mon)))
(list (enum-set-subset? early days) (enum-set-subset? days early)) ; expect (#t #f)
(list (enum-set-subset? pair early) (enum-set-subset? early pair)) ; expect (#t #f)
(list (enum-set=? days backwards) (enum-set=? early pair)) ; expect (#t #f)
(enum-set->list (enum-set-projection days pair)) ; expect (tue mon)
(enum-set-union days backwards) ; expect error: enum-set-union: expected…

(let* ((symbols (do ((n 0 (+ n 1)) (made '() (cons (string->symbol (number->string n)) made)))
                    ((= n 100) made)))
       (subset (enum-set-constructor (make-enumeration symbols))))
  (enum-set->list (enum-set-complement (subset (list-tail (reverse symbols) 1))))) ; expect (|0|)

(define-enumeration suit (clubs hearts spades) suits)
(let ((hearts 1)) (suit hearts)) ; expect hearts
(enum-set->list (enum-set-union (suits spades spades) (suits clubs))) ; expect (clubs spades)
(enum-set->list (suits)) ; expect ()

(define (expand-with-enumeration form)
  (eval `(let () (define-enumeration size (big) sizes) (lambda () ,form))
        (environment '(scheme base) '(rnrs enums))))
(expand-with-enumeration '(size small)) ; expect error: size: this is not a symbol of the enumeration…
(expand-with-enumeration '(sizes big 1)) ; expect error: sizes: this is not a symbol of the enumeration…

(make-enumeration '(a 1)) ; expect error: make-enumeration: expected a symbol…
(days-of '(sun)) ; expect error: enum-set-constructor: expected a symbol of the universe…
(enum-set->list '(mon)) ; expect error: enum-set->list: expected an enumeration set…
