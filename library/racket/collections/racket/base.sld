;;; The names of `#lang racket/base`.
(define-library (racket collections racket base)
  (export
   ;; (define (name parameter ...) body ...): Makes a procedure, or with just a name a variable.
   ;; (lambda (parameter ...) body ...): A procedure. A parameter may be `[name default]`, and may
   ;; have a keyword before it.
   ;; (λ (parameter ...) body ...): The same as `lambda`.
   ;; (module name language form ...): Declares a module, for `(require 'name)`.
   ;; (module+ name form ...): Adds to a submodule. `evlis` runs `main`, and `evlis test` runs
   ;; `test`.
   ;; (provide specification ...): Exports names from a module.
   ;; (#%provide specification ...): The same as `provide`.
   ;; (require specification ...): Imports from collections and files.
   ;; (local-require specification ...): Like `require`, in any body.
   ;; (#%print-values result): Prints the values of an expression in a module.
   ... => _ and begin bound-identifier=? case-lambda cond define-values do else
   free-identifier=? generate-temporaries identifier? let let* let*-values let-syntax let-values
   letrec-syntax or parameterize quasiquote quasisyntax quote set! syntax
   syntax->datum syntax-case syntax-rules unless unquote unquote-splicing unsyntax
   unsyntax-splicing when with-syntax
   (rename letrec* letrec) (rename %racket:define define) (rename %racket:lambda lambda)
   (rename %racket:lambda λ) (rename %racket:module module) (rename %racket:module+ module+)
   (rename %racket:provide provide) (rename %racket:provide #%provide)
   (rename %racket:require require) (rename %racket:require local-require)
   (rename %racket:require #%require)
   (import
    (only (racket runtime literals) read)
    (except (racket keywords) given-keywords keyword-lambda lambda-code with-any-keywords)
    (only (racket structs) struct->vector struct-type? struct?)
    (except (racket forms control) local)
    (except (racket forms macros) format-id)
    (except (racket forms struct) make-constructor-style-printer)
    (except (racket forms for) for*/mutable-set for*/set for*/stream for/mutable-set for/set
      for/stream)
    (except (racket runtime printer) print-values value->string)
    (except (racket runtime format) format-for)
    (except (racket runtime exn) exn:fail:contract:blame exn:fail:contract:blame? exn:misc:match
      exn:misc:match?)
    (except (racket runtime handlers) catching)
    (racket runtime errors)
    (except (racket runtime sequences) cursor-of in-set in-stream sequence->list sequence-append
      sequence-filter sequence-fold sequence-for-each sequence-length sequence-map sequence-ref
      in-slice sequence-andmap sequence-count sequence-ormap sequence-tail settled)
    (racket runtime namespaces)
    (racket data equality)
    (except (racket data lists) add-between append* append-map argmax argmin cartesian-product
      check-duplicates combinations cons? count drop drop-common-prefix drop-right dropf
      dropf-right eighth empty empty? fifth filter-map filter-not first flatten fourth group-by
      inclusive-range index-of index-where indexes-of indexes-where last last-pair list-prefix?
      list-set list-update make-list ninth partition permutations range remf remf*
      remove-duplicates rest second seventh shuffle sixth split-at split-at-right
      split-common-prefix splitf-at splitf-at-right take take-common-prefix take-right takef
      takef-right tenth third)
    (except (racket data strings) non-empty-string? string-append* string-contains? string-join
      string-normalize-spaces string-prefix? string-replace string-split string-suffix?
      string-trim)
    (racket data characters)
    (except (racket data numbers) conjugate cosh degrees->radians exact-ceiling exact-floor
      exact-round exact-truncate infinite? nan? natural? negative-integer? nonnegative-integer?
      nonpositive-integer? order-of-magnitude pi positive-integer? radians->degrees sgn sinh sqr
      tanh ~r)
    (only (racket data vectors) build-vector list->vector make-vector vector
      vector->immutable-vector vector->list vector->values vector-copy! vector-fill!
      vector-immutable vector-length vector-ref vector-set! vector?)
    (except (racket data bytes) bytes-append* bytes-join)
    (racket data boxes)
    (except (racket data hashes) immutable?)
    (racket data regexps)
    (except (racket data functions) boolean=? conjoin const curry curryr disjoin false false?
      identity negate standing-for symbol=? true xor)
    (except (racket data ports) call-with-input-string call-with-output-string copy-port
      file->lines file->list file->string file->value open-output-nowhere port->lines port->list
      port->string read with-input-from-string with-output-to-string)
    (rename (only (racket runtime printer) print-values) (print-values #%print-values))))
  (import (%system)))
