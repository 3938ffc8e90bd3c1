;;; Racket's `equal?`, which looks into boxes, mutable pairs, hashes, sets, regexps and transparent
;;; structs, and the hash codes that agree with it.
(define-library (racket data equality)
  (export eq-hash-code eq? equal-hash-code equal-secondary-hash-code equal? eqv-hash-code eqv?)
  (import (rename (%system) (equal? equal-leaves?))
          (only (racket data boxes) box? mcar mcdr mpair? unbox)
          (racket data tables)
          (only (racket structs) structure-property transparent-struct?))
  (begin
    (define (immediate? object)
      (or (%fixnum? object) (symbol? object) (null? object) (char? object) (boolean? object)))

    ;; (equal? first second): Whether the two have the same contents. It ends on cyclic data.
    (define (equal? a b)
      (cond ((eq? a b) #t)
            ((or (immediate? a) (immediate? b)) #f)
            ((string? a) (equal-leaves? a b))
            (else (and (compare a b unchecked-steps (list #f)) #t))))

    ;; The methods of `gen:equal+hash`, if the object's type has them.
    (define (own-equality object) (structure-property object 'equal+hash))

    ;; Asking about a struct's type is slow, and the next struct is usually of the same type.
    (define last-layout (cons #f #f))

    ;; The fields of a transparent struct as a list, or #f for any other object.
    (define (visible-fields object)
      (let* ((type (%record-type-of object))
             (known last-layout)
             (layout (if (eq? type (car known))
                         known
                         (cons type (and (transparent-struct? object)
                                         (length (%record-type-fields type)))))))
        (unless (eq? layout known) (set! last-layout layout))
        (and (cdr layout)
             (do ((index (- (cdr layout) 1) (- index 1))
                  (fields '() (cons (%record-ref type object index 'equal?) fields)))
                 ((< index 0) fields)))))

    ;;; Comparing. As in the runtime's `equal?`, long runs of unchecked steps alternate with short
    ;;; bursts that record the nodes compared, and a burst lasts as long as it finds repeats.
    ;;; `steps` counts down through both. Each procedure gives the steps left, or #f for a
    ;;; difference.

    (define unchecked-steps 2000)

    (define checked-steps 20)

    ;; Records that the two are being compared, and says whether they already were.
    (define (repeat? a b memory)
      (unless (car memory) (set-car! memory (make-strong-eqv-hash-table)))
      (let ((partners (hash-table-ref/default (car memory) a '())))
        (or (memq b partners)
            (begin (hash-table-set! (car memory) a (cons b partners)) #f))))

    (define (compare a b steps memory)
      (cond ((eq? a b) steps)
            ((immediate? a) #f)
            ((> steps 0) (compare-parts a b (- steps 1) memory))
            ((or (string? a) (number? a)) (and (equal-leaves? a b) steps))
            ((repeat? a b memory) 0)
            ((= steps (- checked-steps)) (compare-parts a b unchecked-steps memory))
            (else (compare-parts a b (- steps 1) memory))))

    (define (compare-parts a b steps memory)
      (define-syntax both
        (syntax-rules ()
          ((_ first second)
           (let ((steps (compare (first a) (first b) steps memory)))
             (and steps (compare (second a) (second b) steps memory))))))
      (cond ((pair? a) (and (pair? b) (both car cdr)))
            ((vector? a) (and (vector? b) (compare-vectors a b steps memory)))
            ((or (string? a) (number? a)) (and (equal-leaves? a b) steps))
            ((mpair? a) (and (mpair? b) (both mcar mcdr)))
            ((box? a) (and (box? b) (compare (unbox a) (unbox b) steps memory)))
            ((table? a) (and (table? b) (compare-tables a b steps memory)))
            ((hash-set? a)
             (and (hash-set? b) (compare-tables (set-table a) (set-table b) steps memory)))
            ((own-equality a)
             => (lambda (methods)
                  (and (eq? methods (own-equality b)) ((car methods) a b equal?) steps)))
            ((visible-fields a)
             => (lambda (fields)
                  (and (eq? (%record-type-of a) (%record-type-of b))
                       (compare fields (visible-fields b) steps memory))))
            (else (and (equal-leaves? a b) steps))))

    (define (compare-vectors a b steps memory)
      (and (= (vector-length a) (vector-length b))
           (do ((index 0 (+ index 1))
                (steps steps (compare (vector-ref a index) (vector-ref b index) steps memory)))
               ((or (not steps) (= index (vector-length a))) steps))))

    (define (compare-tables a b steps memory)
      (and (table-same-kind? a b)
           (= (table-count a) (table-count b))
           (table-fold a
                       (lambda (key value steps)
                         (and steps
                              (let ((other (table-ref b key memory)))
                                (and (not (eq? other memory)) (compare value other steps memory)))))
                       steps)))

    ;;; Hashing. One integer carries the code so far, above the number of parts that may still be
    ;;; looked at. That bound ends the walk of a cycle.

    (define most-parts 511)

    (define (parts-left state) (bitwise-and state 511))

    (define (mix state code)
      (let* ((sum (bitwise-and (+ (arithmetic-shift state -9) code) #xFFFFFFFF))
             (product (bitwise-and (* sum 73244475) #xFFFFFFFF)))
        (+ (* (bitwise-xor product (arithmetic-shift product -16)) 512) (- (parts-left state) 1))))

    (define (add object state)
      (cond ((= (parts-left state) 0) state)
            ((%fixnum? object) (mix state object))
            ((pair? object) (add (cdr object) (add (car object) (mix state 1))))
            ((null? object) (mix state 2))
            ((char? object) (mix state (char->integer object)))
            ((or (symbol? object) (string? object) (number? object) (boolean? object))
             (mix state (equal-hash object)))
            ((vector? object)
             (do ((index 0 (+ index 1))
                  (state (mix state 3) (add (vector-ref object index) state)))
                 ((or (= index (vector-length object)) (= (parts-left state) 0)) state)))
            ((mpair? object) (add (mcdr object) (add (mcar object) (mix state 4))))
            ((box? object) (add (unbox object) (mix state 5)))
            ((table? object) (add-table object state))
            ((hash-set? object) (add-table (set-table object) state))
            ((own-equality object)
             => (lambda (methods) (mix state ((cadr methods) object equal-hash-code))))
            ((visible-fields object) => (lambda (fields) (add fields (mix state 6))))
            (else (mix state (equal-hash object)))))

    ;; Equal tables may list their entries in different orders, so each entry is hashed by itself.
    (define (add-table table state)
      (let ((share (quotient (parts-left state) 16)))
        (mix state
             (if (= share 0)
                 (table-count table)
                 (table-fold table
                             (lambda (key value sum)
                               (+ sum (arithmetic-shift (add value (add key share)) -9)))
                             0)))))

    ;; (equal-hash-code object): An integer that is the same for objects that are `equal?`.
    (define (equal-hash-code object)
      (cond ((%fixnum? object) object)
            ((char? object) (char->integer object))
            ((or (symbol? object) (string? object)) (equal-hash object))
            (else (arithmetic-shift (add object most-parts) -9))))

    ;; (equal-secondary-hash-code object): Another integer that is the same for `equal?` objects.
    (define (equal-secondary-hash-code object) (equal-hash-code (list object)))

    ;; (eqv-hash-code object): An integer that is the same for objects that are `eqv?`.
    (define (eqv-hash-code object)
      (cond ((%fixnum? object) object)
            ((char? object) (char->integer object))
            (else (eqv-hash object))))

    ;; (eq-hash-code object): An integer that is always the same for the object.
    (define (eq-hash-code object) (eqv-hash-code object))))
