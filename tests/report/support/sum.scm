(LET ((One 1)) (+ ONE 2))
