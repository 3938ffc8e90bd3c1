(import (scheme base) (srfi 64))

(define (kinds-of thunk)
  (let ((runner (test-runner-null)) (kinds '()))
    (test-runner-on-test-end! runner (lambda (r) (set! kinds (cons (test-result-kind r) kinds))))
    (test-with-runner runner (thunk))
    (reverse kinds)))

(kinds-of (lambda () (test-eq 'a 'a) (test-eqv 1 1.0) (test-assert (raise 1))))
; expect (pass fail fail)
(kinds-of (lambda () (test-approximate 1 1.05 0.1) (test-approximate 1 2 0.1)))
; expect (pass fail)
(kinds-of (lambda () (test-error (car 1)) (test-error 1) (test-error string? (raise 'x))))
; expect (pass fail fail)
(kinds-of (lambda () (test-expect-fail 2) (test-assert #f) (test-assert #t) (test-assert #t)))
; expect (xfail xpass pass)
(kinds-of (lambda () (test-group "g" (test-skip "a") (test-assert "a" #t)) (test-assert "a" #t)))
; expect (skip pass)
(kinds-of (lambda () (test-apply "b" (lambda () (test-assert "a" #t) (test-assert "b" #t)))))
; expect (skip pass)

(test-read-eval-string "(+ 1 2)") ; expect 3
(test-read-eval-string "1 2") ; expect Error
(test-assert #t) ; expect error: there is no current test runner: call test-begin first
(test-end) ; expect error: test-end: there is no matching test-begin

(test-begin "report" 2)
(test-equal "sum" 3 (+ 1 2))
(test-skip 1)
(test-assert #f)
(test-end "report")
(test-runner-current)
; expect # of expected passes      1
; expect # of skipped tests        1
; expect #f
(list (test-runner-pass-count (test-runner-get)) (test-runner-skip-count (test-runner-current)))
; expect (1 1)

(define (printed-by thunk)
  (parameterize ((current-output-port (open-output-string)))
    (thunk)
    (get-output-string (current-output-port))))

(printed-by (lambda () (test-with-runner (test-runner-simple) (test-equal "sum" 4 (+ 1 2)))))
; expect "FAIL sum\n  expected: 4\n  actual:   3\n\n"
