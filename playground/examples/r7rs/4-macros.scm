;; A hygienic macro
;; The macro's `kept` is not the program's.

(define-syntax swap!
  (syntax-rules ()
    ((_ a b)
     (let ((kept a))
       (set! a b)
       (set! b kept)))))

(define kept 'tea)
(define other 'coffee)
(swap! kept other)

(list kept other)
; expect (coffee tea)
