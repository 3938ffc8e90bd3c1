(cons 1 ())
