;;; Forcing the promises of Lazy Racket.
(define-library (racket collections lazy force)
  (export (rename force !) !! !list !!list)
  (import (%system))
  (begin
    ;; (!list list): The list with its pairs forced, but not its items.
    (define (!list items)
      (let ((items (force items)))
        (if (pair? items) (cons (car items) (!list (cdr items))) items)))

    ;; (!!list list): The list with its pairs and its items forced.
    (define (!!list items) (map force (!list items)))

    ;; (!! value): The value with every promise in its pairs and vectors forced.
    (define (!! value)
      (let ((value (force value)))
        (cond ((pair? value) (cons (!! (car value)) (!! (cdr value))))
              ((vector? value) (vector-map !! value))
              (else value))))))
