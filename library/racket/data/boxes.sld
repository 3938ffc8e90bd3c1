;;; Racket's boxes and mutable pairs.
(define-library (racket data boxes)
  (export box box-immutable box? immutable? make-weak-box mcar mcdr mcons mpair? set-box!
          set-mcar! set-mcdr! unbox weak-box-value weak-box?)
  (import (%system) (only (racket data tables) frozen-table?))
  (begin
    ;; (box? object): Whether the object is a box.
    (define-record-type <box>
      (make-box value mutable?)
      box?
      (value box-value set-box-value!)
      (mutable? box-mutable?))

    ;; (box value): A new box that holds the value.
    (define (box value) (make-box value #t))

    ;; (box-immutable value): A new box whose value cannot be changed.
    (define (box-immutable value) (make-box value #f))

    ;; (unbox box): The value in the box.
    (define (unbox box)
      (%require unbox box? "a box" box)
      (box-value box))

    ;; (set-box! box value): Puts the value in the box.
    (define (set-box! box value)
      (unless (and (box? box) (box-mutable? box)) (%wrong-type 'set-box! "a mutable box" box))
      (set-box-value! box value))

    ;; (immutable? object): Whether the object is an immutable hash or box. A string, vector or byte
    ;; string is an error, because Evlis does not record which of them are immutable.
    (define (immutable? object)
      (cond ((box? object) (not (box-mutable? object)))
            ((or (string? object) (vector? object) (bytevector? object))
             (error "immutable?: outside Evlis's subset of Racket for" object))
            (else (frozen-table? object))))

    ;; (mcons first second): A new mutable pair.
    ;; (mpair? object): Whether the object is a mutable pair.
    ;; (mcar pair): The first part of a mutable pair.
    ;; (mcdr pair): The second part of a mutable pair.
    ;; (set-mcar! pair value): Replaces the first part of a mutable pair.
    ;; (set-mcdr! pair value): Replaces the second part of a mutable pair.
    (define-record-type mpair
      (mcons first second)
      mpair?
      (first mcar set-mcar!)
      (second mcdr set-mcdr!))))
