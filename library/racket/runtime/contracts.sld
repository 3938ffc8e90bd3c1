;;; Contracts as values. A flat one is a predicate, and any other wraps the value that it guards.
(define-library (racket runtime contracts)
  (export contract? flat-contract? contract-name flat-named-contract flat-contract any/c none/c
          and/c or/c (rename or/c first-or/c) not/c listof non-empty-listof list/c cons/c vectorof
          vector/c hash/c set/c box/c =/c </c >/c <=/c >=/c between/c (rename between/c real-in)
          integer-in natural-number/c false/c one-of/c (rename one-of/c symbols) string-len/c
          make-contract projection guarded blame-within blame-swapped fail-blame)
  (import (%system) (only (racket forms macro-tools) outside-subset)
          (only (racket data base-lists) andmap filter findf ormap)
          (only (racket data boxes) box? unbox)
          (only (racket data equality) equal?)
          (only (racket data functions) object-name standing-for)
          (only (racket data hashes) hash-keys hash-values hash?)
          (only (racket data regexps) regexp-match? regexp?)
          (only (racket data sets) set->list set?)
          (only (racket runtime exn) current-continuation-marks exn:fail:contract:blame)
          (only (racket runtime format) format)
          (only (racket runtime handlers) raise))
  (begin
    ;; `admits?` is what can be checked at once. `wrap` takes a value that passes it, and the blame.
    (define-record-type %contract (make-contract name admits? wrap) wrapping-contract?
      (name wrapping-name)
      (admits? wrapping-admits?)
      (wrap wrapping-wrap))

    ;; `owner?` tells whether the fault would be that of the guarded value, and not of its user.
    (define-record-type %blame (make-blame name contract owner? places) #f
      (name blame-name)
      (contract blame-contract)
      (owner? blame-owner?)
      (places blame-places))

    (define (blame-within blame place)
      (make-blame (blame-name blame) (blame-contract blame) (blame-owner? blame)
                  (string-append place " of\n      " (blame-places blame))))

    (define (blame-swapped blame)
      (make-blame (blame-name blame) (blame-contract blame) (not (blame-owner? blame))
                  (blame-places blame)))

    (define (fail-blame blame expected value)
      (raise (exn:fail:contract:blame
              (format (if (blame-owner? blame)
                          "~a: broke its own contract\n  promised: ~a\n  produced: ~v\n  in: ~a~a"
                          "~a: contract violation\n  expected: ~a\n  given: ~v\n  in: ~a~a")
                      (blame-name blame) expected value (blame-places blame)
                      (contract-name (blame-contract blame)))
              (current-continuation-marks)
              #f)))

    (define names (make-key-weak-eqv-hash-table))

    (define (literal? object)
      (or (symbol? object) (boolean? object) (null? object) (char? object) (number? object)
          (string? object) (regexp? object)))

    ;; (flat-contract? object): Whether the object is a predicate or a constant.
    (define (flat-contract? object) (or (procedure? object) (literal? object)))

    ;; (contract? object): Whether the object can be used as a contract.
    (define (contract? object) (or (flat-contract? object) (wrapping-contract? object)))

    ;; (contract-name contract): How the contract is written in messages.
    (define (contract-name contract)
      (cond ((wrapping-contract? contract) (wrapping-name contract))
            ((procedure? contract)
             (or (hash-table-ref/default names contract #f) (object-name contract) '???))
            (else (format "~v" contract))))

    ;; (flat-contract contract): The predicate for what can be checked at once.
    (define (flat-contract contract)
      (cond ((procedure? contract) contract)
            ((wrapping-contract? contract) (wrapping-admits? contract))
            ((number? contract) (lambda (value) (and (number? value) (= value contract))))
            ((regexp? contract)
             (lambda (value) (and (string? value) (regexp-match? contract value))))
            ((literal? contract) (lambda (value) (equal? value contract)))
            (else (%wrong-type 'contract "contract?" contract))))

    ;; (flat-named-contract name contract): The contract, under that name in messages.
    (define (flat-named-contract name contract)
      (let* ((admits? (flat-contract contract)) (named (lambda (value) (admits? value))))
        (hash-table-set! names named name)
        named))

    ;; A procedure that checks a value, and gives what to use in its place.
    (define (projection contract blame)
      (let ((admits? (flat-contract contract)))
        (lambda (value)
          (cond ((not (admits? value)) (fail-blame blame (contract-name contract) value))
                ((wrapping-contract? contract) ((wrapping-wrap contract) value blame))
                (else value)))))

    ;; The value as others see it, when `name` has promised that it keeps the contract.
    (define (guarded name contract value)
      (let ((checked ((projection contract (make-blame name contract #t "")) value)))
        (if (and (procedure? checked) (not (eq? checked value)))
            (standing-for value checked)
            checked)))

    ;; The result is flat if all the parts are. `wrap` is #f if they must be.
    (define (compound head parts admits? wrap)
      (let ((name (cons head (map contract-name parts))))
        (cond ((andmap flat-contract? parts) (flat-named-contract name admits?))
              (wrap (make-contract name admits? wrap))
              (else (outside-subset (format "a contract that is not flat in `~a`" head))))))

    (define (project contract value blame) ((projection contract blame) value))

    ;; (any/c value): The contract that accepts any value.
    (define (any/c value) #t)

    ;; (none/c value): The contract that accepts no value.
    (define (none/c value) #f)

    ;; false/c: The contract that accepts only `#f`.
    (define false/c #f)

    ;; (natural-number/c value): The contract for a non-negative exact integer.
    (define (natural-number/c value) (%count? value))

    ;; (and/c contract ...): The contract that requires them all.
    (define (and/c . parts)
      (let ((tests (map flat-contract parts)))
        (compound 'and/c parts
                  (lambda (value) (andmap (lambda (test) (test value)) tests))
                  (lambda (value blame)
                    (fold-left (lambda (value part) (project part value blame)) value parts)))))

    ;; (or/c contract ...): The contract that requires one of them.
    (define (or/c . parts)
      (let ((tests (map flat-contract parts)))
        (compound 'or/c parts
                  (lambda (value) (ormap (lambda (test) (test value)) tests))
                  (lambda (value blame)
                    (project (findf (lambda (part) ((flat-contract part) value))
                                    (append (filter flat-contract? parts) parts))
                             value blame)))))

    ;; (one-of/c constant ...): The contract for one of the constants.
    (define (one-of/c . constants) (apply or/c constants))

    ;; (not/c contract): The contract for the values that a flat one refuses.
    (define (not/c part)
      (let ((test (flat-contract part)))
        (compound 'not/c (list part) (lambda (value) (not (test value))) #f)))

    (define (container head part kind? items-of wrap)
      (let ((test (flat-contract part)))
        (compound head (list part)
                  (lambda (value) (and (kind? value) (andmap test (items-of value)) #t))
                  wrap)))

    (define (each-wrapped part)
      (lambda (items blame) (map (projection part (blame-within blame "an element")) items)))

    ;; (listof contract): The contract for a list of such items.
    (define (listof part) (container 'listof part list? values (each-wrapped part)))

    ;; (non-empty-listof contract): Like `listof`, with at least one item.
    (define (non-empty-listof part)
      (container 'non-empty-listof part (lambda (it) (and (pair? it) (list? it))) values
                 (each-wrapped part)))

    ;; (vectorof contract): The contract for a vector that holds such items when it is checked.
    (define (vectorof part) (container 'vectorof part vector? vector->list #f))

    ;; (set/c contract): The contract for a set that holds such members when it is checked.
    (define (set/c part) (container 'set/c part set? set->list #f))

    ;; (box/c contract): The contract for a box that holds such a value when it is checked.
    (define (box/c part) (container 'box/c part box? (lambda (box) (list (unbox box))) #f))

    ;; (hash/c key value): The contract for a hash that holds such entries when it is checked.
    (define (hash/c key value)
      (compound 'hash/c (list key value)
                (lambda (table)
                  (and (hash? table)
                       (andmap (flat-contract key) (hash-keys table))
                       (andmap (flat-contract value) (hash-values table))))
                #f))

    (define (each-admitted? parts items)
      (and (list? items)
           (= (length items) (length parts))
           (andmap (lambda (part item) ((flat-contract part) item)) parts items)))

    ;; (list/c contract ...): The contract for a list with one item for each.
    (define (list/c . parts)
      (compound 'list/c parts
                (lambda (items) (each-admitted? parts items))
                (lambda (items blame)
                  (map (lambda (part it) (project part it blame)) parts items))))

    ;; (vector/c contract ...): The contract for a vector with one item for each.
    (define (vector/c . parts)
      (compound 'vector/c parts
                (lambda (items) (and (vector? items) (each-admitted? parts (vector->list items))))
                #f))

    ;; (cons/c first rest): The contract for a pair with such parts.
    (define (cons/c first rest)
      (compound 'cons/c (list first rest)
                (lambda (it)
                  (and (pair? it) (each-admitted? (list first rest) (list (car it) (cdr it)))))
                (lambda (it blame)
                  (cons (project first (car it) blame) (project rest (cdr it) blame)))))

    (define-syntax define-comparison
      (syntax-rules ()
        ((_ (name bound ...) value test)
         (define (name bound ...)
           (flat-named-contract (list 'name bound ...) (lambda (value) test))))))

    ;; (=/c number): The contract for a real number equal to this one.
    (define-comparison (=/c bound) n (and (real? n) (= n bound)))

    ;; (</c number): The contract for a real number below this one.
    (define-comparison (</c bound) n (and (real? n) (< n bound)))

    ;; (>/c number): The contract for a real number above this one.
    (define-comparison (>/c bound) n (and (real? n) (> n bound)))

    ;; (<=/c number): The contract for a real number no greater than this one.
    (define-comparison (<=/c bound) n (and (real? n) (<= n bound)))

    ;; (>=/c number): The contract for a real number no less than this one.
    (define-comparison (>=/c bound) n (and (real? n) (>= n bound)))

    ;; (between/c least most): The contract for a real number in the range.
    (define-comparison (between/c least most) n (and (real? n) (<= least n most)))

    ;; (integer-in least most): The contract for an exact integer in the range. `#f` is no bound.
    (define-comparison (integer-in least most) n
      (and (exact-integer? n) (<= (or least n) n (or most n))))

    ;; (string-len/c size): The contract for a string shorter than this.
    (define-comparison (string-len/c size) text
      (and (string? text) (< (string-length text) size)))))
