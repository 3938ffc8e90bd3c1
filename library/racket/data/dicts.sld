;;; racket/dict: one set of procedures for hashes, association lists and vectors.
(define-library (racket data dicts)
  (export dict->list dict-count dict-empty? dict-for-each dict-has-key? dict-keys dict-map dict-ref
          dict-ref! dict-remove dict-remove! dict-set dict-set! dict-set* dict-update dict-update!
          dict-values dict?)
  (import (%system)
          (only (racket data base-lists) andmap assoc remq)
          (racket data checks)
          (racket data hashes))
  (begin
    ;; (dict? object): Whether the object is a hash, a vector or a list of pairs.
    (define (dict? object)
      (or (hash? object) (vector? object) (and (list? object) (andmap pair? object))))

    (define (check-dict who dict) (unless (dict? dict) (%wrong-type who "a dictionary" dict)))

    (define missing (list 'missing))

    (define (find-value who dict key)
      (check-dict who dict)
      (cond ((hash? dict) (hash-ref dict key missing))
            ((vector? dict)
             (if (and (%count? key) (< key (vector-length dict))) (vector-ref dict key) missing))
            ((assoc key dict) => cdr)
            (else missing)))

    (define (look-up who dict key failure)
      (let ((value (find-value who dict key)))
        (cond ((not (eq? value missing)) value)
              ((null? failure) (fail who "no value for key:" key))
              ((procedure? (car failure)) ((car failure)))
              (else (car failure)))))

    ;; (dict-ref dict key [failure]): The key's value. For a missing key, gives `failure`, or calls
    ;; it if it is a procedure.
    (define (dict-ref dict key . failure) (look-up 'dict-ref dict key failure))

    ;; (dict-has-key? dict key): Whether the dictionary has the key.
    (define (dict-has-key? dict key) (not (eq? (find-value 'dict-has-key? dict key) missing)))

    ;;; Hashes and lists that do not change

    (define (check-functional who dict)
      (unless (if (hash? dict) (immutable? dict) (and (list? dict) (dict? dict)))
        (%wrong-type who "an immutable hash or a list of pairs" dict)))

    ;; (dict-set dict key value): A dictionary like this one that maps the key to the value.
    (define (dict-set dict key value)
      (check-functional 'dict-set dict)
      (cond ((hash? dict) (hash-set dict key value))
            ((assoc key dict)
             => (lambda (old) (map (lambda (pair) (if (eq? pair old) (cons key value) pair)) dict)))
            (else (append dict (list (cons key value))))))

    ;; (dict-set* dict key value ...): A dictionary like this one that maps each key to its value.
    (define (dict-set* dict . items)
      (when (odd? (length items)) (fail 'dict-set* "a key has no value in" items))
      (do ((rest items (cddr rest)) (dict dict (dict-set dict (car rest) (cadr rest))))
          ((null? rest) dict)))

    ;; (dict-update dict key update [failure]): A dictionary like this one that maps the key to the
    ;; result of calling `update` on what `dict-ref` gives.
    (define (dict-update dict key update . failure)
      (dict-set dict key (update (look-up 'dict-update dict key failure))))

    ;; (dict-remove dict key): A dictionary like this one without the key.
    (define (dict-remove dict key)
      (check-functional 'dict-remove dict)
      (cond ((hash? dict) (hash-remove dict key))
            ((assoc key dict) => (lambda (old) (remq old dict)))
            (else dict)))

    ;;; Mutable hashes and vectors

    ;; (dict-set! dict key value): Stores the value under the key.
    (define (dict-set! dict key value)
      (cond ((vector? dict) (vector-set! dict key value))
            ((hash? dict) (hash-set! dict key value))
            (else (%wrong-type 'dict-set! "a mutable hash or a vector" dict))))

    ;; (dict-ref! dict key default): The key's value. A missing key is first given `default`, or its
    ;; result if it is a procedure.
    (define (dict-ref! dict key default)
      (dict-ref dict key (lambda ()
                           (let ((value (if (procedure? default) (default) default)))
                             (dict-set! dict key value)
                             value))))

    ;; (dict-update! dict key update [failure]): Stores the result of calling `update` on what
    ;; `dict-ref` gives.
    (define (dict-update! dict key update . failure)
      (dict-set! dict key (update (look-up 'dict-update! dict key failure))))

    ;; (dict-remove! dict key): Removes the key from a mutable hash.
    (define (dict-remove! dict key) (hash-remove! dict key))

    ;;; Walks

    (define (entries who dict)
      (check-dict who dict)
      (cond ((hash? dict) (hash->list dict))
            ((vector? dict) (map cons (iota (vector-length dict)) (vector->list dict)))
            (else dict)))

    ;; (dict->list dict): A list of `(key . value)` pairs.
    (define (dict->list dict) (entries 'dict->list dict))

    ;; (dict-keys dict): A list of the keys.
    (define (dict-keys dict) (map car (entries 'dict-keys dict)))

    ;; (dict-values dict): A list of the values.
    (define (dict-values dict) (map cdr (entries 'dict-values dict)))

    ;; (dict-count dict): How many entries the dictionary has.
    (define (dict-count dict)
      (if (hash? dict) (hash-count dict) (length (entries 'dict-count dict))))

    ;; (dict-empty? dict): Whether the dictionary has no entries.
    (define (dict-empty? dict) (= (dict-count dict) 0))

    ;; (dict-map dict procedure): A list of `(procedure key value)` for each entry.
    (define (dict-map dict procedure)
      (map (lambda (pair) (procedure (car pair) (cdr pair))) (entries 'dict-map dict)))

    ;; (dict-for-each dict procedure): Calls `(procedure key value)` for each entry.
    (define (dict-for-each dict procedure)
      (for-each (lambda (pair) (procedure (car pair) (cdr pair))) (entries 'dict-for-each dict)))))
