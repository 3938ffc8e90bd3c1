;;; R6RS's list utilities. Where R7RS or SRFI 1 has the same meaning, this has the same binding.
(define-library (rnrs lists)
  (export find for-all exists filter partition fold-left fold-right remp remove remv remq memp
          member memv memq assp assoc assv assq cons*)
  (import (rename (%system) (fold-left fold-any-left) (fold-right fold-any-right))
          (only (srfi 1) find partition cons*))
  (begin
    ;;; Searching

    ;; A search may stop early, so it checks the list as it goes. `behind` follows at half speed,
    ;; and meeting it shows a cycle.
    (define-syntax search
      (syntax-rules ()
        ((_ who test? items (rest continue) at-end at-pair)
         (begin
           (%require who procedure? "a procedure" test?)
           (let loop ((rest items) (behind items) (is-even #f))
             (define-syntax continue
               (syntax-rules ()
                 ((_) (if (eq? (cdr rest) behind)
                          (%wrong-type 'who "a list" items)
                          (loop (cdr rest) (if is-even (cdr behind) behind) (not is-even))))))
             (if (pair? rest) at-pair (begin (%end-of-list 'who rest items) at-end)))))))

    (define (different-lengths who lists) (%wrong-type who "lists of the same length" lists))

    ;; Makes `for-all` or `exists`. `combine` is `and` or `or`.
    (define-syntax quantifier
      (syntax-rules ()
        ((_ who combine)
         (case-lambda
           ((test? items)
            (search who test? items (rest continue)
              (combine)
              (if (null? (cdr rest)) (test? (car rest)) (combine (test? (car rest)) (continue)))))
           ((test? first . more)
            (let ((lists (cons first more)))
              (%require who procedure? "a procedure" test?)
              (let loop ((tails lists))
                (if (for-all null? tails)
                    (combine)
                    (let* ((row (or (%cars 'who tails) (different-lengths 'who lists)))
                           (next (map cdr tails)))
                      (if (for-all null? next)
                          (apply test? row)
                          (combine (apply test? row) (loop next))))))))))))

    ;; (for-all test? list more ...): `#f` if `test?` fails on any of the lists' items, or else its
    ;; last result, or `#t` if there are none.
    (define for-all (quantifier for-all and))

    ;; (exists test? list more ...): The first true result of `test?` on the lists' items, or `#f`.
    (define exists (quantifier exists or))

    ;; (memp test? list): The rest of the list from the first item that passes `test?`, or `#f`.
    (define (memp test? items)
      (search memp test? items (rest continue)
        #f
        (if (test? (car rest)) rest (continue))))

    ;; (assp test? pairs): The first pair in the list `pairs` whose car passes `test?`, or `#f`.
    (define (assp test? entries)
      (search assp test? entries (rest continue)
        #f
        (let ((entry (car rest)))
          (%require assp pair? "a pair" entry)
          (if (test? (car entry)) entry (continue)))))

    ;;; Folding

    (define (check-lengths who lists)
      (for-each (lambda (items) (unless (list? items) (%wrong-type who "a list" items))) lists)
      (unless (apply = (map length lists)) (different-lengths who lists)))

    (define-syntax folder
      (syntax-rules ()
        ((_ who fold)
         (case-lambda
           ((combine initial items)
            (%require who procedure? "a procedure" combine)
            (fold combine initial items))
           ((combine initial first . more)
            (%require who procedure? "a procedure" combine)
            (check-lengths 'who (cons first more))
            (apply fold combine initial first more))))))

    ;; (fold-left combine initial list more ...): Combines the items from the left with
    ;; `(combine result item ...)`, starting from `initial`. The lists must have the same length.
    (define fold-left (folder fold-left fold-any-left))

    ;; (fold-right combine initial list more ...): Combines the items from the right with
    ;; `(combine item ... result)`, starting from `initial`. The lists must have the same length.
    (define fold-right (folder fold-right fold-any-right))

    ;;; Removing

    (define (without who drop? items)
      (unless (list? items) (%wrong-type who "a list" items))
      (filter (lambda (item) (not (drop? item))) items))

    ;; (remp drop? list): A new list of the items for which `drop?` is false.
    (define (remp drop? items)
      (%require remp procedure? "a procedure" drop?)
      (without 'remp drop? items))

    ;; (remove object list): A new list of the items that are not `equal?` to the object.
    (define (remove object items) (without 'remove (lambda (item) (equal? item object)) items))

    ;; (remv object list): A new list of the items that are not `eqv?` to the object.
    (define (remv object items) (without 'remv (lambda (item) (eqv? item object)) items))

    ;; (remq object list): A new list of the items that are not `eq?` to the object.
    (define (remq object items) (without 'remq (lambda (item) (eq? item object)) items))))
