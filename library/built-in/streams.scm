;;; SICP's streams: a pair whose cdr is a promise.

;; (cons-stream first rest): A stream that begins with `first`. The expression `rest` is not
;; evaluated until `stream-cdr` asks for it.
(define-syntax cons-stream
  (syntax-rules () ((_ head tail) (cons head (delay tail)))))

;; the-empty-stream: The stream with no items, which is the empty list.
(define the-empty-stream '())

;; stream-nil: The stream with no items, the same as `the-empty-stream`.
(define stream-nil '())

;; (stream-pair? object): Whether the object is a stream with at least one item.
(define (stream-pair? object) (and (pair? object) (promise? (cdr object))))

;; (stream-null? object): Whether the object is the empty stream.
(define (stream-null? object) (null? object))

;; (empty-stream? object): Whether the object is the empty stream. The same as `stream-null?`.
(define (empty-stream? object) (null? object))

;; (stream-car stream): The first item of the stream.
(define (stream-car stream)
  (%require stream-car stream-pair? "a stream that is not empty" stream)
  (car stream))

;; (stream-cdr stream): The stream after its first item, which is computed once and then remembered.
(define (stream-cdr stream)
  (%require stream-cdr stream-pair? "a stream that is not empty" stream)
  (force (cdr stream)))

;; (stream-first stream): The first item of the stream. The same as `stream-car`.
(define stream-first stream-car)

;; (stream-rest stream): The stream after its first item. The same as `stream-cdr`.
(define stream-rest stream-cdr)

;; (list->stream list): A stream of the items in the list.
(define (list->stream items)
  (if (null? items) items (cons-stream (car items) (list->stream (cdr items)))))

;; (stream object ...): A stream of the objects.
(define (stream . items) (list->stream items))

;; (stream-tail stream count): What is left of the stream after its first `count` items.
(define (stream-tail stream count)
  (%require stream-tail %count? "a count" count)
  (if (= count 0) stream (stream-tail (stream-cdr stream) (- count 1))))

;; (stream-ref stream index): The item at `index`, counting from 0.
(define (stream-ref stream index) (stream-car (stream-tail stream index)))

;; (stream->list stream [count]): A list of the stream's items, or of at most `count` of them. An
;; endless stream needs a `count`.
;;
;; Nothing is forced beyond the last item that is wanted.
(define stream->list
  (case-lambda
    ((stream) (stream->list stream +inf.0))
    ((stream count)
     (let loop ((stream stream) (left count) (items '()))
       (cond ((or (null? stream) (<= left 0)) (reverse items))
             ((= left 1) (reverse (cons (stream-car stream) items)))
             (else (loop (stream-cdr stream) (- left 1) (cons (car stream) items))))))))

;; (stream-head stream count): A new stream of the first `count` items, which are computed at once.
(define (stream-head stream count)
  (%require stream-head %count? "a count" count)
  (let ((items (stream->list stream count)))
    (unless (= (length items) count) (%wrong-type 'stream-head "a longer stream" stream))
    (fold-right (lambda (item rest) (cons item (make-promise rest))) '() items)))

;; (stream-map procedure stream more ...): A stream of the results of calling the procedure on each
;; item. With several streams, it takes one item from each until the shortest ends.
(define (stream-map procedure first . more)
  (define (next-item stream)
    (%require stream-map stream-pair? "a stream" stream)
    (car stream))
  (let loop ((streams (cons first more)))
    (if (memq '() streams)
        '()
        (cons-stream (apply procedure (map next-item streams)) (loop (map stream-cdr streams))))))

;; (stream-filter keep? stream): A stream of the items for which `keep?` is true.
(define (stream-filter keep? stream)
  (cond ((null? stream) stream)
        ((keep? (stream-car stream))
         (cons-stream (car stream) (stream-filter keep? (stream-cdr stream))))
        (else (stream-filter keep? (stream-cdr stream)))))

;; (stream-for-each procedure stream): Calls the procedure on each item in order, until the stream
;; ends.
(define (stream-for-each procedure stream)
  (unless (null? stream)
    (procedure (stream-car stream))
    (stream-for-each procedure (stream-cdr stream))))

;; (stream-append stream ...): A stream of the items of each stream in turn.
(define (stream-append . streams)
  (cond ((null? streams) '())
        ((null? (cdr streams)) (car streams))
        ((null? (car streams)) (apply stream-append (cdr streams)))
        (else (cons-stream (stream-car (car streams))
                           (apply stream-append (stream-cdr (car streams)) (cdr streams))))))
