;; The square limit of SICP 2.2.4. `evlis square-limit.scm limit.svg` saves the picture.

(import (scheme base) (scheme process-context) (scheme write) (evlis picture))

(define (split outer inner)
  (define (splitter painter depth)
    (if (= depth 0)
        painter
        (let ((half (splitter painter (- depth 1))))
          (outer painter (inner half half)))))
  splitter)

(define right-split (split beside below))
(define up-split (split below beside))

(define (corner-split painter depth)
  (if (= depth 0)
      painter
      (let ((up (up-split painter (- depth 1)))
            (right (right-split painter (- depth 1))))
        (below (beside painter (below right right))
               (beside (beside up up) (corner-split painter (- depth 1)))))))

(define (square-limit painter depth)
  (let* ((corner (corner-split painter depth))
         (top (beside (flip-horiz corner) corner)))
    (below (flip-vert top) top)))

(define (count-figures depth)
  (let ((count 0))
    (paint (square-limit (lambda (frame) (set! count (+ count 1))) depth) (open-output-string))
    count))

(let ((arguments (command-line)))
  (if (= (length arguments) 2)
      (paint-hires (square-limit wave 4) (cadr arguments))
      (begin (display (count-figures 1)) (display " figures at depth 1\n"))))
; expect 24 figures at depth 1
