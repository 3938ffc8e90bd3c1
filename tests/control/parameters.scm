;; R7RS 4.2.5 and 4.2.6: promises and parameters.
(define width (make-parameter 10 (lambda (n) (* n 2))))
(define plain (make-parameter 'default))
(list (width) (parameterize ((width 3) (plain (width))) (list (width) (plain))) (width))  ; expect (20 (6 20) 20)
(let ((k #f) (seen '()))
  (parameterize ((plain 'inside)) (call/cc (lambda (here) (set! k here))) (set! seen (cons (plain) seen)))
  (set! seen (cons (plain) seen))
  (if (< (length seen) 4) (k #f) seen))  ; expect (default inside default inside)
(let ((port (open-output-string)))
  (parameterize ((current-output-port port)) (write 'captured))
  (get-output-string port))  ; expect "captured"
(parameterize ((car 1)) 2)  ; expect error: parameterize: expected a parameter, got #<procedure car>
(parameterize ((current-output-port 1)) 2)  ; expect error: parameterize: expected an output port, got 1

(define once (delay (begin (display "working ") 5)))
(list (force once) (force once) (promise? once) (force 6) (force (make-promise 7)) once)  ; expect working (5 5 #t 6 7 #<promise>)
(promise? (force (delay (delay 1))))  ; expect #t
(letrec ((turns 0) (p (delay (begin (set! turns (+ turns 1)) (if (< turns 3) (+ 100 (force p)) turns))))) (force p))  ; expect 3

;; Setting a parameter changes only its innermost binding, through the converter.
(let ((p (make-parameter 1 -)))
  (list (parameterize ((p 2)) (p 3) (p)) (p) (begin (p 4) (p))))
; expect (-3 -1 -4)

;; A port parameter can be set, and stays so from one top-level form to the next.
(define console (current-output-port))
(define collected (open-output-string))
(current-output-port collected)
(display "hidden")
(current-output-port console)
(get-output-string collected) ; expect "hidden"
