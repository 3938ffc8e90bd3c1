(define (raised-by thunk) (guard (raised (#t raised)) (thunk)))
(define-syntax caught (syntax-rules () ((_ form) (raised-by (lambda () form)))))

;;; The errors of `error` and of primitives
(for-each (lambda (condition) (write-condition-report condition (current-output-port)) (newline))
          (list (caught (error "Bad thing:" "x" '(1 "y"))) (caught nowhere) (caught (5)) (caught (/ 1 0))
                (caught (car 5)) (caught (error (caught (error "inner" 1))))))
; expect Bad thing: "x" (1 "y")
; expect Unbound variable: nowhere
; expect The object 5 is not applicable.
; expect Division by zero signalled by /.
; expect car: expected a pair, got 5
; expect inner 1
(map (lambda (condition type) (eq? (condition/type condition) type))
     (list (caught (error "a: division by zero")) (caught (car 5)) (caught (string-ref "" 1))
           (caught (car)) (caught (open-input-file "no such file")))
     (list condition-type:simple-error condition-type:wrong-type-argument
           condition-type:bad-range-argument condition-type:wrong-number-of-arguments
           condition-type:file-error))
; expect (#t #t #t #t #t)
(map (lambda (type) ((condition-predicate type) (caught (modulo 1 0))))
     (list condition-type:arithmetic-error condition-type:serious-condition condition-type:illegal-datum))
; expect (#t #t #f)
(let ((simple (caught (error "a" 1))))
  (list (access-condition simple 'irritants) (error-message simple) (error-irritants simple)
        (error-reason simple) (condition/continuation simple)))
; expect ((1) "a" (1) "a 1" #f)
(list (access-condition (caught nowhere) 'name) (access-condition (caught (car 5)) 'datum))
; expect (nowhere 5)
(list (error? (caught (car 5))) (condition? (caught (car 5))) (error? 5) (condition? 5))
; expect (#t #t #f #f)
(access-condition (caught nowhere) 'datum)
; expect error: access-condition: expected a field of the type unbound-variable, got datum
(condition/report-string 5) ; expect error: condition/report-string: expected a condition, got 5

;;; A program's own types
(define overdrawn
  (make-condition-type 'overdrawn condition-type:error '(amount)
                       (lambda (condition port) (format port "Short by ~a." (amount condition)))))
(define amount (condition-accessor overdrawn 'amount))
(define frozen (make-condition-type 'frozen overdrawn '(since)))
(define signal-frozen (condition-signaller frozen '(since amount) standard-error-handler))
(list (condition-type? frozen) (condition-type/error? frozen) (condition-type/field-names frozen))
; expect (#t #t (amount since))
(let ((condition (caught (signal-frozen 'may 3))))
  (list ((condition-predicate overdrawn) condition) (condition/error? condition) (amount condition)
        (procedure? (condition/continuation condition)) (error-object-message condition)))
; expect (#t #t 3 #t "Short by 3.")
(signal-frozen 'may 4) ; expect error: Short by 4.
(signal-frozen 'may) ; expect error: condition-constructor: expected a value for each of (since amount)
(define notice (make-condition-type 'notice condition-type:warning '() "Take note."))
(error? ((condition-constructor notice '()) #f '())) ; expect #f

;;; Handlers decline by returning.
((condition-signaller notice '() condition/report-string)) ; expect "Take note."
(call/cc
 (lambda (leave)
   (bind-condition-handler (list condition-type:error) (lambda (condition) (leave 'outer))
     (lambda ()
       (bind-condition-handler (list notice) (lambda (condition) (leave 'wrong))
         (lambda ()
           (bind-condition-handler '() (lambda (condition) (display "seen ")) (lambda () (car 5)))))))))
; expect seen outer
(list (error? (ignore-errors (lambda () (car 5)))) (ignore-errors (const 1))) ; expect (#t 1)
(begin (display "so far") (warn "Low:" "x" 1))
; expect so far
; expect ;Warning: Low: "x" 1

;;; The hook sees only what nothing handles.
(define (unhandled thunk) (call/cc (lambda (k) (fluid-let ((standard-error-hook k)) (thunk)))))
(map (lambda (thunk) (condition/report-string (unhandled thunk)))
     (list (lambda () nowhere) (lambda () (signal-frozen 'may 5))))
; expect ("Unbound variable: nowhere" "Short by 5.")
(unhandled (lambda () (guard (raised (#t 'handled)) (car 5)))) ; expect handled
(default-object? standard-error-hook) ; expect #t
(fluid-let ((standard-error-hook (lambda (condition) (error "in the hook")))) (car 5))
; expect error: in the hook
(fluid-let ((standard-error-hook values)) (car 5)) ; expect error: car: expected a pair, got 5
