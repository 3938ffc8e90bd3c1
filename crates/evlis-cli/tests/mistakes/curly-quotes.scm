(display “Hello”)
