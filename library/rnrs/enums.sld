;;; R6RS's enumerations. A set is an integer with one bit for each symbol of its universe.
(define-library (rnrs enums)
  (export make-enumeration enum-set-universe enum-set-indexer enum-set-constructor enum-set->list
          enum-set-member? enum-set-subset? enum-set=? enum-set-union enum-set-intersection
          enum-set-difference enum-set-complement enum-set-projection define-enumeration)
  (import (%system) (only (srfi 151) bit-set? bitwise-andc2))
  (begin
    ;; `indices` maps each symbol to its place in `symbols`.
    (define-record-type enumeration (make-type symbols indices) #f
      (symbols type-symbols)
      (indices type-indices))

    (define-record-type enum-set (make-set type bits) enum-set?
      (type set-type)
      (bits set-bits))

    (define (type-of who set)
      (if (enum-set? set) (set-type set) (%wrong-type who "an enumeration set" set)))

    (define (index-in type symbol) (hash-table-ref/default (type-indices type) symbol #f))

    (define (universe-of type)
      (make-set type (- (arithmetic-shift 1 (hash-table-size (type-indices type))) 1)))

    (define (subset-of type symbols)
      (define (add bits symbol) (bitwise-ior bits (arithmetic-shift 1 (index-in type symbol))))
      (make-set type (fold-left add 0 symbols)))

    (define (symbols-in who set)
      (filter (lambda (symbol) (enum-set-member? symbol set)) (type-symbols (type-of who set))))

    ;; (make-enumeration symbols): The set of all the symbols in the list, as the universe of a new
    ;; type of enumeration.
    (define (make-enumeration symbols)
      (define indices (make-strong-eqv-hash-table))
      (define (add! seen symbol)
        (%require make-enumeration symbol? "a symbol" symbol)
        (cond ((hash-table-contains? indices symbol) seen)
              (else (hash-table-set! indices symbol (hash-table-size indices))
                    (cons symbol seen))))
      (%require make-enumeration list? "a list" symbols)
      (universe-of (make-type (reverse (fold-left add! '() symbols)) indices)))

    ;; (enum-set-universe set): The set of all the symbols that `set` could have.
    (define (enum-set-universe set) (universe-of (type-of 'enum-set-universe set)))

    ;; (enum-set-indexer set): A procedure that gives a symbol's place in the universe of `set`,
    ;; counting from 0, or `#f` if it has none.
    (define (enum-set-indexer set)
      (let ((type (type-of 'enum-set-indexer set)))
        (lambda (symbol) (index-in type symbol))))

    ;; (enum-set-constructor set): A procedure that makes a set of the same type from a list of
    ;; symbols.
    (define (enum-set-constructor set)
      (define type (type-of 'enum-set-constructor set))
      (define (known? symbol) (index-in type symbol))
      (lambda (symbols)
        (%require enum-set-constructor list? "a list" symbols)
        (for-each (lambda (symbol)
                    (%require enum-set-constructor known? "a symbol of the universe" symbol))
                  symbols)
        (subset-of type symbols)))

    ;; (enum-set->list set): A list of the set's symbols, in the order of its universe.
    (define (enum-set->list set) (symbols-in 'enum-set->list set))

    ;; (enum-set-member? symbol set): Whether the set has the symbol.
    (define (enum-set-member? symbol set)
      (%require enum-set-member? symbol? "a symbol" symbol)
      (let ((index (index-in (type-of 'enum-set-member? set) symbol)))
        (and index (bit-set? index (set-bits set)))))

    (define (projected set type)
      (subset-of type (filter (lambda (symbol) (index-in type symbol)) (enum-set->list set))))

    (define (within? who a b)
      (let ((a-type (type-of who a)) (b-type (type-of who b)))
        (if (eq? a-type b-type)
            (zero? (bitwise-andc2 (set-bits a) (set-bits b)))
            (and (not (memq #f (map (enum-set-indexer b) (type-symbols a-type))))
                 (within? who (projected a b-type) b)))))

    ;; (enum-set-subset? a b): Whether `b` has every symbol of `a`, and the universe of `b` has
    ;; every symbol of the universe of `a`.
    (define (enum-set-subset? a b) (within? 'enum-set-subset? a b))

    ;; (enum-set=? a b): Whether each of the two sets is a subset of the other.
    (define (enum-set=? a b) (and (within? 'enum-set=? a b) (within? 'enum-set=? b a)))

    (define (combined who operation a b)
      (unless (eq? (type-of who a) (type-of who b))
        (%wrong-type who "sets from the same enumeration" (map enum-set->list (list a b))))
      (make-set (set-type a) (operation (set-bits a) (set-bits b))))

    ;; (enum-set-union a b): The set of the symbols that are in either of two sets of one type.
    (define (enum-set-union a b) (combined 'enum-set-union bitwise-ior a b))

    ;; (enum-set-intersection a b): The set of the symbols that are in both of two sets of one type.
    (define (enum-set-intersection a b) (combined 'enum-set-intersection bitwise-and a b))

    ;; (enum-set-difference a b): The set of the symbols of `a` that are not in `b`, which has the
    ;; same type.
    (define (enum-set-difference a b) (combined 'enum-set-difference bitwise-andc2 a b))

    ;; (enum-set-complement set): The set of the symbols of its universe that `set` lacks.
    (define (enum-set-complement set)
      (enum-set-difference (universe-of (type-of 'enum-set-complement set)) set))

    ;; (enum-set-projection a b): The set with the type of `b`, of those symbols of `a` that are in
    ;; its universe.
    (define (enum-set-projection a b)
      (type-of 'enum-set-projection a)
      (projected a (type-of 'enum-set-projection b)))

    ;;; Syntax

    (define (check-names form names symbols)
      (for-each (lambda (name)
                  (unless (memq (syntax->datum name) symbols)
                    (syntax-violation #f "this is not a symbol of the enumeration" form name)))
                names))

    ;; (define-enumeration type (symbol ...) constructor): Defines the macros `(type symbol)`, which
    ;; gives the symbol, and `(constructor symbol ...)`, which gives a set. Both refuse any other
    ;; symbol.
    (define-syntax define-enumeration
      (syntax-rules ()
        ((_ type (symbol ...) constructor)
         (begin
           (define set-of (enum-set-constructor (make-enumeration '(symbol ...))))
           (define-syntax type
             (lambda (form)
               (syntax-case form ()
                 ((_ name) (begin (check-names form (list #'name) '(symbol ...)) #''name)))))
           (define-syntax constructor
             (lambda (form)
               (syntax-case form ()
                 ((_ name (... ...))
                  (begin (check-names form #'(name (... ...)) '(symbol ...))
                         #'(set-of '(name (... ...))))))))))))))
