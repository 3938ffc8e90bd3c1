;; Lexical and dynamic scope
;; Visualize shows each frame's parent.

(define place 'global)
(define by-lambda (lambda () place))
(define by-mu (mu () place))

(define (ask place)
  (list (by-lambda) (by-mu)))

(ask 'caller)
; expect (global caller)
