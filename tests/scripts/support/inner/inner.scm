(file-namestring (current-load-pathname))
