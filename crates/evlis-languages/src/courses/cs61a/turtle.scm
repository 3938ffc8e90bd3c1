;;; Turtle graphics, kept as SVG elements. The origin is the centre, and y points up.

;; x, y, heading, pen down?, colour, background, pixel size, the path being filled, the elements,
;; the box (left bottom right top) that holds them, and whether they have changed since being shown.
(define %turtle (vector 0 0 0 #t "black" "white" 1 #f '() #f #f))

(define-syntax %turtle-field
  (syntax-rules (x y heading pen colour background pixel fill elements bounds changed)
    ((_ x) 0) ((_ y) 1) ((_ heading) 2) ((_ pen) 3) ((_ colour) 4) ((_ background) 5)
    ((_ pixel) 6) ((_ fill) 7) ((_ elements) 8) ((_ bounds) 9) ((_ changed) 10)))

(define-syntax %turtle-get
  (syntax-rules () ((_ name) (vector-ref %turtle (%turtle-field name)))))

(define-syntax %turtle-set!
  (syntax-rules () ((_ name value) (vector-set! %turtle (%turtle-field name) value))))

(define (%turtle-text . parts)
  (define (text part)
    (if (string? part)
        part
        (let ((rounded (/ (round (* (inexact part) 1000)) 1000)))
          (number->string (if (integer? rounded) (exact rounded) rounded)))))
  (apply string-append (map text parts)))

(define (%turtle-draw! . parts)
  (%turtle-set! changed #t)
  (%turtle-set! elements (cons (apply %turtle-text parts) (%turtle-get elements))))

(define (%turtle-here) (%turtle-text (%turtle-get x) " " (- (%turtle-get y))))

;; Makes the box hold all that is within `reach` of a point.
(define (%turtle-cover! x y reach)
  (let ((box (or (%turtle-get bounds) (list x y x y))))
    (%turtle-set! bounds (list (min (car box) (- x reach)) (min (cadr box) (- y reach))
                            (max (list-ref box 2) (+ x reach)) (max (list-ref box 3) (+ y reach))))))

;; `segment` is a path command without its end point. It strays from a straight line by `bulge`.
(define (%turtle-move! segment bulge new-x new-y)
  (let ((start (%turtle-here)))
    (when (or (%turtle-get pen) (%turtle-get fill))
      (%turtle-cover! (%turtle-get x) (%turtle-get y) bulge)
      (%turtle-cover! new-x new-y bulge))
    (%turtle-set! x new-x)
    (%turtle-set! y new-y)
    (let ((segment (%turtle-text segment " " (%turtle-here))))
      (when (%turtle-get fill) (%turtle-set! fill (cons segment (%turtle-get fill))))
      (when (%turtle-get pen)
        (%turtle-draw! "<path d=\"M " start segment "\" fill=\"none\" stroke=\"" (%turtle-get colour) "\"/>")))))

(define (%turtle-advance! segment bulge distance degrees)
  (let ((angle (%cs61a:radians degrees)))
    (%turtle-move! segment bulge
                   (+ (%turtle-get x) (* distance (sin angle)))
                   (+ (%turtle-get y) (* distance (cos angle))))))

;; Checks a colour's name, which also keeps a program from putting markup into the SVG.
(define (%turtle-colour who colour)
  (define (all? allowed characters) (equal? characters (filter (lambda (c) (memv c allowed)) characters)))
  (unless (string? colour) (%cs61a-wrong-type who 0 colour))
  (let ((characters (string->list (string-downcase colour))))
    (unless (and (pair? characters)
                 (if (char=? (car characters) #\#)
                     (and (= (length characters) 7) (all? (string->list "0123456789abcdef") (cdr characters)))
                     (all? (string->list "abcdefghijklmnopqrstuvwxyz") characters)))
      (%fail "Error: invalid color: " (%mention colour)))
    (list->string characters)))

;; (forward distance): Moves the turtle ahead.
(define %cs61a:forward (%cs61a-numeric (distance) (%turtle-advance! " L" 0 distance (%turtle-get heading))))

;; (backward distance): Moves the turtle back.
(define %cs61a:backward (%cs61a-numeric (distance) (%cs61a:forward (- distance))))

;; (right degrees): Turns the turtle clockwise.
(define %cs61a:right (%cs61a-numeric (degrees) (%turtle-set! heading (+ (%turtle-get heading) degrees))))

;; (left degrees): Turns the turtle anticlockwise.
(define %cs61a:left (%cs61a-numeric (degrees) (%cs61a:right (- degrees))))

;; (setheading degrees): Points the turtle this far clockwise from up.
(define %cs61a:setheading (%cs61a-numeric (degrees) (%turtle-set! heading degrees)))

;; (setposition x y): Moves the turtle to a point.
(define %cs61a:setposition (%cs61a-numeric (x y) (%turtle-move! " L" 0 x y)))

;; (circle radius [degrees]): Moves the turtle along a circle whose centre is on its left.
;;
;; One SVG arc cannot be a whole circle, so this goes by quarters at most.
(define %cs61a:circle
  (case-lambda
    ((radius) (%cs61a:circle radius 360))
    ((radius extent)
     (%cs61a-numbers radius extent)
     (let* ((step (max -90 (min 90 (%cs61a-finite 'circle extent))))
            (turn (if (negative? radius) (- step) step))
            (chord (* 2 (abs radius) (sin (%cs61a:radians (/ step 2))))))
       (%turtle-advance! (%turtle-text " A " (abs radius) " " (abs radius) " 0 0 " (if (positive? turn) 0 1))
                         (* 0.3 (abs radius))
                         chord
                         (- (%turtle-get heading) (/ turn 2)))
       (%cs61a:left turn)
       (unless (= step extent) (%cs61a:circle radius (- extent step)))))))

;; (penup): Lets the turtle move without drawing.
(define (%cs61a:penup) (%turtle-set! pen #f))

;; (pendown): Makes the turtle draw as it moves.
(define (%cs61a:pendown) (%turtle-set! pen #t))

;; (clear): Erases the drawing.
(define (%cs61a:clear)
  (%turtle-set! elements '())
  (unless (%turtle-get fill) (%turtle-set! bounds #f)))

;; (color name): Sets the colour of the pen and of fills.
(define (%cs61a:color name) (%turtle-set! colour (%turtle-colour 'color name)))

;; (bgcolor name): Sets the colour of the background.
(define (%cs61a:bgcolor colour)
  (%turtle-set! background (%turtle-colour 'bgcolor colour))
  (%turtle-set! changed #t))

;; (rgb red green blue): The name of the colour with these levels, each from 0 to 1.
(define %cs61a:rgb
  (%cs61a-numeric (red green blue)
    (let ((hex (lambda (level)
                 (unless (<= 0 level 1) (%fail "Error: Illegal color intensity: " (%mention level)))
                 (string-copy (number->string (+ 256 (exact (truncate (* level 255)))) 16) 1))))
      (string-append "#" (hex red) (hex green) (hex blue)))))

;; (begin_fill): Starts the outline of a shape.
(define (%cs61a:begin_fill) (%turtle-set! fill (list (%turtle-text "M " (%turtle-here)))))

;; (end_fill): Fills the shape that the turtle has gone round.
(define (%cs61a:end_fill)
  (when (%turtle-get fill)
    (%turtle-draw! "<path d=\"" (apply string-append (reverse (%turtle-get fill))) " Z\" fill=\"" (%turtle-get colour) "\"/>")
    (%turtle-set! fill #f)))

;; (pixelsize size): Sets the size of what `pixel` draws.
(define %cs61a:pixelsize
  (%cs61a-numeric (size)
    (if (positive? size) (%turtle-set! pixel size) (%fail "Error: Invalid pixel size: " (%mention size)))))

;; (pixel column row colour): Draws a square, counting from the bottom left corner.
(define (%cs61a:pixel column row colour)
  (%cs61a-numbers column row)
  (let ((size (%turtle-get pixel)))
    (%turtle-cover! (- (* (+ column 0.5) size) 500) (- (* (+ row 0.5) size) 500) (* 0.5 size))
    (%turtle-draw! "<rect x=\"" (- (* column size) 500) "\" y=\"" (- 500 (* (+ row 1) size))
                   "\" width=\"" size "\" height=\"" size "\" fill=\"" (%turtle-colour 'pixel colour) "\"/>")))

;; (screen_width): The width of the picture, in pixels of the present size.
(define (%cs61a:screen_width) (exact (floor (/ 1000 (%turtle-get pixel)))))

;; (screen_height): The height of the picture, in pixels of the present size.
(define (%cs61a:screen_height) (%cs61a:screen_width))

;; Writes a part of the canvas. `left` and `top` are in SVG's coordinates, in which y points down.
(define (%turtle-write left top width height port)
  (let ((size (%turtle-text "width=\"" width "\" height=\"" height "\"")))
    (for-each (lambda (line) (write-string line port) (newline port))
              `(,(%turtle-text "<svg xmlns=\"http://www.w3.org/2000/svg\" " size " viewBox=\""
                               left " " top " " width " " height "\" stroke-linecap=\"round\">")
                ,(%turtle-text "<rect x=\"" left "\" y=\"" top "\" " size
                               " fill=\"" (%turtle-get background) "\"/>")
                ,@(reverse (%turtle-get elements))
                "</svg>"))))

;; The part of the canvas that has been drawn on, with a margin. It is #f if there is nothing new.
(define (%turtle-new-drawing)
  (and (%turtle-get changed)
       (let ((box (or (%turtle-get bounds) '(-50 -50 50 50)))
             (port (open-output-string)))
         (define (edge index margin lowest highest)
           (let ((place (+ (list-ref box index) margin)))
             (cond ((> place highest) highest) ((> place lowest) (round place)) (else lowest))))
         (let ((left (edge 0 -20 -500 460)) (bottom (edge 1 -20 -500 460))
               (right (edge 2 20 -460 500)) (top (edge 3 20 -460 500)))
           (%turtle-set! changed #f)
           (%turtle-write left (- top) (- right left) (- top bottom) port)
           (get-output-string port)))))

;; (save-to-file name): Writes the picture as SVG.
(define (%cs61a:save-to-file name)
  (%cs61a-require save-to-file 0 string? name)
  (let ((has-suffix? (string=? (string-copy name (max 0 (- (string-length name) 4))) ".svg")))
    (call-with-output-file (if has-suffix? name (string-append name ".svg"))
      (lambda (port) (%turtle-write -500 -500 1000 1000 port)))))

;; (exitonclick): Does nothing, as there is no window.
;;
;; A picture in a file has no window, no animation and no turtle to see.
(define (%cs61a:exitonclick) (if #f #f))

;; (showturtle): Does nothing, as the turtle is never drawn.
(define (%cs61a:showturtle) (if #f #f))

;; (hideturtle): Does nothing, as the turtle is never drawn.
(define (%cs61a:hideturtle) (if #f #f))

;; (speed level): Does nothing, as drawing is not animated.
(define %cs61a:speed (%cs61a-numeric (speed) (if #f #f)))

;; (fd distance): Short for `forward`.
(define %cs61a:fd %cs61a:forward)
;; (back distance): Short for `backward`.
(define %cs61a:back %cs61a:backward)
;; (bk distance): Short for `backward`.
(define %cs61a:bk %cs61a:backward)
;; (lt degrees): Short for `left`.
(define %cs61a:lt %cs61a:left)
;; (rt degrees): Short for `right`.
(define %cs61a:rt %cs61a:right)
;; (setpos x y): Short for `setposition`.
(define %cs61a:setpos %cs61a:setposition)
;; (goto x y): Short for `setposition`.
(define %cs61a:goto %cs61a:setposition)
;; (seth degrees): Short for `setheading`.
(define %cs61a:seth %cs61a:setheading)
;; (pu): Short for `penup`.
(define %cs61a:pu %cs61a:penup)
;; (pd): Short for `pendown`.
(define %cs61a:pd %cs61a:pendown)
;; (st): Short for `showturtle`.
(define %cs61a:st %cs61a:showturtle)
;; (ht): Short for `hideturtle`.
(define %cs61a:ht %cs61a:hideturtle)
