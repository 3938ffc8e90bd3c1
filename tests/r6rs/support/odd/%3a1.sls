(library (support odd :1) (export one) (import (rnrs base)) (define one '\x31;st))
