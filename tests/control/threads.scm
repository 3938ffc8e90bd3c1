(define (outcomes trials experiment)
  (do ((trial 0 (+ trial 1))
       (seen '() (let ((result (experiment))) (if (memv result seen) seen (cons result seen)))))
      ((= trial trials) (sort seen <))))

;; Every interleaving of two unprotected updates turns up.
(outcomes 1500
          (lambda ()
            (let ((x 10))
              (parallel-execute (lambda () (set! x (* x x))) (lambda () (set! x (+ x 1))))
              x)))
; expect (11 100 101 110 121)

(define (make-serializer)
  (define cell (list #f))
  (lambda (procedure)
    (lambda ()
      (let wait () (when (test-and-set! cell) (wait)))
      (procedure)
      (set-car! cell #f))))

(define x 0)
(outcomes 200
          (lambda ()
            (let ((serialized (make-serializer)))
              (set! x 10)
              (parallel-execute (serialized (lambda () (set! x (* x x))))
                                (serialized (lambda () (set! x (+ x 1)))))
              x)))
; expect (101 121)

;; A thread that waits for another does not keep it from running, even from inside a third.
(define ready #f)
(parallel-execute (lambda () (let wait () (unless ready (wait))) (display "second"))
                  (lambda () (parallel-execute (lambda () (display "first ") (set! ready #t)))))
; expect first second

;; Taking turns runs no `dynamic-wind` thunks, and each thread keeps its own parameters.
(define name (make-parameter #f))

(define (worker own)
  (lambda ()
    (parameterize ((name own))
      (dynamic-wind (lambda () (display "+"))
                    (lambda () (do ((i 0 (+ i 1))) ((= i 200)) (assert (eq? (name) own))))
                    list))))
(parallel-execute (worker 'a) (worker 'b) (worker 'c)) ; expect +++

(guard (e (#t e)) (parallel-execute (lambda () (raise 'failed)) list)) ; expect failed
(parallel-execute 1) ; expect error: parallel-execute: expected a procedure, got 1
