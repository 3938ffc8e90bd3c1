;;; The interpreter and the JIT inline these operations, and must keep their checks when they do.
(import (except (scheme base) make-bytevector bytevector-copy! utf8->string) (srfi 4)
        (rnrs arithmetic fixnums) (rnrs arithmetic flonums) (rnrs arithmetic bitwise)
        (rnrs bytevectors))

(define (outcome thunk) (guard (e ((error-object? e) (error-object-message e))) (thunk)))

;; The operands on which a call that is written out differs from one through `apply`. The first
;; sample is a usual one, and warms the code up.
(define (differences samples inlined applied)
  (do ((turn 0 (+ turn 1))) ((= turn 4)) (outcome (lambda () (inlined (car samples) (car samples)))))
  (let ((found '()))
    (for-each (lambda (x)
                (for-each (lambda (y)
                            (unless (equal? (outcome (lambda () (inlined x y)))
                                            (outcome (lambda () (applied x y))))
                              (set! found (cons (list x y) found))))
                          samples))
              samples)
    found))

(define (call procedure . operands) (apply procedure operands))

(define-syntax compare
  (syntax-rules ()
    ((_ samples (x y) (operator operand ...) ...)
     (append (map (lambda (operands) (cons '(operator operand ...) operands))
                  (differences samples
                               (lambda (x y) (operator operand ...))
                               (lambda (x y) (call operator operand ...))))
             ...))))

(define integers (list 3 0 -1 -7 60 (greatest-fixnum) (least-fixnum) (expt 2 63) 2.0))
(compare integers (x y)
         (fx+ x y) (fx+ x 1) (fx- x y) (fx- x 1) (fx- y) (fx* x y) (fx<? x y) (fx>=? x y) (fx=? x 0)
         (fx>? x 2) (fxnegative? x) (fxodd? x) (fxmin x y) (fxxor x y) (fxdiv x y) (fxmod x y)
         (fxdiv x 4) (fxdiv x -3) (fxmod x 10) (fxarithmetic-shift x y) (fxarithmetic-shift-left x y)
         (fxarithmetic-shift-right x y) (fixnum->flonum x) (bitwise-arithmetic-shift-right x y)
         (bitwise-arithmetic-shift-left x 3) (bitwise-arithmetic-shift-left 0 y)) ; expect ()

(compare '(1.5 -0.0 -4.0 +nan.0 1e300 2) (x y)
         (fl+ x y) (fl+ x 1) (fl- x y) (fl- x) (fl* x y x) (fl/ x y) (fl<? x y) (fl>=? x y)
         (fl=? x 0) (flzero? x) (flpositive? x) (flsqrt x) (flround x) (flabs x)) ; expect ()

(define bytes (u8-list->bytevector '(1 130 3 4 255 6 7 248 9 10 11)))
(define scratch (make-bytevector 11))
(define (leading count) (bytevector-copy bytes 0 count))
(compare '(8 0 1 3 4 5 11) (x y)
         (bytevector-u32-ref (leading x) y 'big)
         (bytevector-s32-native-ref (leading x) y)) ; expect ()
(compare '(0 1 3 4 7 8 10 -4 -1 70000 1/2 big) (x y)
         (bytevector-s8-ref bytes x) (bytevector-s16-ref bytes x 'big) (bytevector-u16-ref bytes x y)
         (bytevector-u32-native-ref bytes x) (bytevector-s64-ref bytes x 'little)
         (bytevector-ieee-single-ref bytes x 'big) (bytevector-u16-native-set! scratch x y)
         (bytevector-ieee-double-set! scratch x y 'big)) ; expect ()

;; Native code leaves out the test of an index that it knows to be aligned.
(define (pick-words i) (list (bytevector-u16-native-ref bytes (* i 2))
                             (bytevector-u32-native-ref bytes (* i 2))))
(define (pick-word i j) (bytevector-u32-native-ref bytes (+ (* i 4) (if (> j 1) 2 (* j 4)))))
(do ((turn 0 (+ turn 1))) ((= turn 4)) (pick-words 2) (pick-word 0 1))
(pick-words 1) ; expect error: bytevector-u32-native-ref: expected an index that is a multiple of 4…
(pick-word 1 2) ; expect error: bytevector-u32-native-ref: expected an index that is a multiple of 4…

;; Loops over elements, which use vector instructions.
(define (combine! target source count)
  (do ((i 0 (fx+ i 1))) ((fx=? i count) (u32vector-ref target 39))
    (u32vector-set! target i (fxand (fx* (u32vector-ref source i) (u32vector-ref source i))
                                    #xFFFFFFFF))))
(define (halve! items count)
  (do ((i 0 (fx+ i 1))) ((fx=? i count) (vector-ref items 39))
    (vector-set! items i (fl* (vector-ref items i) 0.5))))
(define (look-ahead! items offset)
  (do ((i 0 (fx+ i 1))) ((fx=? i 40) (u8vector-ref items 39))
    (u8vector-set! items (fx- (fx+ i offset) offset) 7)))
(define source (make-u32vector 40 5))
(define halves (make-vector 40 16.0))
(do ((turn 0 (+ turn 1))) ((= turn 3))
  (combine! (make-u32vector 40) source 40)
  (halve! halves 40)
  (look-ahead! (make-u8vector 40) 0))
(list (combine! (make-u32vector 40) source 40) (halve! halves 40)) ; expect (25 1.0)
(u32vector-set! source 20 #xFFFFFFFF)
(combine! (make-u32vector 40) source 40) ; expect error: fx*: the result is not a fixnum
(vector-set! halves 20 2)
(halve! halves 40) ; expect error: fl*: expected a flonum, got 2
(define marks (make-u8vector 40 0))
(look-ahead! marks (- (greatest-fixnum) 19)) ; expect error: fx+: the result is not a fixnum
(list (u8vector-ref marks 19) (u8vector-ref marks 20)) ; expect (7 0)
