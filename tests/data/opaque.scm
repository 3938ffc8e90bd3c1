;; Ports and hash tables print what they are.
(open-input-string "a")  ; expect #<textual-input-port string>
(open-output-bytevector)  ; expect #<binary-output-port bytevector>
(current-error-port)  ; expect #<textual-output-port console>
(call-with-port (open-output-string) values)  ; expect #<textual-output-port closed>

(define table (make-equal-hash-table))
table  ; expect #<hash-table equal? 0 entries>
(hash-table-set! table 'self table)
table  ; expect #<hash-table equal? 1 entry>
(make-hash-table (lambda (a b) #t))  ; expect #<hash-table 0 entries>
(make-key-weak-eqv-hash-table)  ; expect #<hash-table eqv? weak>
