(define-library (rnrs files)
  (export delete-file file-exists?
          (import (except (private io-conditions)
                          &i/o-decoding &i/o-encoding i/o-decoding-error? i/o-encoding-error-char
                          i/o-encoding-error? make-i/o-decoding-error make-i/o-encoding-error)))
  (import (%system)))
