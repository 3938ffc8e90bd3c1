(display "x is" 5)
