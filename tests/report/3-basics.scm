;; R7RS 3: regions, disjoint types, fresh storage and tail calls.
;; max-heap: 4M
(let ((if list) (quote -) (define +)) (if '1 (define 2 3) 4)) ; expect (-1 5 4)
((lambda lambda lambda) 1) ; expect (1)
(let ((begin list)) (begin 1 2)) ; expect (1 2)

(define-record-type thing (make-thing) thing?)
(define tests
  (list boolean? bytevector? char? eof-object? null? number? pair? port? procedure? string? symbol?
        vector? thing?))
(map (lambda (object) (length (filter (lambda (test) (test object)) tests)))
     (list #f #u8() #\a (eof-object) '() 1+i '(1) (current-input-port) car "" 'a #() (make-thing)
           (call/cc values) (make-parameter 1) current-output-port))
; expect (1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1)

(define (fresh? make) (not (eq? (make) (make))))
(let ((text "a") (items '(1)) (cells #(1)) (bytes #u8(1)))
  (map fresh? (list (lambda () (string-append text)) (lambda () (substring text 0 1))
                    (lambda () (apply list items)) (lambda () (apply (lambda all all) items))
                    (lambda () (append items '())) (lambda () (reverse items))
                    (lambda () (vector-append cells)) (lambda () (bytevector-append bytes)))))
; expect (#t #t #t #t #t #t #t #t)

(define-syntax finishes
  (syntax-rules ()
    ((_ again form)
     (let loop ((turns 150000))
       (let ((again (lambda ignored (loop (- turns 1))))) (if (zero? turns) 'ok form))))))
(list (finishes again (case 1 ((1) => again))) (finishes again (case 1 ((2) 2) (else => again)))
      (finishes again (let*-values (((a) 1) (b (values))) (again)))
      (finishes again (letrec* ((a 1)) (again))) (finishes again (letrec-syntax () (again)))
      (finishes again (cond-expand (else (again)))) (finishes again (guard (e (#t (again))) (raise 1))))
; expect (ok ok ok ok ok ok ok)
