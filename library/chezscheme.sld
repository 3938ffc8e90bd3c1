;;; R6RS, with the additions of Chez Scheme on which portable packages most often lean.

(define-library (chezscheme)
  (export
   add1 call/1cc current-error-port current-input-port current-output-port define-values
   eq-hashtable-contains? eq-hashtable-delete! eq-hashtable-ref eq-hashtable-set!
   eq-hashtable-update! eval fluid-let fx1+ fx1- get-output-string hashtable-values import include
   interaction-environment interpret iota last-pair list-copy list-head load machine-type make-list
   make-parameter merge most-negative-fixnum most-positive-fixnum open-input-string
   open-output-string optimize-level parameterize random scheme-version-number sort sort! sub1 system
   vector-copy 1+ -1+ bytevector current-directory delete-directory directory-list
   directory-separator library-directories rename-file source-directories
   top-level-bound? (rename directory-exists? file-directory?)
   (rename create-directory mkdir) (rename hash-table-weak? hashtable-weak?)
   (rename make-key-weak-eq-hash-table make-weak-eq-hashtable)
   (rename make-key-weak-eq-hash-table make-ephemeron-eq-hashtable)
   (rename make-key-weak-eqv-hash-table make-weak-eqv-hashtable)
   (rename make-key-weak-eqv-hash-table make-ephemeron-eqv-hashtable)
   (rename hashtable-ref symbol-hashtable-ref) (rename hashtable-set! symbol-hashtable-set!)
   (rename fx=? fx=) (rename fx<? fx<) (rename fx>? fx>) (rename fx<=? fx<=) (rename fx>=? fx>=)
   (rename fl=? fl=) (rename fl<? fl<) (rename fl>? fl>) (rename fl<=? fl<=) (rename fl>=? fl>=)
   (rename fxand fxlogand) (rename fxior fxlogor) (rename fxxor fxlogxor) (rename fxnot fxlognot)
   (rename fxarithmetic-shift-left fxsll) (rename fxarithmetic-shift-right fxsra)
   (rename bitwise-ior logor) (rename constructor-descriptor? record-constructor-descriptor?)
   (import (private chez printing)
           (private chez syntax)
           (private string-ports)
           (only (private script data)
                 1- andmap ash atom? enumerate list* logand logior lognot logxor ormap)
           (only (private script control) getenv void)
           (only (private script clock) cpu-time real-time time)
           (only (private script tables) getprop putprop remprop)
           (only (srfi 1) append! reverse!)
           (only (srfi 19)
                 current-time date-zone-offset make-time time-nanosecond time-second time-type
                 time-utc->date time?)
           (only (srfi 143) fxabs fxquotient fxremainder)
           (srfi 111)
           (rnrs) (rnrs eval) (rnrs mutable-pairs) (rnrs mutable-strings) (rnrs r5rs)))
  (import (%system) (private records) (rnrs arithmetic fixnums) (rnrs arithmetic flonums)
          (rnrs arithmetic bitwise) (rnrs hashtables) (rnrs sorting) (only (srfi 132) list-merge)
          (only (private script control) call/1cc))
  (begin
    ;; (record-constructor-descriptor? object): Whether the object is a constructor descriptor.

    ;; (scheme-version-number): Three values, the version of Chez Scheme that this library follows.
    (define (scheme-version-number) (values 9 5 8))

    ;; (machine-type): The symbol `evlis`.
    (define (machine-type) 'evlis)

    ;; (optimize-level [level]): A parameter that changes nothing. Evlis keeps its checks at any level.
    (define optimize-level (make-parameter 2))

    ;; (interpret expression [environment]): Another name for `eval`.
    (define (interpret expression . environment) (apply eval expression environment))

    ;; (library-directories): The folders in which libraries are sought, each paired with itself.
    (define (library-directories)
      (map (lambda (folder) (cons folder folder)) (source-directories)))

    ;; (source-directories): The folders in which `include` looks for a file.
    (define (source-directories) (%library-folders))

    ;; (directory-separator): The character between the parts of a path.
    (define (directory-separator) (string-ref (path-join "a" "b") 1))

    ;; (top-level-bound? name): Whether the name has a value in the interaction environment.
    (define (top-level-bound? name) (environment-bound? (interaction-environment) name))

    ;; (system command): Runs a command in the shell, and gives its exit status.
    (define (system command)
      (%require system string? "a string" command)
      (run-process (list "sh" "-c" command)))

    ;; (sort less? list): A sorted copy of the list. Equal items keep their order.
    (define (sort less? items) (list-sort less? items))

    ;; (sort! less? list): Like `sort`.
    (define (sort! less? items) (list-sort less? items))

    ;; (merge less? first second): The sorted list of the items of two sorted lists.
    (define (merge less? first second) (list-merge less? first second))

    ;; (fx1+ fixnum): The next fixnum.
    (define (fx1+ n) (fx+ n 1))

    ;; (fx1- fixnum): The previous fixnum.
    (define (fx1- n) (fx- n 1))

    ;; (most-positive-fixnum): The greatest fixnum.
    (define (most-positive-fixnum) (greatest-fixnum))

    ;; (most-negative-fixnum): The least fixnum.
    (define (most-negative-fixnum) (least-fixnum))

    ;; (hashtable-values table): A vector of the table's values.
    (define (hashtable-values table) (let-values (((keys items) (hashtable-entries table))) items))

    ;; (eq-hashtable-ref table key default): Like `hashtable-ref`.
    (define eq-hashtable-ref hashtable-ref)

    ;; (eq-hashtable-set! table key value): Like `hashtable-set!`.
    (define eq-hashtable-set! hashtable-set!)

    ;; (eq-hashtable-update! table key procedure default): Like `hashtable-update!`.
    (define eq-hashtable-update! hashtable-update!)

    ;; (eq-hashtable-contains? table key): Like `hashtable-contains?`.
    (define eq-hashtable-contains? hashtable-contains?)

    ;; (eq-hashtable-delete! table key): Like `hashtable-delete!`.
    (define eq-hashtable-delete! hashtable-delete!)))
