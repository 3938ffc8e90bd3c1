;;; Procedures
(list (eq? (void 1) unspecific) (eq? *unspecified* (if #f #f)) ((constant-procedure 1) 2))
; expect (#t #t 1)
(list (identity-procedure 1) ((negate <) 1 2) ((compose - + floor/) 7 2)) ; expect (1 #f -4)
(with-values (lambda () (values 1 2)) list) ; expect (1 2)
(let ((p (make-settable-parameter 1))) (p 2) (p)) ; expect 2

;;; Escapes and loops
(map (lambda (call) (call (lambda (k) (+ 1 (k 5))))) (list call-with-escape-continuation call/ec call/1cc))
; expect (5 5 5)
(let/ec leave (leave 1) 2) ; expect 1
(let ((i 0) (seen '()))
  (let ((result (while #t
                  (set! i (+ i 1))
                  (when (odd? i) (continue))
                  (when (> i 4) (break))
                  (set! seen (cons i seen)))))
    (list result seen (while #f) (while #t (break 'out)))))
; expect (#t (4 2) #f out)

;;; Guile's exceptions
(catch 'outer (lambda () (catch 'inner (lambda () (throw 'outer 1 2)) (const 'wrong))) list)
; expect (outer 1 2)
(map (lambda (thunk) (catch #t thunk (lambda (key . rest) key)))
     (list (lambda () (car 1)) (lambda () (/ 1 0)) (lambda () (error "x")) (lambda () nowhere)
           (lambda () (vector-ref (vector) 0))))
; expect (wrong-type-arg numerical-overflow misc-error unbound-variable out-of-range)
(throw 'lost 1) ; expect error: uncaught throw to lost: 1
(list (false-if-exception (car 1)) (false-if-exception 1)) ; expect (#f 1)
(errorf 'parse "no ~s here" "x") ; expect error: parse: no "x" here

;;; Definitions and modules
(declare (usual-integrations))
(define-integrable (double x) (* 2 x))
(define-public one 1)
(define-syntax-rule (all x ...) "Makes a list." (list x ...))
(all (double one) 3) ; expect (2 3)
(use-modules (ice-9 format) (srfi srfi-26) (ice-9 match) (ice-9 receive))
(match (map (cut + 1 <>) '(1 2)) ((a b) (* a b))) ; expect 6
(use-modules (ice-9 textual-ports))
(get-string-all (open-input-string "text")) ; expect "text"
(use-modules (ice-9 popen)) ; expect error: …

;;; Environments and the process
(environment-define system-global-environment 'size '(1))
(environment-assign! system-global-environment 'size '(2))
(list (defined? 'size) (defined? 'nowhere) (environment-lookup system-global-environment 'size)
      (primitive-eval 'size)) ; expect (#t #f (2) (2))
(list (getenv "NO SUCH NAME") (equal? (cdr (program-arguments)) (command-line-arguments)) (eq? quit exit))
; expect (#f #t #t)

;;; Clocks
(map (lambda (clock) (let ((before (clock))) (<= 0 before (clock))))
     (list real-time real-time-clock process-time-clock cpu-time system-clock get-internal-real-time
           get-internal-run-time))
; expect (#t #t #t #t #t #t #t)
(list (< (abs (- (current-time) (current-second))) 60) (internal-time/ticks->seconds 1500)
      internal-time-units-per-second) ; expect (#t 1.5 1000000)
(with-timings (const 'result) (lambda (run collecting real) (display (>= real 0)))) ; expect #tresult
(let* ((value #f) (text (with-output-to-string (lambda () (set! value (time (+ 1 2)))))))
  (list value (regex-replace "[0-9.]+" text "N"))) ; expect (3 "; took N s\n")

;;; A loop's test may give any value, and its body may have definitions.
(let ((rest '(1 2 3)) (sum 0))
  (while (memv 3 rest) (set! sum (+ sum (car rest))) (set! rest (cdr rest)))
  (while (< sum 8) (define next (+ sum 1)) (set! sum next))
  sum) ; expect 8
