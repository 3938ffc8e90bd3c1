(if (> 2 1)
    ((display "yes") (newline)))
