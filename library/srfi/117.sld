;;; SRFI 117: mutable queues, each of which points to the first and last pairs of a list.
(define-library (srfi 117)
  (export make-list-queue list-queue list-queue-copy list-queue-unfold list-queue-unfold-right
          list-queue? list-queue-empty? list-queue-front list-queue-back list-queue-list
          list-queue-first-last list-queue-add-front! list-queue-add-back! list-queue-remove-front!
          list-queue-remove-back! list-queue-remove-all! list-queue-set-list!
          list-queue-append list-queue-append! list-queue-concatenate
          list-queue-map list-queue-map! list-queue-for-each)
  (import (scheme base) (only (srfi 1) append-map last-pair unfold-right)
          (private argument-checks))
  (begin
    ;; (list-queue? object): Whether `object` is a list queue.
    ;; (list-queue-list queue): The list that holds the items of `queue`, and not a copy.
    (define-record-type <list-queue>
      (new-queue first last)
      list-queue?
      (first list-queue-list set-first!)
      (last last-of set-last!))

    (define (check-queue who value) (check-type who list-queue? "a list queue" value))
    (define (items-of who queue) (list-queue-list (check-queue who queue)))

    (define (first-pair who queue)
      (let ((items (items-of who queue)))
        (if (null? items) (fail who "the queue is empty") items)))

    (define (set-ends! queue first last)
      (set-first! queue first)
      (set-last! queue last))

    (define (queue-of items) (new-queue items (if (null? items) '() (last-pair items))))

    ;; A last pair that is given is trusted to belong to `items`, so that no walk is needed. The
    ;; list may have grown since, if another queue shares it.
    (define (checked-last who items rest)
      (cond ((null? rest) (last-of (queue-of (check-list who items))))
            ((null? items) (check-type who null? "()" (optional-argument who rest #f)))
            (else (check-type who pair? "a list" items)
                  (last-pair (check-type who pair? "a pair" (optional-argument who rest #f))))))

    ;;; Constructors

    ;; (make-list-queue list [last]): A queue that is made of `list` itself, whose last pair is
    ;; `last`.
    (define (make-list-queue items . last)
      (new-queue items (checked-last 'make-list-queue items last)))

    ;; (list-queue item ...): A queue of the items.
    (define (list-queue . items) (queue-of items))

    ;; (list-queue-copy queue): A new queue with the items of `queue`.
    (define (list-queue-copy queue) (queue-of (list-copy (items-of 'list-queue-copy queue))))

    (define (unfold-into! who add! stop? item-of next seed rest)
      (check-procedures who stop? item-of next)
      (let ((queue (check-queue who (optional-argument who rest (list-queue)))))
        (for-each (lambda (item) (add! queue item)) (unfold-right stop? item-of next seed))
        queue))

    ;; (list-queue-unfold stop? item-of next seed [queue]): `queue` or a new one, with `item-of`
    ;; each seed that `next` makes until `stop?` holds, in order at its front.
    (define (list-queue-unfold stop? item-of next seed . queue)
      (unfold-into! 'list-queue-unfold list-queue-add-front! stop? item-of next seed queue))

    ;; (list-queue-unfold-right stop? item-of next seed [queue]): Like `list-queue-unfold`, but puts
    ;; the items at the back, in reverse order.
    (define (list-queue-unfold-right stop? item-of next seed . queue)
      (unfold-into! 'list-queue-unfold-right list-queue-add-back! stop? item-of next seed queue))

    ;;; Accessors

    ;; (list-queue-empty? queue): Whether `queue` has no items.
    (define (list-queue-empty? queue) (null? (items-of 'list-queue-empty? queue)))

    ;; (list-queue-front queue): The first item of `queue`.
    (define (list-queue-front queue) (car (first-pair 'list-queue-front queue)))

    ;; (list-queue-back queue): The last item of `queue`.
    (define (list-queue-back queue)
      (first-pair 'list-queue-back queue)
      (car (last-of queue)))

    ;; (list-queue-first-last queue): The first and last pairs of the queue's list, or two empty
    ;; lists.
    (define (list-queue-first-last queue)
      (let ((items (items-of 'list-queue-first-last queue)))
        (values items (last-of queue))))

    ;;; Mutators

    ;; (list-queue-add-front! queue item): Adds `item` at the front of `queue`.
    (define (list-queue-add-front! queue item)
      (let ((items (cons item (items-of 'list-queue-add-front! queue))))
        (set-ends! queue items (if (null? (cdr items)) items (last-of queue)))))

    (define (link-back! queue first last)
      (if (null? (list-queue-list queue)) (set-first! queue first) (set-cdr! (last-of queue) first))
      (set-last! queue last))

    ;; (list-queue-add-back! queue item): Adds `item` at the back of `queue`.
    (define (list-queue-add-back! queue item)
      (let ((pair (list item)))
        (link-back! (check-queue 'list-queue-add-back! queue) pair pair)))

    ;; (list-queue-remove-front! queue): Removes the first item of `queue`, and returns it.
    (define (list-queue-remove-front! queue)
      (let ((items (first-pair 'list-queue-remove-front! queue)))
        (set-first! queue (cdr items))
        (when (null? (cdr items)) (set-last! queue '()))
        (car items)))

    ;; (list-queue-remove-back! queue): Removes the last item of `queue`, and returns it. It walks
    ;; the whole queue.
    (define (list-queue-remove-back! queue)
      (let loop ((pair (first-pair 'list-queue-remove-back! queue)))
        (cond ((null? (cdr pair)) (list-queue-remove-front! queue))
              ((pair? (cddr pair)) (loop (cdr pair)))
              (else (let ((item (cadr pair)))
                      (set-cdr! pair '())
                      (set-last! queue pair)
                      item)))))

    ;; (list-queue-remove-all! queue): Empties `queue`, and returns the list of its items.
    (define (list-queue-remove-all! queue)
      (let ((items (items-of 'list-queue-remove-all! queue)))
        (set-ends! queue '() '())
        items))

    ;; (list-queue-set-list! queue list [last]): Makes `queue` hold `list` itself, whose last pair
    ;; is `last`.
    (define (list-queue-set-list! queue items . last)
      (set-ends! (check-queue 'list-queue-set-list! queue)
                 items
                 (checked-last 'list-queue-set-list! items last)))

    ;;; Whole queues

    (define (concatenate who queues)
      (queue-of (list-copy (append-map (lambda (queue) (items-of who queue)) queues))))

    ;; (list-queue-append queue ...): A new queue with the items of all the queues.
    (define (list-queue-append . queues) (concatenate 'list-queue-append queues))

    ;; (list-queue-concatenate queues): A new queue with the items of all of the list `queues`.
    (define (list-queue-concatenate queues)
      (concatenate 'list-queue-concatenate (check-list 'list-queue-concatenate queues)))

    ;; (list-queue-append! queue ...): Moves the items of the other queues to the back of the first,
    ;; and returns it.
    (define (list-queue-append! . queues)
      (for-each (lambda (queue) (check-queue 'list-queue-append! queue)) queues)
      (let ((result (if (null? queues) (list-queue) (car queues))))
        (for-each (lambda (queue)
                    (unless (list-queue-empty? queue)
                      (let* ((last (last-of queue)) (first (list-queue-remove-all! queue)))
                        (link-back! result first last))))
                  queues)
        result))

    ;; (list-queue-map procedure queue): A new queue of `procedure` of each item.
    (define (list-queue-map convert queue)
      (queue-of (map (check-procedure 'list-queue-map convert) (items-of 'list-queue-map queue))))

    ;; (list-queue-map! procedure queue): Replaces each item with `procedure` of it, from the front.
    (define (list-queue-map! convert queue)
      (check-procedure 'list-queue-map! convert)
      (do ((rest (items-of 'list-queue-map! queue) (cdr rest))) ((null? rest))
        (set-car! rest (convert (car rest)))))

    ;; (list-queue-for-each procedure queue): Calls `procedure` on each item, from the front.
    (define (list-queue-for-each visit queue)
      (for-each (check-procedure 'list-queue-for-each visit)
                (items-of 'list-queue-for-each queue)))))
