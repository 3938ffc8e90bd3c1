;;; Procedures that call a procedure on the items of a sequence.
;;;
;;; Each goes from left to right, and never changes a result that it may already have returned,
;;; because a continuation can re-enter it.

(define-syntax %end-of-list
  (syntax-rules ()
    ((_ who rest whole) (unless (null? rest) (%wrong-type who "a list" whole)))))

;; The cars of the lists, or #f if one of them has ended.
(define (%cars who lists)
  (let loop ((lists lists) (cars '()))
    (cond ((null? lists) (reverse cars))
          ((pair? (car lists)) (loop (cdr lists) (cons (caar lists) cars)))
          (else (%end-of-list who (car lists) (car lists)) #f))))

;; (map procedure list more ...): A list of the results of calling the procedure on each item. With
;; several lists, it takes one item from each until the shortest ends.
(define map
  (case-lambda
    ((procedure items)
     (let loop ((rest items) (results '()))
       (if (pair? rest)
           (loop (cdr rest) (cons (procedure (car rest)) results))
           (begin (%end-of-list 'map rest items) (reverse results)))))
    ((procedure first second)
     (let loop ((a first) (b second) (results '()))
       (cond ((not (pair? a)) (%end-of-list 'map a first) (reverse results))
             ((not (pair? b)) (%end-of-list 'map b second) (reverse results))
             (else (loop (cdr a) (cdr b) (cons (procedure (car a) (car b)) results))))))
    ((procedure first . more)
     (let loop ((lists (cons first more)) (results '()))
       (let ((cars (%cars 'map lists)))
         (if cars
             (loop (map cdr lists) (cons (apply procedure cars) results))
             (reverse results)))))))

;; (for-each procedure list more ...): Calls the procedure on each item in order, for its effects.
;; With several lists, it takes one item from each until the shortest ends.
(define for-each
  (case-lambda
    ((procedure items)
     (let loop ((rest items))
       (if (pair? rest)
           (begin (procedure (car rest)) (loop (cdr rest)))
           (%end-of-list 'for-each rest items))))
    ((procedure first second)
     (let loop ((a first) (b second))
       (cond ((not (pair? a)) (%end-of-list 'for-each a first))
             ((not (pair? b)) (%end-of-list 'for-each b second))
             (else (procedure (car a) (car b)) (loop (cdr a) (cdr b))))))
    ((procedure first . more)
     (let loop ((lists (cons first more)))
       (let ((cars (%cars 'for-each lists)))
         (when cars
           (apply procedure cars)
           (loop (map cdr lists))))))))

(define (%vector-lists who vectors)
  (map (lambda (items)
         (if (vector? items) (vector->list items) (%wrong-type who "a vector" items)))
       vectors))

(define (%string-lists who strings)
  (map (lambda (text)
         (if (string? text) (string->list text) (%wrong-type who "a string" text)))
       strings))

;; (vector-map procedure vector more ...): A new vector of the results of calling the procedure on
;; each item, as `map` does for lists.
(define vector-map
  (case-lambda
    ((procedure items)
     (%require vector-map vector? "a vector" items)
     ;; `filled` counts the results stored so far. If a continuation re-enters at an earlier index,
     ;; the vector may already have been returned, so it is copied.
     (let loop ((index 0) (results (make-vector (vector-length items))) (filled (list 0)))
       (if (< index (vector-length items))
           (let* ((result (procedure (vector-ref items index)))
                  (again? (> (car filled) index))
                  (results (if again? (vector-copy results) results))
                  (filled (if again? (list 0) filled)))
             (vector-set! results index result)
             (set-car! filled (+ index 1))
             (loop (+ index 1) results filled))
           results)))
    ((procedure first . more)
     (list->vector (apply map procedure (%vector-lists 'vector-map (cons first more)))))))

;; (vector-for-each procedure vector more ...): Calls the procedure on each item in order, as
;; `for-each` does for lists.
(define vector-for-each
  (case-lambda
    ((procedure items)
     (%require vector-for-each vector? "a vector" items)
     (do ((index 0 (+ index 1)))
         ((>= index (vector-length items)))
       (procedure (vector-ref items index))))
    ((procedure first . more)
     (apply for-each procedure (%vector-lists 'vector-for-each (cons first more))))))

;; (string-map procedure string more ...): A new string of the characters that the procedure gives
;; for each character, as `map` does for lists.
(define (string-map procedure first . more)
  (list->string (apply map procedure (%string-lists 'string-map (cons first more)))))

;; (string-for-each procedure string more ...): Calls the procedure on each character in order, as
;; `for-each` does for lists.
(define string-for-each
  (case-lambda
    ((procedure text)
     (%require string-for-each string? "a string" text)
     (do ((index 0 (+ index 1)))
         ((>= index (string-length text)))
       (procedure (string-ref text index))))
    ((procedure first . more)
     (apply for-each procedure (%string-lists 'string-for-each (cons first more))))))

;; (member object list [same?]): The rest of the list from the first item that matches the object,
;; or `#f` if there is none. Compares with `same?`, or `equal?` by default.
(define member
  (case-lambda
    ((item items) (%member item items))
    ((item items same?)
     (let loop ((rest items))
       (cond ((not (pair? rest)) (%end-of-list 'member rest items) #f)
             ((same? item (car rest)) rest)
             (else (loop (cdr rest))))))))

;; (assoc key pairs [same?]): The first pair in the list `pairs` whose car matches `key`, or `#f` if
;; there is none. Compares with `same?`, or `equal?` by default.
(define assoc
  (case-lambda
    ((key entries) (%assoc key entries))
    ((key entries same?)
     (let loop ((rest entries))
       (cond ((not (pair? rest)) (%end-of-list 'assoc rest entries) #f)
             (else (let ((entry (car rest)))
                     (if (same? key (car entry)) entry (loop (cdr rest))))))))))
