(vector-cumulate + 0 #(1 2 3))
