(library (support odd choice) (export choice) (import (rnrs base)) (define choice 'evlis))
