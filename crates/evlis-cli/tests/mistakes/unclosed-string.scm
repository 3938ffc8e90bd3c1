(display "Hello)
(newline)
(display "Goodbye")
