;;; SRFI 146: mappings, which are immutable and keep their keys in order. An operation on one key
;;; takes logarithmic time. A procedure whose name ends in `!` changes nothing.
(define-library (srfi 146)
  (export mapping mapping-unfold mapping? mapping-contains? mapping-empty? mapping-disjoint?
          mapping-ref mapping-ref/default mapping-key-comparator mapping-adjoin
          (rename mapping-adjoin mapping-adjoin!) mapping-set (rename mapping-set mapping-set!)
          mapping-replace (rename mapping-replace mapping-replace!) mapping-delete
          (rename mapping-delete mapping-delete!) mapping-delete-all
          (rename mapping-delete-all mapping-delete-all!) mapping-intern
          (rename mapping-intern mapping-intern!) mapping-update
          (rename mapping-update mapping-update!) mapping-update/default
          (rename mapping-update/default mapping-update!/default) mapping-pop
          (rename mapping-pop mapping-pop!) mapping-search (rename mapping-search mapping-search!)
          mapping-size mapping-find mapping-count mapping-any? mapping-every? mapping-keys
          mapping-values mapping-entries mapping-map mapping-map->list mapping-for-each mapping-fold
          mapping-filter (rename mapping-filter mapping-filter!) mapping-remove
          (rename mapping-remove mapping-remove!) mapping-partition
          (rename mapping-partition mapping-partition!) mapping-copy mapping->alist alist->mapping
          alist->mapping! mapping=? mapping<? mapping>? mapping<=? mapping>=? mapping-union
          (rename mapping-union mapping-union!) mapping-intersection
          (rename mapping-intersection mapping-intersection!) mapping-difference
          (rename mapping-difference mapping-difference!) mapping-xor
          (rename mapping-xor mapping-xor!) comparator?
          (import (except (private collections ordered-mappings) kind)))
  (import (scheme base)
          (only (srfi 128) comparator?)
          (private collections dictionary) (private collections mappings)
          (only (private collections ordered-mappings) kind))
  (begin
    ;; Defines a procedure as one of the operations that mappings and hashmaps share.
    (define-syntax define-shared
      (syntax-rules ()
        ((_ (name argument ...) operation)
         (define (name argument ...) (operation 'name kind argument ...)))
        ((_ (name argument ... . rest) operation)
         (define (name argument ... . rest) (operation 'name kind argument ... rest)))))

    ;; (mapping? object): Whether `object` is a mapping.
    (define (mapping? object) (kind? kind object))

    ;; (mapping comparator key-or-value ...): A mapping of the keys and values, which are given in
    ;; turn. The first of equal keys wins.
    (define-shared (mapping comparator . contents) map-of)

    ;; (mapping-unfold stop? entry-of next seed comparator): A mapping of the key and value that
    ;; `entry-of` returns for each seed that `next` makes, until `stop?` holds.
    (define-shared (mapping-unfold stop? entry-of next seed comparator) map-unfold)

    ;; (mapping-contains? mapping key): Whether `mapping` has `key`.
    (define-shared (mapping-contains? table key) map-contains?)

    ;; (mapping-empty? mapping): Whether `mapping` has no keys.
    (define-shared (mapping-empty? table) map-empty?)

    ;; (mapping-disjoint? a b): Whether `a` and `b` have no key in common.
    (define-shared (mapping-disjoint? a b) map-disjoint?)

    ;; (mapping-ref mapping key [failure] [success]): The key's value, passed through `success`. For
    ;; a missing key, calls `failure`, or else raises an error.
    (define-shared (mapping-ref table key . handlers) map-ref)

    ;; (mapping-ref/default mapping key default): The key's value, or `default`.
    (define-shared (mapping-ref/default table key default) map-ref/default)

    ;; (mapping-key-comparator mapping): The comparator of the keys.
    (define-shared (mapping-key-comparator table) map-key-comparator)

    ;; (mapping-adjoin mapping key-or-value ...): `mapping` with those of the keys and values whose
    ;; keys it lacks.
    ;; (mapping-adjoin! mapping key-or-value ...): The same as `mapping-adjoin`.
    (define-shared (mapping-adjoin table . contents) map-adjoin)

    ;; (mapping-set mapping key-or-value ...): `mapping` with the keys and values, which replace any
    ;; that it has.
    ;; (mapping-set! mapping key-or-value ...): The same as `mapping-set`.
    (define-shared (mapping-set table . contents) map-set)

    ;; (mapping-replace mapping key value): Like `mapping-set`, but only if `mapping` has `key`.
    ;; (mapping-replace! mapping key value): The same as `mapping-replace`.
    (define-shared (mapping-replace table key value) map-replace)

    ;; (mapping-delete mapping key ...): `mapping` without the keys.
    ;; (mapping-delete! mapping key ...): The same as `mapping-delete`.
    (define-shared (mapping-delete table . keys) map-delete-all)

    ;; (mapping-delete-all mapping keys): `mapping` without the list of `keys`.
    ;; (mapping-delete-all! mapping keys): The same as `mapping-delete-all`.
    (define-shared (mapping-delete-all table keys) map-delete-all)

    ;; (mapping-intern mapping key failure): Returns `mapping` and the key's value, after adding the
    ;; result of `(failure)` if the key is missing.
    ;; (mapping-intern! mapping key failure): The same as `mapping-intern`.
    (define-shared (mapping-intern table key failure) map-intern)

    ;; (mapping-update mapping key update [failure] [success]): `mapping` with `update` of the key's
    ;; value, which is found as by `mapping-ref`.
    ;; (mapping-update! mapping key update [failure] [success]): The same as `mapping-update`.
    (define-shared (mapping-update table key update . handlers) map-update)

    ;; (mapping-update/default mapping key update default): `mapping` with `update` of the key's
    ;; value, or of `default`.
    ;; (mapping-update!/default mapping key update default): The same as `mapping-update/default`.
    (define-shared (mapping-update/default table key update default) map-update/default)

    ;; (mapping-pop mapping [failure]): Returns `mapping` without its least key, that key and its
    ;; value. If it is empty, calls `failure`.
    ;; (mapping-pop! mapping [failure]): The same as `mapping-pop`.
    (define-shared (mapping-pop table . failure) map-pop)

    ;; (mapping-search mapping key failure success): Calls `(failure insert ignore)` or `(success
    ;; key value update remove)`, and returns the mapping and the object that result from the
    ;; procedure that this calls.
    ;; (mapping-search! mapping key failure success): The same as `mapping-search`.
    (define-shared (mapping-search table key failure success) map-search)

    ;; (mapping-size mapping): The number of keys.
    (define-shared (mapping-size table) map-size)

    ;; (mapping-find test? mapping failure): Returns the first key and value that pass `test?`, or
    ;; else calls `failure`.
    (define-shared (mapping-find test? table failure) map-find)

    ;; (mapping-count test? mapping): How many keys and values pass `test?`.
    (define-shared (mapping-count test? table) map-count)

    ;; (mapping-any? test? mapping): Whether some key and its value pass `test?`.
    (define-shared (mapping-any? test? table) map-any?)

    ;; (mapping-every? test? mapping): Whether every key and its value pass `test?`.
    (define-shared (mapping-every? test? table) map-every?)

    ;; (mapping-keys mapping): A list of the keys, in order.
    (define-shared (mapping-keys table) map-keys)

    ;; (mapping-values mapping): A list of the values, in the order of their keys.
    (define-shared (mapping-values table) map-values)

    ;; (mapping-entries mapping): Returns a list of the keys and a list of their values.
    (define-shared (mapping-entries table) map-entries)

    ;; (mapping-map procedure comparator mapping): A mapping of the key and value that `procedure`
    ;; returns for each key and value.
    (define-shared (mapping-map proc comparator table) map-map)

    ;; (mapping-map->list procedure mapping): A list of `procedure` of each key and value.
    (define-shared (mapping-map->list proc table) map-map->list)

    ;; (mapping-for-each procedure mapping): Calls `procedure` on each key and value, in order.
    (define-shared (mapping-for-each visit table) map-for-each)

    ;; (mapping-fold combine seed mapping): Calls `(combine key value result)` for each key in
    ;; order, with `seed` as the first result.
    (define-shared (mapping-fold combine seed table) map-fold)

    ;; (mapping-filter test? mapping): A mapping of the keys and values that pass `test?`.
    ;; (mapping-filter! test? mapping): The same as `mapping-filter`.
    (define-shared (mapping-filter test? table) map-filter)

    ;; (mapping-remove test? mapping): A mapping of the keys and values that fail `test?`.
    ;; (mapping-remove! test? mapping): The same as `mapping-remove`.
    (define-shared (mapping-remove test? table) map-remove)

    ;; (mapping-partition test? mapping): The results of `mapping-filter` and `mapping-remove`.
    ;; (mapping-partition! test? mapping): The same as `mapping-partition`.
    (define-shared (mapping-partition test? table) map-partition)

    ;; (mapping-copy mapping): A mapping with the same keys and values, in constant time.
    (define-shared (mapping-copy table) map-copy)

    ;; (mapping->alist mapping): A list of `(key . value)` pairs, in order.
    (define-shared (mapping->alist table) map->alist)

    ;; (alist->mapping comparator alist): A mapping of the `(key . value)` pairs. The first of equal
    ;; keys wins.
    (define-shared (alist->mapping comparator alist) alist->map)

    ;; (alist->mapping! mapping alist): `mapping` with those of the `(key . value)` pairs whose keys
    ;; it lacks.
    (define-shared (alist->mapping! table alist) map-adjoin-alist)

    ;; (mapping=? comparator mapping more ...): Whether the mappings have the same keys, and values
    ;; that are the same to `comparator`.
    (define-shared (mapping=? comparator first . others) map=?)

    ;; (mapping<? comparator mapping more ...): Whether each mapping is a proper part of the next.
    (define-shared (mapping<? comparator first . others) map<?)

    ;; (mapping>? comparator mapping more ...): Whether each mapping has the next as a proper part.
    (define-shared (mapping>? comparator first . others) map>?)

    ;; (mapping<=? comparator mapping more ...): Whether each mapping is part or all of the next.
    (define-shared (mapping<=? comparator first . others) map<=?)

    ;; (mapping>=? comparator mapping more ...): Whether each mapping includes the next.
    (define-shared (mapping>=? comparator first . others) map>=?)

    ;; (mapping-union mapping more ...): A mapping of the keys that any has, each with its first
    ;; value.
    ;; (mapping-union! mapping more ...): The same as `mapping-union`.
    (define-shared (mapping-union first . others) map-union)

    ;; (mapping-intersection mapping more ...): `mapping` with only the keys that all the others
    ;; have.
    ;; (mapping-intersection! mapping more ...): The same as `mapping-intersection`.
    (define-shared (mapping-intersection first . others) map-intersection)

    ;; (mapping-difference mapping more ...): `mapping` without the keys that any other has.
    ;; (mapping-difference! mapping more ...): The same as `mapping-difference`.
    (define-shared (mapping-difference first . others) map-difference)

    ;; (mapping-xor a b): A mapping of the keys that just one of `a` and `b` has.
    ;; (mapping-xor! a b): The same as `mapping-xor`.
    (define-shared (mapping-xor a b) map-xor)))
