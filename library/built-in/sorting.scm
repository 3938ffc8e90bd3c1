;;; The one merge sort, which `sort`, `sort!` and SRFI 132 share.

;; Stores the items of two sorted ranges in `to`, from index `at`. A tie goes to `a`, which is what
;; makes the sort stable.
(define (%merge-ranges! less? to at a a-start a-end b b-start b-end)
  (define (copy-rest at from index end)
    (when (< index end)
      (vector-set! to at (vector-ref from index))
      (copy-rest (+ at 1) from (+ index 1) end)))
  (let loop ((at at) (i a-start) (j b-start))
    (cond ((= i a-end) (copy-rest at b j b-end))
          ((= j b-end) (copy-rest at a i a-end))
          (else
           (let ((x (vector-ref a i)) (y (vector-ref b j)))
             (cond ((less? y x) (vector-set! to at y) (loop (+ at 1) i (+ j 1)))
                   (else (vector-set! to at x) (loop (+ at 1) (+ i 1) j))))))))

;; Returns a new vector of the items in a range, sorted. Each merge also makes a new vector, so that
;; re-entering `less?` through a continuation is safe.
(define (%merge-sort less? items start end)
  (let sorted ((start start) (size (- end start)))
    (case size
      ((0) (vector))
      ((1) (vector (vector-ref items start)))
      ((2) (let ((x (vector-ref items start)) (y (vector-ref items (+ start 1))))
             (if (less? y x) (vector y x) (vector x y))))
      (else
       (let* ((half (quotient size 2))
              (a (sorted start half))
              (b (sorted (+ start half) (- size half)))
              (merged (make-vector size #f)))
         (%merge-ranges! less? merged 0 a 0 half b 0 (- size half))
         merged)))))

;; A new vector of the items of any sequence that can be sorted.
(define (%sequence->vector who items)
  (cond ((vector? items) (vector-copy items))
        ((list? items) (list->vector items))
        ((string? items) (string->vector items))
        ((bytevector? items)
         (list->vector (map (lambda (index) (bytevector-u8-ref items index))
                            (iota (bytevector-length items)))))
        (else (%wrong-type who "a list, vector, string or bytevector" items))))

(define (%sorted-vector who sequence before? key)
  (define (sorted before? items) (%merge-sort before? items 0 (vector-length items)))
  (unless (procedure? before?) (%wrong-type who "a procedure" before?))
  (let ((items (%sequence->vector who sequence)))
    (cond ((not key) (sorted before? items))
          ((procedure? key)
           (vector-map cdr (sorted (lambda (a b) (before? (car a) (car b)))
                                   (vector-map (lambda (item) (cons (key item) item)) items))))
          (else (%wrong-type who "a procedure" key)))))

;; (sort sequence before? [key]): A sorted copy of a list, vector, string or bytevector, ordered by
;; a comparison such as `<` of the items, or of `key` of each. Items that tie keep their order.
;; As in Chez Scheme, `(sort before? sequence)` works too.
(define sort
  (case-lambda
    ((a b) (if (procedure? a) (sort b a #f) (sort a b #f)))
    ((items before? key)
     (let ((sorted (%sorted-vector 'sort items before? key)))
       (cond ((vector? items) (vector-copy sorted))
             ((string? items) (vector->string sorted))
             ((bytevector? items) (apply bytevector (vector->list sorted)))
             (else (vector->list sorted)))))))

;; (sort! sequence before? [key]): Like `sort`, but reorders the items of `sequence` and returns it.
(define sort!
  (case-lambda
    ((a b) (if (procedure? a) (sort! b a #f) (sort! a b #f)))
    ((items before? key)
     (let ((sorted (%sorted-vector 'sort! items before? key)))
       (cond ((vector? items) (vector-copy! items 0 sorted))
             ((string? items) (string-copy! items 0 (vector->string sorted)))
             ((bytevector? items)
              (bytevector-copy! items 0 (apply bytevector (vector->list sorted))))
             (else (do ((rest items (cdr rest)) (index 0 (+ index 1))) ((null? rest))
                     (set-car! rest (vector-ref sorted index)))))
       items))))
