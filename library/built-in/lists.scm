;;; The list procedures that MIT Scheme and SICP take for granted.

;; (filter keep? list): A new list of the items for which `keep?` is true, in the same order.
(define (filter keep? items)
  (%require filter procedure? "a procedure" keep?)
  (%require filter list? "a list" items)
  (let loop ((rest items) (kept '()))
    (if (pair? rest)
        (loop (cdr rest) (if (keep? (car rest)) (cons (car rest) kept) kept))
        (reverse kept))))

;; (fold-left combine initial list more ...): Combines the items from the left with
;; `(combine result item)`, starting from `initial`.
(define fold-left
  (case-lambda
    ((combine initial items)
     (let loop ((result initial) (rest items))
       (if (pair? rest)
           (loop (combine result (car rest)) (cdr rest))
           (begin (%end-of-list 'fold-left rest items) result))))
    ((combine initial first . more)
     (fold-left (lambda (result row) (apply combine result row)) initial (apply map list first more)))))

;; (fold-right combine initial list more ...): Combines the items from the right with
;; `(combine item result)`, starting from `initial`.
(define fold-right
  (case-lambda
    ((combine initial items)
     (%require fold-right list? "a list" items)
     (fold-left (lambda (result item) (combine item result)) initial (reverse items)))
    ((combine initial first . more)
     ;; One finite list is enough, so the others may be circular.
     (when (null? (filter list? (cons first more)))
       (%wrong-type 'fold-right "at least one finite list" (cons first more)))
     (fold-right (lambda (row result) (apply combine (append row (list result))))
                 initial
                 (apply map list first more)))))

;; (reduce combine default list): Combines the items from the left with `(combine item result)`,
;; starting from the first item. Gives `default` if the list is empty.
(define (reduce combine default items)
  (%require reduce list? "a list" items)
  (if (null? items)
      default
      (fold-left (lambda (result item) (combine item result)) (car items) (cdr items))))

(define (%count? object) (and (exact-integer? object) (>= object 0)))

;; (iota count [start] [step]): A list of `count` numbers that begins at `start` (0 by default) and
;; goes up by `step` (1 by default).
(define iota
  (case-lambda
    ((count) (iota count 0 1))
    ((count start) (iota count start 1))
    ((count start step)
     (%require iota %count? "a count" count)
     (%check-room-for-pairs count)
     (do ((index (- count 1) (- index 1))
          (items '() (cons (+ start (* index step)) items)))
         ((< index 0) items)))))

;; (last-pair list): The last pair of a list that is not empty, so `(1 2 3)` gives `(3)`.
(define (last-pair items)
  (%require last-pair pair? "a pair" items)
  (let loop ((rest items) (behind items) (is-even #f))
    (cond ((not (pair? (cdr rest))) rest)
          ((eq? (cdr rest) behind) (%wrong-type 'last-pair "a list that ends" items))
          (else (loop (cdr rest) (if is-even (cdr behind) behind) (not is-even))))))

;; (list-head list count): A new list of the first `count` items.
(define (list-head items count) (%take 'list-head items count))

(define (%take who items count)
  (unless (%count? count) (%wrong-type who "a non-negative exact integer" count))
  (let loop ((rest items) (left count) (taken '()))
    (cond ((= left 0) (reverse taken))
          ((pair? rest) (loop (cdr rest) (- left 1) (cons (car rest) taken)))
          (else (%too-short who count items)))))

(define (%too-short who count items)
  (%wrong-type who (string-append "a list of length " (number->string count) " or more") items))
