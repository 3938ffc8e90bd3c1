(dispaly "Hello")
