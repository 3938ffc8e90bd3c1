;;; The part of racket/list that Evlis has.
(define-library (racket collections racket list)
  (export
   (import
    (only (racket data lists) add-between append* append-map argmax argmin cartesian-product
      check-duplicates combinations cons? count drop drop-common-prefix drop-right dropf
      dropf-right eighth empty empty? fifth filter-map filter-not first flatten fourth group-by
      inclusive-range index-of index-where indexes-of indexes-where last last-pair list-prefix?
      list-set list-update make-list ninth partition permutations range remf remf*
      remove-duplicates rest second seventh shuffle sixth split-at split-at-right
      split-common-prefix splitf-at splitf-at-right take take-common-prefix take-right takef
      takef-right tenth third)
    (only (racket data views) in-combinations in-permutations))))
