;; R7RS 5: definitions, libraries and imports at the REPL.
(begin)
(define-values () (values))
(define-values every (values 1 2))
(let () (begin) (begin (begin (define-values (a . b) (values 1)))) (define-values () (values)) (list every a b))
; expect ((1 2) 1 ())
(let () (define (get) late) (define-values (late) 1) (get)) ; expect 1
((lambda (x) (define x 2) x) 1) ; expect 2

(define-syntax changing (syntax-rules () ((_) 'first)))
(define (expanded-early) (changing))
(define-syntax changing (syntax-rules () ((_) 'second)))
(define (expanded-late) (changing))
(define changing 'variable)
(list (expanded-early) (expanded-late) changing) ; expect (first second variable)
(let () (define-record-type point (point x) point? (x x set-x!)) (map x (list (point 1)))) ; expect (1)

;; A case that starts with an import would be a program, so each of these starts with a definition.
(define mode 'repl)
(define-library (report 1 state)
  (export bump! count (rename count tally) (rename car head) marker marked?)
  (import (scheme base))
  (begin (define count 0))
  (cond-expand ((library (scheme write)) (import (scheme write)) (begin (display "loaded "))) (else))
  (begin (define (bump!) (set! count (+ count 1)))
         (define-syntax marker (syntax-rules ()))
         (define-syntax marked? (syntax-rules (marker) ((_ marker) #t) ((_ other) #f)))))
(define-library (report relay) (import (report 1 state)) (export (rename bump! relay!)))
(define-library (report empty))
(import (prefix (rename (report 1 state) (count tally) (tally count)) s:) (report relay) (report empty))
(begin (s:bump!) (relay!) (list s:count s:tally (s:head '(1)))) ; expect loaded (2 2 1)
(list (s:marked? s:marker) (s:marked? marker)) ; expect (#t #f)
(cond-expand ((library (report relay)) 'found) (else 'missing)) ; expect found

(define mode 'repl)
(import (rename (only (scheme base) else => unquote ... car cdr)
                (else otherwise) (=> then) (unquote insert) (... etc) (car rest) (cdr front)))
(list (cond (#f 1) (otherwise 2)) (cond (3 then -)) `(a (insert (front '(1 . 2)))) (rest '(5)))
; expect (2 -3 (a 2) 5)
(let-syntax ((m (syntax-rules () ((_ a etc) '(a etc))))) (m 1 2 3)) ; expect (1 2 3)
(map (lambda (import-set) (guard (e (#t 'refused)) (environment import-set)))
     '((only (scheme base) no-such-name) (except (scheme base) no-such-name)
       (rename (scheme base) (no-such-name other)) (only (prefix (scheme base) p:) car)))
; expect (refused refused refused refused)
