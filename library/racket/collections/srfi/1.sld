;;; SRFI 1 with Racket's `equal?`, which looks into structures, hashes and boxes.
(define-library (racket collections srfi 1)
  (export delete delete-duplicates alist-delete
          (rename delete delete!) (rename delete-duplicates delete-duplicates!)
          (rename alist-delete alist-delete!)
          (import (only (racket data base-lists) assoc member)
                  (except (srfi 1) alist-delete alist-delete! assoc delete delete! delete-duplicates
                          delete-duplicates! member set-car! set-cdr!)))
  (import (except (scheme base) equal?) (only (racket data equality) equal?)
          (prefix (only (srfi 1) alist-delete delete delete-duplicates) srfi:))
  (begin
    (define (or-equal optional) (if (pair? optional) (car optional) equal?))

    ;; (delete item list [same?]): The list without the items that are the same as `item`.
    (define (delete item items . same?) (srfi:delete item items (or-equal same?)))

    ;; (delete-duplicates list [same?]): The list with only the first of any items that are the
    ;; same.
    (define (delete-duplicates items . same?) (srfi:delete-duplicates items (or-equal same?)))

    ;; (alist-delete key pairs [same?]): The association list without the pairs for the key.
    (define (alist-delete key pairs . same?) (srfi:alist-delete key pairs (or-equal same?)))))
