;; A tree, drawn by the turtle

(define (tree size)
  (if (> size 8)
      (begin
        (color (if (> size 25) "sienna" "seagreen"))
        (pendown)
        (forward size)
        (left 24)
        (tree (* size 0.76))
        (right 54)
        (tree (* size 0.7))
        (left 30)
        (penup)
        (backward size))))

(tree 100)
