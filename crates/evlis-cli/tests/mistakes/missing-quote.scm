(memq apple '(apple pear))
