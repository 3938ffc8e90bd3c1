(string-append "Total: " 42)
