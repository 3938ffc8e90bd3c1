;; The picture language. There is no `import` at the start, so that names may be redefined.
(define (lines-of text)
  (let ((port (open-input-string text)))
    (let loop ()
      (let ((line (read-line port))) (if (eof-object? line) '() (cons line (loop)))))))
(import (evlis picture))

(define (show painter)
  (let ((port (open-output-string)))
    (paint painter port)
    (for-each (lambda (line) (display line) (newline))
              (reverse (cddr (reverse (cdddr (lines-of (get-output-string port)))))))))

(define tick (vects->painter (list (make-vect 0 0) (make-vect .5 .25))))
(paint tick)
; expect <svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 400 400' width='400' height='400'>
; expect <rect width='100%' height='100%' fill='white'/>
; expect <g fill='none' stroke='black' stroke-linecap='round' stroke-linejoin='round'>
; expect <path d='M 0,400 200,300'/>
; expect </g>
; expect </svg>
(show (superpose (flip-vert tick) (flip-horiz tick) (rotate90 tick) (rotate180 tick) (rotate270 tick)))
; expect <path d='M 0,0 200,100'/>
; expect <path d='M 400,400 200,300'/>
; expect <path d='M 400,400 300,200'/>
; expect <path d='M 400,0 200,100'/>
; expect <path d='M 0,0 100,200'/>
(show (below tick (beside tick (color->painter '(255 0 16)))))
; expect <path d='M 0,400 200,350'/>
; expect <path d='M 0,200 100,150'/>
; expect <path d='M 200,200 400,200 400,0 200,0Z' fill='#ff0010' …
(show ((transform-painter (make-vect 0 0) (make-vect 1/3 0) (make-vect 0 1)) tick))
; expect <path d='M 0,400 66.67,300'/>
(show (transform-painter diagonal-shading (make-vect 0 0) (make-vect .01 0) (make-vect 0 .01)))
; expect <path d='M 0,400 4,400 4,396 0,396Z' fill='#646464' …
((frame-coord-map (make-frame (make-vect 1 1) (make-vect 2 0) (make-vect 1 4))) (make-vect 1/2 1))
; expect (3 . 5)
(map vect? '((1 . 2) (1 2) #(1 2) (vect 1 2) (1 2 3) 1)) ; expect (#t #t #t #t #f #f)
(map edge2-frame '(((0 0) (1 0) (2 3)) ((0 . 0) (1 . 0) 2 . 3))) ; expect ((2 3) (2 . 3))

(paint 5) ; expect error: paint: expected a painter, got 5
(beside wave 'wave) ; expect error: beside: expected a painter, got wave
(number->painter 256) ; expect error: number->painter: expected a level from 0 to 255, got 256
(color->painter "'/>") ; expect error: color->painter: expected a color's name…
(paint (segments->painter '(1))) ; expect error: segments->painter: expected a segment, got 1
(draw-line zero-vector zero-vector) ; expect error: draw-line: nothing to draw on; use (paint painter)

;; A reader's own representations, mixed with the library's painters.
(define (diagonal frame)
  (let ((origin (origin-frame frame)) (edge1 (edge1-frame frame)) (edge2 (edge2-frame frame)))
    (draw-line origin (make-vect (+ (xcor-vect origin) (xcor-vect edge1))
                                 (+ (ycor-vect origin) (ycor-vect edge2))))))
(define make-vect list)
(define xcor-vect car)
(define ycor-vect cadr)
(define (make-frame origin edge1 edge2) (cons origin (cons edge1 edge2)))
(define origin-frame car)
(define edge1-frame cadr)
(define edge2-frame cddr)
(show (beside diagonal tick))
; expect <path d='M 0,400 200,0'/>
; expect <path d='M 200,400 300,300'/>

(define-record-type vect (make-vect x y) vect? (x xcor-vect) (y ycor-vect))
(define (make-frame . parts) (lambda (index) (list-ref parts index)))
(define (origin-frame frame) (frame 0))
(define (edge1-frame frame) (frame 1))
(define (edge2-frame frame) (frame 2))
(show (beside diagonal (segments->painter (list (make-segment (make-vect 0 0) (make-vect 1 0))))))
; expect <path d='M 0,400 200,0'/>
; expect <path d='M 200,400 400,400'/>

;; The book's evaluators have a `make-frame` of their own.
(define (make-frame variables values) (cons variables values))
(show (flip-vert tick)) ; expect <path d='M 0,0 200,100'/>
