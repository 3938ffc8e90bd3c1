;;; What a script sees without importing it, if the name is not a built-in one. The expander looks
;;; names up among these imports, of which the later take precedence.
(define-library (private script names)
  (import (rnrs lists) (rnrs sorting) (rnrs hashtables)
          (rnrs arithmetic fixnums) (rnrs arithmetic flonums) (rnrs arithmetic bitwise)
          (only (rnrs base) assertion-violation div mod div-and-mod div0 mod0 div0-and-mod0)
          (only (rnrs conditions) condition condition? condition-message condition-irritants
                condition-who message-condition? irritants-condition? who-condition?
                assertion-violation? violation? warning? make-error make-message-condition
                make-irritants-condition make-who-condition)
          (only (rnrs io ports) call-with-string-output-port open-string-input-port
                open-string-output-port get-char get-datum get-line get-string-all get-string-n
                lookahead-char put-char put-datum put-string get-u8 lookahead-u8 put-u8
                get-bytevector-all get-bytevector-n put-bytevector port-eof?)
          (only (rnrs records syntactic) record-type-descriptor record-constructor-descriptor)
          (rnrs records procedural) (rnrs records inspection)
          (only (chezscheme) fx= fx< fx> fx<= fx>= fl= fl< fl> fl<= fl>= fx1+ fx1- fxlogand fxlogor
                fxlogxor fxlognot fxsll fxsra fxquotient fxremainder most-positive-fixnum
                most-negative-fixnum hashtable-values eq-hashtable-ref eq-hashtable-set!
                eq-hashtable-update! eq-hashtable-contains? eq-hashtable-delete! display-condition
                syntax->list)
          (srfi 1) (srfi 2) (srfi 14) (srfi 27) (srfi 69) (srfi 111) (srfi 151)
          (except (srfi 13) let-string-start+end string-parse-start+end string-parse-final-start+end
                  check-substring-spec substring-spec-ok? make-kmp-restart-vector kmp-step
                  string-kmp-partial-search)
          (only (srfi 133) vector-count vector-fold vector-index)
          (evlis script)
          (private script yielding)))
