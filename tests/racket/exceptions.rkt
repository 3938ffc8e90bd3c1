#lang racket
(require rackunit racket/exn)

(define-syntax-rule (check-raises expression kind? message)
  (check-equal? (with-handlers ([kind? exn-message]) expression) message))

(check-raises (error "bad:" 'a "b") exn:fail? "bad: 'a \"b\"")
(check-raises (error 'f "got ~a" 1) exn:fail? "f: got 1")
(check-raises (error 'f) exn? "error: f")
(check-raises (raise-user-error 'f "no") exn:fail:user? "f: no")
(check-raises (raise-argument-error 'f "x?" 1 'a 'b) exn:fail:contract?
              (~a "f: contract violation\n  expected: x?\n  given: 'b\n"
                  "  argument position: 2nd\n  other arguments...:\n   'a"))
(check-raises (raise-arguments-error 'f "m" "a" 1) exn:fail:contract? "f: m\n  a: 1")
(check-raises (raise-result-error 'f "x?" 1) exn?
              "f: contract violation\n  expected: x?\n  result: 1")
(check-raises (raise-type-error 'f "x" 1) exn? "f: expected argument of type <x>; given: 1")
(check-raises (raise-mismatch-error 'f "m: " 'a) exn? "f: m: 'a")
(check-raises (raise-range-error 'f "list" "" 2 '(1) 0 0) exn?
              "f: index is out of range\n  index: 2\n  valid range: [0, 0]\n  list: '(1)")
(check-raises (raise-syntax-error 'f "m") exn:fail:syntax? "f: m")
(check-raises (car 'a) exn:fail:contract? "car: contract violation\n  expected: pair?\n  given: 'a")
(check-raises (+ 'a 1) exn:fail:contract? "+: contract violation\n  expected: number?\n  given: 'a")
(check-raises (/ 1 0) exn:fail:contract:divide-by-zero? "/: division by zero")
(check-raises (1 2) exn:fail:contract?
              (~a "application: not a procedure;\n"
                  " expected a procedure that can be applied to arguments\n  given: 1"))
(check-raises (letrec ([a b] [b (list a)]) a) exn:fail:contract:variable?
              "b: undefined;\n cannot use before initialization")
(check-exn exn:fail:filesystem? (λ () (open-input-file "no such file")))
(check-exn exn:fail:read? (λ () (read (open-input-string "("))))
(check-exn exn:fail:syntax? (λ () (eval '(if 1 2) (make-base-namespace))))

(check-equal? (with-handlers ([string? list] [number? add1]) (raise 1)) 2)
(check-equal? (with-handlers ([number? -]) (with-handlers* ([string? list]) (raise 1))) -1)
(check-equal? (with-handlers ([number? -]) (with-handlers ([number? (λ (n) (raise 2))]) (raise 1)))
              -2)
(check-equal? (call-with-values (λ () (with-handlers () (values 1 2))) list) '(1 2))
(check-equal? (with-handlers ([number? -]) (call-with-exception-handler add1 (λ () (raise 1)))) -2)
(check-false (with-handlers ([exn? exn:break?]) (error "a")))

(struct exn:fail:mine exn:fail (code))
(check-equal? (with-handlers
               ([exn:fail? (match-lambda [(exn:fail:mine text _ code) (list text code)])])
                (raise (exn:fail:mine "m" (current-continuation-marks) 7)))
              '("m" 7))
(check-regexp-match #rx"^m\n" (exn->string (make-exn:fail "m" (current-continuation-marks))))
