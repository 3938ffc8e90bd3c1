;;; Lists of mutable pairs.
(define-library (racket collections compatibility mlist)
  (export mlist mlist? list->mlist mlist->list mlength mlist-ref mlist-tail mappend mappend!
          mreverse mreverse! mmap mfor-each mmember mmemq mmemv massoc massq massv)
  (import (%system) (only (racket data boxes) mcar mcdr mcons mpair? set-mcdr!)
          (only (racket data equality) equal?))
  (begin
    ;; (list->mlist list): A mutable list of the items.
    (define (list->mlist items) (fold-right mcons '() items))

    ;; (mlist item ...): A mutable list of the arguments.
    (define (mlist . items) (list->mlist items))

    ;; (mlist->list mlist): A list of the items.
    (define (mlist->list items)
      (do ((rest items (mcdr rest)) (found '() (cons (mcar rest) found)))
          ((null? rest) (reverse found))))

    ;; (mlist? object): Whether the object is a chain of mutable pairs that ends in the empty list.
    (define (mlist? object)
      (let race ((fast object) (slow object))
        (cond ((not (mpair? fast)) (null? fast))
              ((not (mpair? (mcdr fast))) (null? (mcdr fast)))
              (else (let ((fast (mcdr (mcdr fast))) (slow (mcdr slow)))
                      (and (not (eq? fast slow)) (race fast slow)))))))

    ;; (mlength mlist): The number of items.
    (define (mlength items)
      (%require mlength mlist? "mlist?" items)
      (length (mlist->list items)))

    ;; (mlist-tail mlist count): The list after so many items.
    (define (mlist-tail items count) (if (= count 0) items (mlist-tail (mcdr items) (- count 1))))

    ;; (mlist-ref mlist index): The item at the index.
    (define (mlist-ref items index) (mcar (mlist-tail items index)))

    (define (joined join lists)
      (cond ((null? lists) '())
            ((null? (cdr lists)) (car lists))
            (else (join (car lists) (joined join (cdr lists))))))

    ;; (mappend mlist ...): The items of each in turn. It shares the last.
    (define (mappend . lists)
      (joined (lambda (items rest) (fold-right mcons rest (mlist->list items))) lists))

    ;; (mappend! mlist ...): Joins the lists by changing the last pair of each.
    (define (mappend! . lists)
      (joined (lambda (items rest)
                (if (null? items)
                    rest
                    (do ((last items (mcdr last)))
                        ((null? (mcdr last)) (set-mcdr! last rest) items))))
              lists))

    ;; (mreverse mlist): A new list of the items in the opposite order.
    (define (mreverse items) (list->mlist (reverse (mlist->list items))))

    ;; (mreverse! mlist): Reverses the list by changing its pairs, and gives its new first pair.
    (define (mreverse! items)
      (let turn ((rest items) (turned '()))
        (if (null? rest)
            turned
            (let ((next (mcdr rest)))
              (set-mcdr! rest turned)
              (turn next rest)))))

    ;; (mmap procedure mlist ...): Like `map`, for mutable lists.
    (define (mmap procedure . lists) (list->mlist (apply map procedure (map mlist->list lists))))

    ;; (mfor-each procedure mlist ...): Like `for-each`, for mutable lists.
    (define (mfor-each procedure . lists) (apply for-each procedure (map mlist->list lists)))

    (define-syntax define-searches
      (syntax-rules ()
        ((_ find-tail find-entry same?)
         (begin
           (define (find-tail wanted items)
             (cond ((null? items) #f)
                   ((same? wanted (mcar items)) items)
                   (else (find-tail wanted (mcdr items)))))
           (define (find-entry key entries)
             (cond ((null? entries) #f)
                   ((same? key (mcar (mcar entries))) (mcar entries))
                   (else (find-entry key (mcdr entries)))))))))

    ;; (mmember item mlist): Like `member`, for a mutable list.
    ;; (massoc key mlist): Like `assoc`, for a mutable list of mutable pairs.
    (define-searches mmember massoc equal?)

    ;; (mmemq item mlist): Like `mmember`, with `eq?`.
    ;; (massq key mlist): Like `massoc`, with `eq?`.
    (define-searches mmemq massq eq?)

    ;; (mmemv item mlist): Like `mmember`, with `eqv?`.
    ;; (massv key mlist): Like `massoc`, with `eqv?`.
    (define-searches mmemv massv eqv?)))
