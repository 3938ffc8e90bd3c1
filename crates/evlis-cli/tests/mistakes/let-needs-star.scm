(let ((width 3)
      (area (* width width)))
  area)
