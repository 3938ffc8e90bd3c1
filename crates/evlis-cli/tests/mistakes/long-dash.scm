(display (– 5 3))
