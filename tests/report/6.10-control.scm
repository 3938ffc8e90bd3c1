;; R7RS 6.10 to 6.12: control, exceptions and environments.
(define-syntax all (syntax-rules () ((_ form) (call-with-values (lambda () form) list))))

;; Returning again from a mapping leaves its earlier results alone.
(define (both-returns mapper first second . sequences)
  (let ((k #f) (results '()))
    (let ((result (apply mapper
                         (lambda (item . others)
                           (if (eqv? item first) (call/cc (lambda (here) (set! k here) item)) item))
                         sequences)))
      (set! results (cons result results))
      (if (null? (cdr results)) (k second) (reverse results)))))
(list (both-returns map 2 9 '(1 2 3)) (both-returns map 2 9 '(1 2 3) '(0 0 0))) ; expect (((1 2 3) (1 9 3)) ((1 2 3) (1 9 3)))
(list (both-returns vector-map 2 9 #(1 2)) (both-returns vector-map 2 9 #(1 2) #(0 0))) ; expect ((#(1 2) #(1 9)) (#(1 2) #(1 9)))
(both-returns string-map #\b #\z "abc") ; expect ("abc" "azc")
(for-each (lambda (a b) (display a)) '#0=(1 2 . #0#) '(a b c)) ; expect 121
(begin (vector-for-each (lambda (a b) (display b)) #(1 2) #(a b c)) (string-for-each (lambda (a b) (display a)) "xyz" "1"))
; expect abx

(list (all (call/cc (lambda (k) (k)))) (all (call/cc (lambda (k) (apply k 1 '(2))))) (all (apply values '())))
; expect (() (1 2) ())
(let () (values) (values 1 2) (call/cc (lambda (k) (k 1 2 3))) (for-each (lambda (x) (values)) '(1)) 'ignored) ; expect ignored
(all (dynamic-wind values (lambda () (values 1 2)) (lambda () (values 3 4 5)))) ; expect (1 2)
(all (call/cc (lambda (k) (dynamic-wind values (lambda () (k 1 2)) values)))) ; expect (1 2)

(define (within name thunk)
  (dynamic-wind (lambda () (display "+") (display name)) thunk (lambda () (display "-") (display name))))
(within 'a (lambda ()
             (let ((k (within 'b (lambda () (within 'c (lambda () (call/cc values)))))))
               (when k (within 'd (lambda () (within 'e (lambda () (k #f)))))))))
; expect +a+b+c-c-b+d+e-e-d+b+c-c-b-a
(define setting (make-parameter 'top))
(let ((show (lambda () (display (setting)))))
  (let ((k (call/cc
            (lambda (out)
              (parameterize ((setting 'w))
                (dynamic-wind show (lambda () (parameterize ((setting 'x)) (call/cc out) #f)) show))))))
    (when k (k #f)))) ; expect wwww
(call/cc
 (lambda (out)
   (with-exception-handler
    (lambda (e) (display "outer "))
    (lambda ()
      (dynamic-wind values
                    (lambda () (with-exception-handler (lambda (e) (display "inner ")) (lambda () (out 'left))))
                    (lambda () (raise-continuable 1))))))) ; expect outer left

(all (with-exception-handler (lambda (e) (values e e)) (lambda () (raise-continuable 1)))) ; expect (1 1)
(with-exception-handler - (lambda () (list (raise-continuable 1) (raise-continuable 2)))) ; expect (-1 -2)
(define (seen-by-handler thunk)
  (call/cc (lambda (k) (with-exception-handler (lambda (e) (k (setting))) thunk))))
(seen-by-handler (lambda () (parameterize ((setting 'raiser)) (car 0)))) ; expect raiser
(seen-by-handler (lambda () (with-exception-handler list (lambda () (parameterize ((setting 'raiser)) (raise 0))))))
; expect raiser
(guard (e (#t 'secondary)) (with-exception-handler list (lambda () (+ 1 (error "no"))))) ; expect secondary
(guard (e (#t (list (error-object-irritants e) (file-error? e) (read-error? e)))) (error "")) ; expect (() #f #f)
(map (lambda (test) (test 'other)) (list error-object? file-error? read-error?)) ; expect (#f #f #f)

(all (eval '(values 1 2) (environment '(scheme base)))) ; expect (1 2)
(eval 1 (environment)) ; expect 1
(eval '(quote a) (environment)) ; expect Error
(eval '(set! car cdr) (environment '(scheme base))) ; expect Error
(eval '(let () (define local 1) local) (environment '(scheme base))) ; expect 1
(eval 'when (scheme-report-environment 5)) ; expect error: unbound variable: when
(eval '(let-syntax ((m (syntax-rules () ((_ a ...) `(,a ...))))) (cond (#f => 1) (else (m 1 2)))) (null-environment 5))
; expect (1 2)
(scheme-report-environment 4) ; expect Error
(null-environment 6) ; expect Error
(parameterize ((setting 'caller)) (eval '(setting) (interaction-environment))) ; expect caller
