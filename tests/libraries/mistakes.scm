;; separate programs

(import (scheme base)) (display 1)  ; expect error: unbound variable: display
(import (scheme base)) (set! car cdr)  ; expect error: `car` is imported, so it cannot be assigned
(import (only (scheme base) nothing))  ; expect error: `nothing` is not among the imported names
(import (no such))  ; expect error: cannot find the library (no such); looked for …
(import (support cycle))  ; expect error: import cycle: (support cycle) imports (support cycle)
(define-library (empty) (export ghost)) (import (empty)) ghost  ; expect error: unbound variable: ghost
(lambda () (import (scheme base)) 1)  ; expect error: `import` belongs at the top level

;; Redefining a macro leaves its earlier uses in the program as they were.
(import (scheme base))
(define-syntax version (syntax-rules () ((_) 1)))
(define (old) (list (version) (later)))
(define-syntax version (syntax-rules () ((_) 2)))
(define newer (version))
(define (version) 3)
(define (later) 'later)
(list (old) newer (version)) ; expect ((1 later) 2 3)
