(if #t (define x 1) (define x 2))
