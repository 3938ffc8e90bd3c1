(apply and '(#t #f))
