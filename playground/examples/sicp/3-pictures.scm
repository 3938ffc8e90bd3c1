;; The picture language
;; `paint` shows a picture under Output.

(#%require sicp-pict)

(define (on color)
  (superpose (color->painter color) wave))

(define (pyramid colors)
  (if (null? (cdr colors))
      (on (car colors))
      (let ((above (pyramid (cdr colors))))
        (below (on (car colors))
               (beside above (flip-horiz above))))))

(paint (pyramid '("wheat" "lightblue" "pink" "white")))
