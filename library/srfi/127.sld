;;; SRFI 127: lazy sequences, which are lists that may end in a generator of their other items.
;;; No procedure here calls a generator before it needs the item.
(define-library (srfi 127)
  (export generator->lseq lseq? lseq=? lseq-car lseq-cdr lseq-first lseq-rest lseq-ref lseq-take
          lseq-drop lseq-realize lseq->generator lseq-length lseq-append lseq-zip
          lseq-map lseq-for-each lseq-filter lseq-remove lseq-find lseq-find-tail lseq-any
          lseq-every lseq-index lseq-take-while lseq-drop-while lseq-member lseq-memq lseq-memv)
  (import (scheme base) (only (srfi 1) circular-list? last-pair) (private argument-checks))
  (begin
    ;; (generator->lseq generator): A lazy sequence of the items that `generator` gives.
    (define (generator->lseq generator)
      (let ((item ((check-procedure 'generator->lseq generator))))
        (if (eof-object? item) '() (cons item generator))))

    ;; (lseq? object): Whether `object` is a list, or a dotted list that ends in a procedure.
    (define (lseq? object)
      (or (list? object)
          (and (pair? object)
               (not (circular-list? object))
               (procedure? (cdr (last-pair object))))))

    (define (empty? who lseq)
      (and (not (pair? lseq)) (check-type who null? "a lazy sequence" lseq) #t))

    (define (check-pair who lseq) (check-type who pair? "a non-empty lazy sequence" lseq))

    (define (rest-of pair)
      (when (procedure? (cdr pair)) (set-cdr! pair (generator->lseq (cdr pair))))
      (cdr pair))

    ;; (lseq=? same? a b): Whether `a` and `b` have the same length, and `same?` items.
    (define (lseq=? same? a b)
      (check-procedure 'lseq=? same?)
      (let loop ((a a) (b b))
        (let ((a-ended? (empty? 'lseq=? a)) (b-ended? (empty? 'lseq=? b)))
          (if (or a-ended? b-ended?)
              (and a-ended? b-ended?)
              (and (same? (car a) (car b)) (loop (rest-of a) (rest-of b)))))))

    ;;; Selectors

    ;; (lseq-car lseq): The first item of `lseq`.
    (define (lseq-car lseq) (car (check-pair 'lseq-car lseq)))

    ;; (lseq-first lseq): The same as `lseq-car`.
    (define (lseq-first lseq) (car (check-pair 'lseq-first lseq)))

    ;; (lseq-cdr lseq): `lseq` without its first item. It generates the second, if need be.
    (define (lseq-cdr lseq) (rest-of (check-pair 'lseq-cdr lseq)))

    ;; (lseq-rest lseq): The same as `lseq-cdr`.
    (define (lseq-rest lseq) (rest-of (check-pair 'lseq-rest lseq)))

    (define (too-short who count) (fail who "the sequence is too short for" count))

    (define (skip who lseq count)
      (let loop ((rest lseq) (left (check-count who count)))
        (cond ((empty? who rest) (if (= left 0) rest (too-short who count)))
              ((= left 0) rest)
              (else (loop (rest-of rest) (- left 1))))))

    ;; (lseq-drop lseq count): `lseq` without its first `count` items.
    (define (lseq-drop lseq count) (skip 'lseq-drop lseq count))

    ;; (lseq-ref lseq index): The item of `lseq` at `index`.
    (define (lseq-ref lseq index)
      (let ((rest (skip 'lseq-ref lseq index)))
        (if (null? rest) (too-short 'lseq-ref index) (car rest))))

    (define (generator-of who lseq)
      (let ((given (cons #f (if (empty? who lseq) '() lseq))))
        (lambda ()
          (let ((next (rest-of given)))
            (cond ((empty? who next) (eof-object))
                  (else (set! given next) (car next)))))))

    ;; (lseq-take lseq count): A lazy sequence of the first `count` items of `lseq`.
    (define (lseq-take lseq count)
      (let ((next (generator-of 'lseq-take lseq)) (left (check-count 'lseq-take count)))
        (generator->lseq
         (lambda ()
           (if (= left 0)
               (eof-object)
               (let ((item (next)))
                 (when (eof-object? item) (too-short 'lseq-take count))
                 (set! left (- left 1))
                 item))))))

    ;;; Whole sequences

    (define (count-items who lseq)
      (do ((rest lseq (rest-of rest)) (count 0 (+ count 1))) ((empty? who rest) count)))

    ;; (lseq-realize lseq): Generates all the items of `lseq`, and returns it as a proper list.
    (define (lseq-realize lseq) (count-items 'lseq-realize lseq) lseq)

    ;; (lseq-length lseq): The number of items in `lseq`.
    (define (lseq-length lseq) (count-items 'lseq-length lseq))

    ;; (lseq->generator lseq): A generator of the items of `lseq`.
    (define (lseq->generator lseq) (generator-of 'lseq->generator lseq))

    (define (generators-of who lseqs) (map (lambda (lseq) (generator-of who lseq)) lseqs))

    ;; (lseq-append lseq ...): A lazy sequence of the items of each sequence in turn.
    (define (lseq-append . lseqs)
      (define generators (generators-of 'lseq-append lseqs))
      (define (next)
        (if (null? generators)
            (eof-object)
            (let ((item ((car generators))))
              (cond ((eof-object? item) (set! generators (cdr generators)) (next))
                    (else item)))))
      (generator->lseq next))

    ;;; Mapping and filtering

    ;; A generator of lists, each of which has the next item of every sequence.
    (define (rows-of who lseqs)
      (let ((generators (generators-of who lseqs)))
        (lambda ()
          (let loop ((rest generators) (row '()))
            (if (null? rest)
                (reverse row)
                (let ((item ((car rest))))
                  (if (eof-object? item) item (loop (cdr rest) (cons item row)))))))))

    ;; Gives a generator, and a procedure that makes the call of `proc` for each thing generated.
    (define (traversal who proc lseq others)
      (check-procedure who proc)
      (if (null? others)
          (values (generator-of who lseq) proc)
          (values (rows-of who (cons lseq others)) (lambda (row) (apply proc row)))))

    ;; (lseq-zip lseq more ...): A lazy sequence of lists of corresponding items, as long as the
    ;; shortest sequence.
    (define (lseq-zip lseq . others) (generator->lseq (rows-of 'lseq-zip (cons lseq others))))

    ;; (lseq-map procedure lseq more ...): A lazy sequence of `procedure` of corresponding items.
    (define (lseq-map proc lseq . others)
      (let-values (((next call) (traversal 'lseq-map proc lseq others)))
        (generator->lseq
         (lambda () (let ((item (next))) (if (eof-object? item) item (call item)))))))

    ;; (lseq-for-each procedure lseq more ...): Calls `procedure` on corresponding items, in order.
    (define (lseq-for-each proc lseq . others)
      (let-values (((next call) (traversal 'lseq-for-each proc lseq others)))
        (do ((item (next) (next))) ((eof-object? item))
          (call item))))

    (define (complement who test?)
      (check-procedure who test?)
      (lambda (item) (not (test? item))))

    (define (keep who test? lseq)
      (define next (generator-of who lseq))
      (define (next-kept)
        (let ((item (next)))
          (if (or (eof-object? item) (test? item)) item (next-kept))))
      (generator->lseq next-kept))

    ;; (lseq-filter test? lseq): A lazy sequence of the items that pass `test?`.
    (define (lseq-filter test? lseq) (keep 'lseq-filter (check-procedure 'lseq-filter test?) lseq))

    ;; (lseq-remove test? lseq): A lazy sequence of the items that fail `test?`.
    (define (lseq-remove test? lseq) (keep 'lseq-remove (complement 'lseq-remove test?) lseq))

    ;;; Searching

    (define (find-tail who test? lseq)
      (check-procedure who test?)
      (let loop ((rest lseq))
        (cond ((empty? who rest) #f) ((test? (car rest)) rest) (else (loop (rest-of rest))))))

    ;; (lseq-find test? lseq): The first item that passes `test?`, or #f.
    (define (lseq-find test? lseq) (cond ((find-tail 'lseq-find test? lseq) => car) (else #f)))

    ;; (lseq-find-tail test? lseq): `lseq` from the first item that passes `test?`, or #f.
    (define (lseq-find-tail test? lseq) (find-tail 'lseq-find-tail test? lseq))

    ;; (lseq-take-while test? lseq): A lazy sequence of the leading items that pass `test?`.
    (define (lseq-take-while test? lseq)
      (let-values (((next test?) (traversal 'lseq-take-while test? lseq '())))
        (generator->lseq
         (lambda ()
           (let ((item (next)))
             (if (or (eof-object? item) (test? item)) item (eof-object)))))))

    ;; (lseq-drop-while test? lseq): `lseq` without the leading items that pass `test?`.
    (define (lseq-drop-while test? lseq)
      (or (find-tail 'lseq-drop-while (complement 'lseq-drop-while test?) lseq) '()))

    ;; (lseq-any test? lseq more ...): The first true result of `test?` on corresponding items, or
    ;; #f.
    (define (lseq-any test? lseq . others)
      (let-values (((next call) (traversal 'lseq-any test? lseq others)))
        (let loop ((item (next)))
          (and (not (eof-object? item)) (or (call item) (loop (next)))))))

    ;; (lseq-every test? lseq more ...): #f if `test?` fails on any corresponding items, or else its
    ;; last result, or #t if there are none.
    (define (lseq-every test? lseq . others)
      (let-values (((next call) (traversal 'lseq-every test? lseq others)))
        (let loop ((result #t))
          (and result (let ((item (next))) (if (eof-object? item) result (loop (call item))))))))

    ;; (lseq-index test? lseq more ...): The index of the first corresponding items that pass
    ;; `test?`, or #f.
    (define (lseq-index test? lseq . others)
      (let-values (((next call) (traversal 'lseq-index test? lseq others)))
        (let loop ((item (next)) (index 0))
          (cond ((eof-object? item) #f) ((call item) index) (else (loop (next) (+ index 1)))))))

    (define (find-member who same? object lseq)
      (check-procedure who same?)
      (find-tail who (lambda (item) (same? object item)) lseq))

    ;; (lseq-member object lseq [same?]): `lseq` from the first item that is `same?` as `object`, by
    ;; default `equal?`, or #f.
    (define (lseq-member object lseq . same?)
      (find-member 'lseq-member (optional-argument 'lseq-member same? equal?) object lseq))

    ;; (lseq-memq object lseq): Like `lseq-member`, with `eq?`.
    (define (lseq-memq object lseq) (find-member 'lseq-memq eq? object lseq))

    ;; (lseq-memv object lseq): Like `lseq-member`, with `eqv?`.
    (define (lseq-memv object lseq) (find-member 'lseq-memv eqv? object lseq))))
