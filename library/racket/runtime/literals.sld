;;; The objects that Racket's reader has syntax for and Scheme's has not. The reader gives each as a
;;; list of a marker and a datum.
(define-library (racket runtime literals)
  (export make-literal read)
  (import (%system) (racket keywords) (only (racket forms macro-tools) outside-subset)
          (only (racket data boxes) box-immutable)
          (only (racket data hashes)
                make-immutable-hash make-immutable-hasheq make-immutable-hasheqv)
          (only (racket data regexps) pregexp regexp))
  (begin
    (define (malformed what datum)
      (raise (%make-condition 'read (string-append "read: expected " what ", got") (list datum))))

    (define (entries datum)
      (unless (and (list? datum) (not (memq #f (map pair? datum))))
        (malformed "a list of pairs after `#hash`" datum))
      (constant datum))

    ;; A literal is made before `quasiquote` sees it, so an `unquote` in it would stay as it is.
    ;; The search is bounded because the datum may have a cycle.
    (define (constant datum)
      (let search ((part datum) (steps 10000))
        (cond ((or (not (pair? part)) (= steps 0)) steps)
              ((and (memq (car part) '(unquote unquote-splicing)) (pair? (cdr part)))
               (outside-subset "`unquote` in a hash or a box"))
              (else (search (cdr part) (search (car part) (- steps 1))))))
      datum)

    (define (pattern datum)
      (if (bytevector? datum)
          (outside-subset "a byte regexp")
          datum))

    (define (byte-string text)
      (let ((codes (map char->integer (string->list text))))
        (when (> (apply max 0 codes) 255) (malformed "only bytes in a byte string" text))
        (apply bytevector codes)))

    (define (make-literal marker datum)
      (case marker
        ((#%literal-keyword)
         (string->keyword (cond ((symbol? datum) (symbol->string datum))
                                ((number? datum) (number->string datum))
                                (else (malformed "a name after `#:`" datum)))))
        ((#%literal-box) (box-immutable (constant datum)))
        ((#%literal-bytes) (byte-string datum))
        ((#%literal-hash) (make-immutable-hash (entries datum)))
        ((#%literal-hasheq) (make-immutable-hasheq (entries datum)))
        ((#%literal-hasheqv) (make-immutable-hasheqv (entries datum)))
        ((#%literal-regexp) (regexp (pattern datum)))
        ((#%literal-pregexp) (pregexp (pattern datum)))
        (else (malformed "a literal" marker))))

    (define markers
      '(#%literal-keyword #%literal-box #%literal-bytes #%literal-hash #%literal-hasheq
        #%literal-hasheqv #%literal-regexp #%literal-pregexp))

    ;; (read [port]): Reads one datum in Racket's notation.
    ;;
    ;; The datum is new, so it is changed in place. That keeps any cycles that it has.
    (define (read . port)
      (define seen (make-strong-eqv-hash-table))
      (define (first-visit? datum)
        (and (not (hash-table-contains? seen datum)) (begin (hash-table-set! seen datum #t) #t)))
      (let convert ((datum (apply %read-racket port)))
        (cond ((and (pair? datum) (memq (car datum) markers) (pair? (cdr datum)))
               (make-literal (car datum) (convert (cadr datum))))
              ((and (pair? datum) (first-visit? datum))
               (set-car! datum (convert (car datum)))
               (set-cdr! datum (convert (cdr datum)))
               datum)
              ((and (vector? datum) (first-visit? datum))
               (vector-copy! datum 0 (vector-map convert datum))
               datum)
              (else datum))))))
