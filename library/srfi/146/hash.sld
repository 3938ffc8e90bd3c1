;;; SRFI 146's hashmaps, which are immutable and find their keys by hashing. They are walked in no
;;; particular order. A procedure whose name ends in `!` changes nothing.
(define-library (srfi 146 hash)
  (export hashmap hashmap-unfold hashmap? hashmap-contains? hashmap-empty? hashmap-disjoint?
          hashmap-ref hashmap-ref/default hashmap-key-comparator hashmap-adjoin
          (rename hashmap-adjoin hashmap-adjoin!) hashmap-set (rename hashmap-set hashmap-set!)
          hashmap-replace (rename hashmap-replace hashmap-replace!) hashmap-delete
          (rename hashmap-delete hashmap-delete!) hashmap-delete-all
          (rename hashmap-delete-all hashmap-delete-all!) hashmap-intern
          (rename hashmap-intern hashmap-intern!) hashmap-update
          (rename hashmap-update hashmap-update!) hashmap-update/default
          (rename hashmap-update/default hashmap-update!/default) hashmap-pop
          (rename hashmap-pop hashmap-pop!) hashmap-search (rename hashmap-search hashmap-search!)
          hashmap-size hashmap-find hashmap-count hashmap-any? hashmap-every? hashmap-keys
          hashmap-values hashmap-entries hashmap-map hashmap-map->list hashmap-for-each hashmap-fold
          hashmap-filter (rename hashmap-filter hashmap-filter!) hashmap-remove
          (rename hashmap-remove hashmap-remove!) hashmap-partition
          (rename hashmap-partition hashmap-partition!) hashmap-copy hashmap->alist alist->hashmap
          alist->hashmap! hashmap=? hashmap<? hashmap>? hashmap<=? hashmap>=? hashmap-union
          (rename hashmap-union hashmap-union!) hashmap-intersection
          (rename hashmap-intersection hashmap-intersection!) hashmap-difference
          (rename hashmap-difference hashmap-difference!) hashmap-xor
          (rename hashmap-xor hashmap-xor!) comparator? make-hashmap-comparator hashmap-comparator)
  (import (scheme base)
          (only (srfi 128) comparator? make-default-comparator)
          (private collections dictionary) (private collections mappings))
  (begin
    (define kind (make-kind "hashmap" 'trie (lambda () hashmap-comparator)))

    ;; Defines a procedure as one of the operations that mappings and hashmaps share.
    (define-syntax define-shared
      (syntax-rules ()
        ((_ (name argument ...) operation)
         (define (name argument ...) (operation 'name kind argument ...)))
        ((_ (name argument ... . rest) operation)
         (define (name argument ... . rest) (operation 'name kind argument ... rest)))))

    ;; (hashmap? object): Whether `object` is a hashmap.
    (define (hashmap? object) (kind? kind object))

    ;; (hashmap comparator key-or-value ...): A hashmap of the keys and values, which are given in
    ;; turn. The first of equal keys wins.
    (define-shared (hashmap comparator . contents) map-of)

    ;; (hashmap-unfold stop? entry-of next seed comparator): A hashmap of the key and value that
    ;; `entry-of` returns for each seed that `next` makes, until `stop?` holds.
    (define-shared (hashmap-unfold stop? entry-of next seed comparator) map-unfold)

    ;; (hashmap-contains? hashmap key): Whether `hashmap` has `key`.
    (define-shared (hashmap-contains? table key) map-contains?)

    ;; (hashmap-empty? hashmap): Whether `hashmap` has no keys.
    (define-shared (hashmap-empty? table) map-empty?)

    ;; (hashmap-disjoint? a b): Whether `a` and `b` have no key in common.
    (define-shared (hashmap-disjoint? a b) map-disjoint?)

    ;; (hashmap-ref hashmap key [failure] [success]): The key's value, passed through `success`. For
    ;; a missing key, calls `failure`, or else raises an error.
    (define-shared (hashmap-ref table key . handlers) map-ref)

    ;; (hashmap-ref/default hashmap key default): The key's value, or `default`.
    (define-shared (hashmap-ref/default table key default) map-ref/default)

    ;; (hashmap-key-comparator hashmap): The comparator of the keys.
    (define-shared (hashmap-key-comparator table) map-key-comparator)

    ;; (hashmap-adjoin hashmap key-or-value ...): `hashmap` with those of the keys and values whose
    ;; keys it lacks.
    ;; (hashmap-adjoin! hashmap key-or-value ...): The same as `hashmap-adjoin`.
    (define-shared (hashmap-adjoin table . contents) map-adjoin)

    ;; (hashmap-set hashmap key-or-value ...): `hashmap` with the keys and values, which replace any
    ;; that it has.
    ;; (hashmap-set! hashmap key-or-value ...): The same as `hashmap-set`.
    (define-shared (hashmap-set table . contents) map-set)

    ;; (hashmap-replace hashmap key value): Like `hashmap-set`, but only if `hashmap` has `key`.
    ;; (hashmap-replace! hashmap key value): The same as `hashmap-replace`.
    (define-shared (hashmap-replace table key value) map-replace)

    ;; (hashmap-delete hashmap key ...): `hashmap` without the keys.
    ;; (hashmap-delete! hashmap key ...): The same as `hashmap-delete`.
    (define-shared (hashmap-delete table . keys) map-delete-all)

    ;; (hashmap-delete-all hashmap keys): `hashmap` without the list of `keys`.
    ;; (hashmap-delete-all! hashmap keys): The same as `hashmap-delete-all`.
    (define-shared (hashmap-delete-all table keys) map-delete-all)

    ;; (hashmap-intern hashmap key failure): Returns `hashmap` and the key's value, after adding the
    ;; result of `(failure)` if the key is missing.
    ;; (hashmap-intern! hashmap key failure): The same as `hashmap-intern`.
    (define-shared (hashmap-intern table key failure) map-intern)

    ;; (hashmap-update hashmap key update [failure] [success]): `hashmap` with `update` of the key's
    ;; value, which is found as by `hashmap-ref`.
    ;; (hashmap-update! hashmap key update [failure] [success]): The same as `hashmap-update`.
    (define-shared (hashmap-update table key update . handlers) map-update)

    ;; (hashmap-update/default hashmap key update default): `hashmap` with `update` of the key's
    ;; value, or of `default`.
    ;; (hashmap-update!/default hashmap key update default): The same as `hashmap-update/default`.
    (define-shared (hashmap-update/default table key update default) map-update/default)

    ;; (hashmap-pop hashmap [failure]): Returns `hashmap` without one of its keys, that key and its
    ;; value. If it is empty, calls `failure`.
    ;; (hashmap-pop! hashmap [failure]): The same as `hashmap-pop`.
    (define-shared (hashmap-pop table . failure) map-pop)

    ;; (hashmap-search hashmap key failure success): Calls `(failure insert ignore)` or `(success
    ;; key value update remove)`, and returns the hashmap and the object that result from the
    ;; procedure that this calls.
    ;; (hashmap-search! hashmap key failure success): The same as `hashmap-search`.
    (define-shared (hashmap-search table key failure success) map-search)

    ;; (hashmap-size hashmap): The number of keys.
    (define-shared (hashmap-size table) map-size)

    ;; (hashmap-find test? hashmap failure): Returns a key and value that pass `test?`, or else
    ;; calls `failure`.
    (define-shared (hashmap-find test? table failure) map-find)

    ;; (hashmap-count test? hashmap): How many keys and values pass `test?`.
    (define-shared (hashmap-count test? table) map-count)

    ;; (hashmap-any? test? hashmap): Whether some key and its value pass `test?`.
    (define-shared (hashmap-any? test? table) map-any?)

    ;; (hashmap-every? test? hashmap): Whether every key and its value pass `test?`.
    (define-shared (hashmap-every? test? table) map-every?)

    ;; (hashmap-keys hashmap): A list of the keys.
    (define-shared (hashmap-keys table) map-keys)

    ;; (hashmap-values hashmap): A list of the values.
    (define-shared (hashmap-values table) map-values)

    ;; (hashmap-entries hashmap): Returns a list of the keys and a list of their values.
    (define-shared (hashmap-entries table) map-entries)

    ;; (hashmap-map procedure comparator hashmap): A hashmap of the key and value that `procedure`
    ;; returns for each key and value.
    (define-shared (hashmap-map proc comparator table) map-map)

    ;; (hashmap-map->list procedure hashmap): A list of `procedure` of each key and value.
    (define-shared (hashmap-map->list proc table) map-map->list)

    ;; (hashmap-for-each procedure hashmap): Calls `procedure` on each key and value.
    (define-shared (hashmap-for-each visit table) map-for-each)

    ;; (hashmap-fold combine seed hashmap): Calls `(combine key value result)` for each key, with
    ;; `seed` as the first result.
    (define-shared (hashmap-fold combine seed table) map-fold)

    ;; (hashmap-filter test? hashmap): A hashmap of the keys and values that pass `test?`.
    ;; (hashmap-filter! test? hashmap): The same as `hashmap-filter`.
    (define-shared (hashmap-filter test? table) map-filter)

    ;; (hashmap-remove test? hashmap): A hashmap of the keys and values that fail `test?`.
    ;; (hashmap-remove! test? hashmap): The same as `hashmap-remove`.
    (define-shared (hashmap-remove test? table) map-remove)

    ;; (hashmap-partition test? hashmap): The results of `hashmap-filter` and `hashmap-remove`.
    ;; (hashmap-partition! test? hashmap): The same as `hashmap-partition`.
    (define-shared (hashmap-partition test? table) map-partition)

    ;; (hashmap-copy hashmap): A hashmap with the same keys and values, in constant time.
    (define-shared (hashmap-copy table) map-copy)

    ;; (hashmap->alist hashmap): A list of `(key . value)` pairs.
    (define-shared (hashmap->alist table) map->alist)

    ;; (alist->hashmap comparator alist): A hashmap of the `(key . value)` pairs. The first of equal
    ;; keys wins.
    (define-shared (alist->hashmap comparator alist) alist->map)

    ;; (alist->hashmap! hashmap alist): `hashmap` with those of the `(key . value)` pairs whose keys
    ;; it lacks.
    (define-shared (alist->hashmap! table alist) map-adjoin-alist)

    ;; (hashmap=? comparator hashmap more ...): Whether the hashmaps have the same keys, and values
    ;; that are the same to `comparator`.
    (define-shared (hashmap=? comparator first . others) map=?)

    ;; (hashmap<? comparator hashmap more ...): Whether each hashmap is a proper part of the next.
    (define-shared (hashmap<? comparator first . others) map<?)

    ;; (hashmap>? comparator hashmap more ...): Whether each hashmap has the next as a proper part.
    (define-shared (hashmap>? comparator first . others) map>?)

    ;; (hashmap<=? comparator hashmap more ...): Whether each hashmap is part or all of the next.
    (define-shared (hashmap<=? comparator first . others) map<=?)

    ;; (hashmap>=? comparator hashmap more ...): Whether each hashmap includes the next.
    (define-shared (hashmap>=? comparator first . others) map>=?)

    ;; (hashmap-union hashmap more ...): A hashmap of the keys that any has, each with its first
    ;; value.
    ;; (hashmap-union! hashmap more ...): The same as `hashmap-union`.
    (define-shared (hashmap-union first . others) map-union)

    ;; (hashmap-intersection hashmap more ...): `hashmap` with only the keys that all the others
    ;; have.
    ;; (hashmap-intersection! hashmap more ...): The same as `hashmap-intersection`.
    (define-shared (hashmap-intersection first . others) map-intersection)

    ;; (hashmap-difference hashmap more ...): `hashmap` without the keys that any other has.
    ;; (hashmap-difference! hashmap more ...): The same as `hashmap-difference`.
    (define-shared (hashmap-difference first . others) map-difference)

    ;; (hashmap-xor a b): A hashmap of the keys that just one of `a` and `b` has.
    ;; (hashmap-xor! a b): The same as `hashmap-xor`.
    (define-shared (hashmap-xor a b) map-xor)

    ;; (make-hashmap-comparator comparator): A comparator that hashes hashmaps, and compares their
    ;; values with `comparator`.
    (define (make-hashmap-comparator comparator)
      (make-map-comparator 'make-hashmap-comparator kind comparator #f))

    ;; hashmap-comparator: A comparator of hashmaps whose values go by the default comparator.
    (define hashmap-comparator (make-hashmap-comparator (make-default-comparator)))))
