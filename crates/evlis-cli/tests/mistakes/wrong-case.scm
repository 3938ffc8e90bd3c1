(Define x 5)
