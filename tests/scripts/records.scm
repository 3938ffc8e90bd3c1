;; A script may define a record type as either standard does.
(define-record-type node (fields left (mutable right)))
(define-record-type leaf (parent node) (protocol (lambda (new) (lambda () ((new 0 1))))))
(let ((it (make-leaf))) (list (node? it) (fx1+ (node-right it)) (record-type-name (record-rtd it))))
; expect (#t 2 leaf)
(define-record-type row (fields a b) row? (a row-a) (b row-b))
(row-b (fields 1 2))  ; expect 2
(define-record-type bare)  ; expect Error
