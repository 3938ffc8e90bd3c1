(import (scheme base) (srfi 1))
(define (first-three items) (take items 3))
(first-three '(1 2))
