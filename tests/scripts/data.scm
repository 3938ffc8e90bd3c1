;;; Lists
(list (atom? 1) (atom? '(1)) (list* 1 '(2)) (enumerate '(a b))) ; expect (#t #f (1 2) (0 1))
(list (remove odd? '(1 2)) (remove "a" '("a" b))) ; expect ((2) (b))
(list (delq 'a '(a b)) (delq! 'b (list 'a 'b)) (delv 1.5 '(1.5))) ; expect ((b) (a) ())
(let ((items (list 1 2 3)))
  (list (except-last-pair '(1 2)) (except-last-pair! (list 1)) (begin (except-last-pair! items) items)))
; expect ((1) () (1 2))
(list (sublist '(a b c) 1 2) (make-initialized-list 2 -) (reduce-left - 0 '(1 2 3))) ; expect ((b) (0 -1) -4)
(list (list-search-positive '(1 2) even?) (andmap < '(1) '(2)) (ormap odd? '(2)) (and-map odd? '())
      (or-map odd? '(1))) ; expect (2 #t #f #t #t)

;;; Sorting takes its arguments in MIT Scheme's order or in Chez Scheme's.
(list (sort '(2 1) <) (sort < '(2 1)) (merge-sort #(2 1) <) (stable-sort '(2 1) <))
; expect ((1 2) (1 2) #(1 2) (1 2))
(let ((items (list 2 1)) (row (vector 2 1))) (sort! < items) (sort! row <) (list items row))
; expect ((1 2) #(1 2))

;;; Streams, vectors and cells
(let ((s (stream 1 2 3)))
  (list (stream-length s) (stream->list (stream-last-pair s)) (stream-accumulate - 0 s))) ; expect (3 (3) -4)
(let ((v (make-initialized-vector 3 square)))
  (list (subvector v 1 2) (subvector->list v 0 1) (vector-head v 1) (vector-tail v 1) (vector-first v)
        (vector-last v) (vector-grow v 4)))
; expect (#(1) (0) #(0) #(1 4) 0 4 #(0 1 4 #f))
(let ((cell (make-cell 1))) (set-cell-contents! cell 2) (list (cell? cell) (cell-contents cell))) ; expect (#t 2)

;;; Numbers and booleans
(list (1- 1) (cube 2) (exact-nonnegative-integer? -1) (exact-rational? 1/2) (integer-floor -1 2))
; expect (0 8 #f #t -1)
(map (lambda (f) (f -1.5))
     (list floor->exact ceiling->exact round->exact truncate->exact exact-floor exact-ceiling exact-round))
; expect (-2 -1 -2 -1 -2 -1 -2)
(list (log10 1000) (log10 1) (< 0.3 (log10 2) 0.31)) ; expect (3.0 0.0 #t)
(map (lambda (f) (f 6 3)) (list logand logior logxor ash bit-and bit-or bit-xor shift-left shift-right))
; expect (2 7 5 48 2 7 5 48 0)
(list (lognot 0) (logcount 7) (boolean/and 1 #f) (boolean/or #f 1) (false? #f)) ; expect (-1 3 #f #t #t)
