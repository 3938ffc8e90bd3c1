;;; The procedures of SRFI 146 that depend on the order of a mapping's keys.
(define-library (private collections ordered-mappings)
  (export kind mapping/ordered mapping-unfold/ordered alist->mapping/ordered alist->mapping/ordered!
          mapping-min-key mapping-max-key mapping-min-value mapping-max-value
          mapping-min-entry mapping-max-entry mapping-key-predecessor mapping-key-successor
          mapping-range= mapping-range< mapping-range> mapping-range<= mapping-range>=
          (rename mapping-range= mapping-range=!) (rename mapping-range< mapping-range<!)
          (rename mapping-range> mapping-range>!) (rename mapping-range<= mapping-range<=!)
          (rename mapping-range>= mapping-range>=!)
          mapping-split (rename mapping-split mapping-split!) mapping-catenate mapping-catenate!
          mapping-map/monotone (rename mapping-map/monotone mapping-map/monotone!)
          mapping-fold/reverse make-mapping-comparator mapping-comparator)
  (import (scheme base) (scheme case-lambda)
          (only (srfi 1) filter)
          (srfi 128)
          (private argument-checks) (private collections dictionary) (private collections mappings)
          (private collections tree))
  (begin
    (define kind (make-kind "mapping" 'tree (lambda () mapping-comparator)))

    (define (tree-of who mapping) (dictionary-root (check-kind who kind mapping)))
    (define (less-of mapping) (comparator-ordering-predicate (dictionary-comparator mapping)))

    ;;; Constructors that take linear time

    (define (check-increasing who mapping entries)
      (unless (null? entries)
        (for-each (lambda (a b)
                    (unless ((less-of mapping) (car a) (car b))
                      (fail who "the keys are not in increasing order:" (car a) (car b))))
                  entries
                  (cdr entries))))

    (define (without-repeats comparator entries)
      (let loop ((rest entries) (kept '()))
        (cond ((null? rest) (reverse kept))
              ((and (pair? kept) (=? comparator (caar kept) (caar rest))) (loop (cdr rest) kept))
              (else (loop (cdr rest) (cons (car rest) kept))))))

    (define (ordered-entries->mapping who comparator entries)
      (let ((empty (empty-dictionary who kind comparator)))
        (for-each (lambda (entry) (check-key who empty (car entry))) entries)
        (let ((entries (without-repeats comparator entries)))
          (check-increasing who empty entries)
          (dictionary-with-tree empty (entries->tree entries)))))

    ;; (mapping/ordered comparator key-or-value ...): Like `mapping`, for keys that are in order.
    (define (mapping/ordered comparator . contents)
      (ordered-entries->mapping 'mapping/ordered comparator
                                (arguments->entries 'mapping/ordered contents)))

    ;; (mapping-unfold/ordered stop? entry-of next seed comparator): Like `mapping-unfold`, for keys
    ;; that are in order.
    (define (mapping-unfold/ordered stop? entry-of next seed comparator)
      (ordered-entries->mapping 'mapping-unfold/ordered comparator
                                (unfold-entries 'mapping-unfold/ordered stop? entry-of next seed)))

    ;; (alist->mapping/ordered comparator alist): Like `alist->mapping`, for keys that are in order.
    (define (alist->mapping/ordered comparator alist)
      (ordered-entries->mapping 'alist->mapping/ordered comparator
                                (alist->entries 'alist->mapping/ordered alist)))

    ;; (alist->mapping/ordered! mapping alist): The same as `alist->mapping!`.
    (define (alist->mapping/ordered! mapping alist)
      (map-adjoin-alist 'alist->mapping/ordered! kind mapping alist))

    ;; (mapping-map/monotone procedure comparator mapping): Like `mapping-map`, for a `procedure`
    ;; that keeps the keys in order.
    ;; (mapping-map/monotone! procedure comparator mapping): The same as `mapping-map/monotone`.
    (define (mapping-map/monotone proc comparator mapping)
      (let ((who 'mapping-map/monotone))
        (ordered-entries->mapping
         who comparator (dictionary->list (entry-mapper who proc) (check-kind who kind mapping)))))

    ;;; The ends, and neighbours

    (define (end-entry who find-end mapping)
      (or (find-end (tree-of who mapping)) (fail who "the mapping is empty")))

    (define (entry->values entry) (values (car entry) (cdr entry)))

    ;; (mapping-min-key mapping): The least key.
    (define (mapping-min-key mapping) (car (end-entry 'mapping-min-key tree-first mapping)))

    ;; (mapping-max-key mapping): The greatest key.
    (define (mapping-max-key mapping) (car (end-entry 'mapping-max-key tree-last mapping)))

    ;; (mapping-min-value mapping): The value of the least key.
    (define (mapping-min-value mapping) (cdr (end-entry 'mapping-min-value tree-first mapping)))

    ;; (mapping-max-value mapping): The value of the greatest key.
    (define (mapping-max-value mapping) (cdr (end-entry 'mapping-max-value tree-last mapping)))

    ;; (mapping-min-entry mapping): Returns the least key and its value.
    (define (mapping-min-entry mapping)
      (entry->values (end-entry 'mapping-min-entry tree-first mapping)))

    ;; (mapping-max-entry mapping): Returns the greatest key and its value.
    (define (mapping-max-entry mapping)
      (entry->values (end-entry 'mapping-max-entry tree-last mapping)))

    (define (neighbour who find-next mapping key failure)
      (check-procedure who failure)
      (let ((tree (tree-of who mapping)))
        (cond ((find-next tree (less-of mapping) key) => car) (else (failure)))))

    ;; (mapping-key-predecessor mapping key failure): The greatest key below `key`, or else the
    ;; result of `(failure)`.
    (define (mapping-key-predecessor mapping key failure)
      (neighbour 'mapping-key-predecessor tree-before mapping key failure))

    ;; (mapping-key-successor mapping key failure): The least key above `key`, or else the result of
    ;; `(failure)`.
    (define (mapping-key-successor mapping key failure)
      (neighbour 'mapping-key-successor tree-after mapping key failure))

    ;;; Ranges, which take logarithmic time

    ;; Defines a procedure that returns a mapping for each `(left middle right)` that it joins.
    (define-syntax define-ranges
      (syntax-rules ()
        ((_ name (before entry after) (left middle right) ...)
         (define (name mapping key)
           (let*-values (((tree) (tree-of 'name mapping))
                         ((before entry after) (tree-split tree (less-of mapping) key)))
             (values (dictionary-with-tree mapping (tree-join left middle right)) ...))))))

    ;; (mapping-range= mapping key): The part of `mapping` that has just `key`.
    ;; (mapping-range=! mapping key): The same as `mapping-range=`.
    (define-ranges mapping-range= (before entry after) (#f entry #f))

    ;; (mapping-range< mapping key): The part of `mapping` whose keys are below `key`.
    ;; (mapping-range<! mapping key): The same as `mapping-range<`.
    (define-ranges mapping-range< (before entry after) (before #f #f))

    ;; (mapping-range> mapping key): The part of `mapping` whose keys are above `key`.
    ;; (mapping-range>! mapping key): The same as `mapping-range>`.
    (define-ranges mapping-range> (before entry after) (#f #f after))

    ;; (mapping-range<= mapping key): The part of `mapping` whose keys are not above `key`.
    ;; (mapping-range<=! mapping key): The same as `mapping-range<=`.
    (define-ranges mapping-range<= (before entry after) (before entry #f))

    ;; (mapping-range>= mapping key): The part of `mapping` whose keys are not below `key`.
    ;; (mapping-range>=! mapping key): The same as `mapping-range>=`.
    (define-ranges mapping-range>= (before entry after) (#f entry after))

    ;; (mapping-split mapping key): Returns the five ranges `<`, `<=`, `=`, `>=` and `>` of `key`.
    ;; (mapping-split! mapping key): The same as `mapping-split`.
    (define-ranges mapping-split (before entry after)
      (before #f #f) (before entry #f) (#f entry #f) (#f entry after) (#f #f after))

    (define (catenate who comparator low key value high)
      (let ((empty (empty-dictionary who kind comparator))
            (left (tree-of who low))
            (right (tree-of who high))
            (entry (cons key value)))
        (check-key who empty key)
        (cond ((and (eq? comparator (dictionary-comparator low))
                    (eq? comparator (dictionary-comparator high)))
               (check-increasing who empty
                                 (filter pair? (list (tree-last left) entry (tree-first right))))
               (dictionary-with-tree empty (tree-join left entry right)))
              (else
               (ordered-entries->mapping
                who comparator
                (tree-fold-right cons (cons entry (tree-fold-right cons '() right)) left))))))

    ;; (mapping-catenate comparator low key value high): A mapping of all of `low`, `key` and
    ;; `value`, and all of `high`, whose keys must be in that order.
    (define (mapping-catenate comparator low key value high)
      (catenate 'mapping-catenate comparator low key value high))

    ;; (mapping-catenate! [comparator] low key value high): Like `mapping-catenate`, by default with
    ;; the comparator of `low`.
    (define mapping-catenate!
      (case-lambda
        ((low key value high)
         (mapping-catenate! (map-key-comparator 'mapping-catenate! kind low) low key value high))
        ((comparator low key value high)
         (catenate 'mapping-catenate! comparator low key value high))))

    ;;; Whole mappings

    ;; (mapping-fold/reverse combine seed mapping): Like `mapping-fold`, but from the greatest key.
    (define (mapping-fold/reverse combine seed mapping)
      (check-procedure 'mapping-fold/reverse combine)
      (tree-fold-right (lambda (entry result) (combine (car entry) (cdr entry) result))
                       seed
                       (tree-of 'mapping-fold/reverse mapping)))

    (define (mapping-before? value-comparator a b)
      (check-alike 'mapping-comparator kind a (list b))
      (let ((keys (dictionary-comparator a)))
        (let loop ((a (dictionary->list values a)) (b (dictionary->list values b)))
          (cond ((null? b) #f)
                ((null? a) #t)
                ((not (=? keys (caar a) (caar b))) (<? keys (caar a) (caar b)))
                ((=? value-comparator (cdar a) (cdar b)) (loop (cdr a) (cdr b)))
                (else (<? value-comparator (cdar a) (cdar b)))))))

    ;; (make-mapping-comparator comparator): A comparator that puts mappings in dictionary order, by
    ;; each key and then its value, which goes by `comparator`.
    (define (make-mapping-comparator comparator)
      (make-map-comparator 'make-mapping-comparator kind comparator
                           (lambda (a b) (mapping-before? comparator a b))))

    ;; mapping-comparator: A comparator of mappings whose values go by the default comparator.
    (define mapping-comparator (make-mapping-comparator (make-default-comparator)))))
