(vector-ref (vector 'a 'b 'c) 3)
