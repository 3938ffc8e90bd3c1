(import (scheme base))
(display "Hello")
