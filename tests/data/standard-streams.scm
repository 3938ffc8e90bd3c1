;; The standard streams take bytes as well as text, in the order of the writes.
(import (scheme base))
(begin (write-string "ok: ") (write-u8 72) (write-bytevector (bytevector 105 206 187))) ; expect ok: Hiλ
(map textual-port? (list (current-input-port) (current-output-port))) ; expect (#t #t)
(parameterize ((current-output-port (open-output-string))) (write-u8 1))
; expect error: write-u8: expected a binary output port, got #<textual-output-port string>
