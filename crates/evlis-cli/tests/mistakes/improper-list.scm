(length (cons 1 2))
