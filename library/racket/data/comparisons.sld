;;; The three ways in which hashes and sets compare keys, and the order in which Racket sorts keys.
(define-library (racket data comparisons)
  (export by-eq by-equal by-eqv try-ordering)
  (import (%system) (racket data equality) (only (racket data tables) make-comparison))
  (begin
    ;; by-equal: Compares keys with `equal?`.
    (define by-equal (make-comparison 'equal equal? equal-hash-code))

    ;; by-eqv: Compares keys with `eqv?`.
    (define by-eqv (make-comparison 'eqv eqv? eqv-hash-code))

    ;; by-eq: Compares keys with `eq?`.
    (define by-eq (make-comparison 'eq eq? eq-hash-code))

    (define (rank key)
      (cond ((boolean? key) 0)
            ((char? key) 1)
            ((real? key) 2)
            ((symbol? key) 3)
            ((string? key) 4)
            ((bytevector? key) 5)
            ((null? key) 6)
            ((eq? key (if #f #f)) 7)
            ((eof-object? key) 8)
            (else #f)))

    (define (latin-1 bytes)
      (do ((index (- (bytevector-length bytes) 1) (- index 1))
           (characters '() (cons (integer->char (bytevector-u8-ref bytes index)) characters)))
          ((< index 0) (list->string characters))))

    (define (key<? a b)
      (cond ((not (= (rank a) (rank b))) (< (rank a) (rank b)))
            ((boolean? a) (and (not a) b))
            ((char? a) (char<? a b))
            ((real? a) (< a b))
            ((symbol? a) (string<? (symbol->string a) (symbol->string b)))
            ((string? a) (string<? a b))
            (else (and (bytevector? a) (string<? (latin-1 a) (latin-1 b))))))

    ;; (try-ordering entries): The pairs sorted by their keys if each key is an atom, such as a
    ;; number or a symbol, and otherwise as they are.
    (define (try-ordering entries)
      (if (memq #f (map (lambda (entry) (rank (car entry))) entries))
          entries
          (sort entries (lambda (a b) (key<? (car a) (car b))))))))
