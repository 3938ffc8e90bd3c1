#lang racket/base
(require rackunit srfi/1)

(struct point (x) #:transparent)
(define points (list (point 1) (point 2) (point 1)))
(define labels (map cons points '(a b c)))

(check-equal? (member (point 2) points) (cdr points))
(check-equal? (assoc (point 2) labels) (second labels))
(check-equal? (delete (point 1) points) (list (point 2)))
(check-equal? (delete! (point 1) points eq?) points)
(check-equal? (delete-duplicates points) (take points 2))
(check-equal? (alist-delete (point 1) labels) (list (second labels)))
