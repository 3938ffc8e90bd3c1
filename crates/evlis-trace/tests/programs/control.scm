(define (from n) (cons-stream n (from (+ n 1))))
(define naturals (from 0))
(display (stream-car (stream-cdr (stream-cdr naturals))))

(define saved #f)
(display (+ 1 (call/cc (lambda (k) (set! saved k) (* 2 (k 5))))))

(define-syntax swap!
  (syntax-rules () ((_ a b) (let ((held a)) (set! a b) (set! b held)))))
(let* ((x 1) (y (+ x 1)))
  (swap! x y))

(let loop ((i 0))
  (when (< i 2) (loop (+ i 1))))
(do ((i 0 (+ i 1))) ((= i 2)) (display i))
(display (guard (problem (#t 'caught)) (+ 1 (raise 'oops))))
(define (fail items) (car items))
(fail 5)
