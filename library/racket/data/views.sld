;;; Sequences and streams over lists, sets and dictionaries. Each computes its items at the start.
(define-library (racket data views)
  (export in-combinations in-dict in-dict-keys in-dict-pairs in-dict-values in-permutations
          set->stream)
  (import (%system)
          (only (racket data dicts) dict->list dict-keys dict-map dict-values)
          (only (racket data lists) combinations permutations)
          (only (racket runtime sequences) in-list in-set sequence->stream))
  (begin
    ;; (in-combinations list [size]): The `combinations` of the list.
    (define (in-combinations items . size) (in-list (apply combinations items size)))

    ;; (in-permutations list): The `permutations` of the list.
    (define (in-permutations items) (in-list (permutations items)))

    ;; (in-dict dict): Each key of a dictionary with its value, as two values.
    (define (in-dict dict) (in-list (dict-map dict values)))

    ;; (in-dict-keys dict): The keys of a dictionary.
    (define (in-dict-keys dict) (in-list (dict-keys dict)))

    ;; (in-dict-values dict): The values of a dictionary.
    (define (in-dict-values dict) (in-list (dict-values dict)))

    ;; (in-dict-pairs dict): The entries of a dictionary, as pairs.
    (define (in-dict-pairs dict) (in-list (dict->list dict)))

    ;; (set->stream set): A stream of the members.
    (define (set->stream set) (sequence->stream (in-set set)))))
