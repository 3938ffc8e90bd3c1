;;; SRFI 27: sources of random numbers. They are not fit for cryptography.
(define-library (srfi 27)
  (export random-integer random-real default-random-source make-random-source random-source?
          random-source-state-ref random-source-state-set! random-source-randomize!
          random-source-pseudo-randomize! random-source-make-integers random-source-make-reals)
  (import (%system))
  (begin
    (define-record-type random-source (source-with state) random-source? (state state-of))

    (define (make-random-source) (source-with (make-bytevector 8 0)))

    (define default-random-source (source-with %random-state))

    (define (random-source-state-ref source) (bytevector-copy (state-of source)))

    (define (random-source-state-set! source state)
      (unless (and (bytevector? state) (= (bytevector-length state) 8))
        (%wrong-type 'random-source-state-set! "the state of a random source" state))
      (bytevector-copy! (state-of source) 0 state))

    (define (random-source-randomize! source)
      (%seed-from-clock! (state-of source))
      (if #f #f))

    (define (random-source-pseudo-randomize! source i j)
      (%require random-source-pseudo-randomize! %count? "a non-negative integer" i)
      (%require random-source-pseudo-randomize! %count? "a non-negative integer" j)
      (let ((state (state-of source)))
        (%seed! state (+ (* 4096 (%random-bits! (%seed! state i))) j))
        (if #f #f)))

    (define (random-source-make-integers source)
      (let ((state (state-of source)))
        (lambda (limit)
          (unless (and (exact-integer? limit) (> limit 0))
            (%wrong-type 'random-integer "a positive integer" limit))
          (%random-below state limit))))

    (define (random-source-make-reals source . unit)
      (when (and (pair? unit) (not (and (real? (car unit)) (< 0 (car unit) 1))))
        (%wrong-type 'random-source-make-reals "a unit between 0 and 1" (car unit)))
      (let ((state (state-of source)))
        (if (and (pair? unit) (exact? (car unit)))
            (let ((steps (+ 1 (ceiling (/ (car unit))))))
              (lambda () (/ (+ 1 (%random-below state (- steps 1))) steps)))
            (lambda () (%random-fraction state)))))

    (define random-integer (random-source-make-integers default-random-source))

    (define random-real (random-source-make-reals default-random-source))))
