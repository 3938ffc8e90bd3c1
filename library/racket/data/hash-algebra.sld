;;; racket/hash: combining hashes.
(define-library (racket data hash-algebra)
  (export hash-intersect hash-union hash-union!)
  (import (%system) (racket data checks) (racket data hashes)
          (only (racket keywords) keyword-lambda))
  (begin
    (define-syntax define-merger
      (syntax-rules ()
        ((_ (name table others merge) body ...)
         (define name
           (keyword-lambda name (table . others) ((combine #f) (combine/key #f))
             (define (merge key old new)
               (cond (combine/key (combine/key key old new))
                     (combine (combine old new))
                     (else (fail 'name "duplicate values for key:" key))))
             body ...)))))

    (define (add-all table others put merge)
      (fold-left (lambda (table entry)
                   (let ((key (car entry)) (new (cdr entry)))
                     (put table key
                          (if (hash-has-key? table key) (merge key (hash-ref table key) new) new))))
                 table
                 (apply append (map hash->list others))))

    ;; (hash-union hash other ... [#:combine combine] [#:combine/key combine]): An immutable hash
    ;; with the entries of them all. A shared key needs a procedure to combine its values.
    (define-merger (hash-union table others merge) (add-all table others hash-set merge))

    ;; (hash-union! hash other ... [#:combine combine] [#:combine/key combine]): Like `hash-union`,
    ;; but it changes a mutable hash.
    (define-merger (hash-union! table others merge)
      (add-all table others (lambda (table key value) (hash-set! table key value) table) merge)
      (if #f #f))

    ;; (hash-intersect hash other ... [#:combine combine] [#:combine/key combine]): An immutable
    ;; hash of the keys that they all have, with their values combined.
    (define-merger (hash-intersect table others merge)
      (fold-left (lambda (result key)
                   (if (memq #f (map (lambda (other) (hash-has-key? other key)) others))
                       (hash-remove result key)
                       (hash-set result key
                                 (fold-left (lambda (old other)
                                              (merge key old (hash-ref other key)))
                                            (hash-ref table key)
                                            others))))
                 table
                 (hash-keys table)))))
