;;; The names of MIT Scheme, Chez Scheme and Guile that a script has besides the built-in ones.
(define-library (evlis script)
  (export (import (except (private format) format-to-string)) (import (private string-ports)))
  (import (%system)))
