(import (scheme base) (scheme char) (srfi 69))

(hash-table->alist (alist->hash-table '(("a" . 1) ("A" . 2)) string-ci=?)) ; expect (("a" . 1))
(hash-table->alist (hash-table-merge! (alist->hash-table '((a . 1))) (alist->hash-table '((a . 2)))))
; expect ((a . 2))
(list (hash '(a) 1) (hash-by-identity 'a 1) (string-ci-hash "a" 1)) ; expect (0 0 0)
(alist->hash-table '#0=((a . 1) . #0#)) ; expect error: alist->hash-table: expected a list…
