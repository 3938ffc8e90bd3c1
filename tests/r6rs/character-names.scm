;; R6RS's character names and string escapes, which R7RS programs use too.
(import (scheme base))
(map char->integer (append (list #\nul #\linefeed #\vtab #\page #\esc) (string->list "\v\f")))
; expect (0 10 11 12 27 11 12)
