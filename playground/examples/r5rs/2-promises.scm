;; A promise is forced once

(define answer
  (delay (begin
           (display "Thinking")
           (newline)
           (* 6 7))))

(+ (force answer) (force answer))
; expect Thinking
; expect 84
