;; Custom ports, mostly under R7RS's procedures, which know nothing of them.
(import (scheme base) (scheme read) (scheme write) (only (srfi 41) port->stream stream->list)
        (rnrs io ports) (only (rnrs conditions) assertion-violation?))

;; A port that delivers the string or bytevector at most `step` items at a time.
(define (source data step)
  (define-values (make size copy!)
    (if (string? data)
        (values make-custom-textual-input-port string-length string-copy!)
        (values make-custom-binary-input-port bytevector-length bytevector-copy!)))
  (define place 0)
  (make "source"
        (lambda (target start count)
          (let ((count (min count step (- (size data) place))))
            (copy! target start data place (+ place count))
            (set! place (+ place count))
            count))
        (lambda () place)
        (lambda (new) (set! place new))
        #f))

(define (all get port)
  (let ((item (get port)))
    (if (eof-object? item) '() (cons item (all get port)))))

(all read-char (source "aλ" 1)) ; expect (#\a #\λ)
(all read-line (source "a\r\nb\rc\n\nd" 1)) ; expect ("a" "b" "c" "" "d")
(all get-line (source "a\r\nb" 1)) ; expect ("a\r" "b")
(all (lambda (port) (read-string 2 port)) (source "λbλde" 1)) ; expect ("λb" "λd" "e")
(all (lambda (port) (read-bytevector 3 port)) (source #u8(1 2 3 4) 2)) ; expect (#u8(1 2 3) #u8(4))
(all get-bytevector-some (source #u8(1 2 3) 2)) ; expect (#u8(1 2) #u8(3))
(all read (source "ab #;(x (y)) #|)|# '(1 \")\\\"\" . #\\)) #u8(1) #0=#(z) 12" 1))
; expect (ab (quote (1 ")\"" . #\))) #u8(1) #(z) 12)
(read (source "(a" 1)) ; expect error: read: this list is never closed: a `)` is missing
(stream->list (port->stream (source "xy" 1))) ; expect (#\x #\y)
(parameterize ((current-input-port (source "(1) 2" 3))) (read)) ; expect (1)
(string-length (get-string-all (source (make-string 2000 #\λ) 1))) ; expect 2000

;; A read asks for no more than it needs.
(let ((port (source "(a b)c" 1))) (read port) (port-position port)) ; expect 5
(let ((port (source #u8(1 2 3 4) 4)))
  (read-u8 port)
  (let ((place (port-position port)))
    (set-port-position! port 3)
    (list place (read-u8 port)))) ; expect (1 4)
(let ((port (source "abc" 3)))
  (read-char port)
  (peek-char port)
  (let* ((place (port-position port)) (rest (get-string-all port)))
    (set-port-position! port place)
    (list rest (read-char port)))) ; expect ("bc" #\b)

;; Characters and line endings may be split between calls.
(all get-line (transcoded-port (source (string->utf8 "€\r\nλ\r") 1) (native-transcoder))) ; expect ("€" "λ")
(guard (e ((i/o-decoding-error? e) 'invalid))
  (get-line (transcoded-port (source #u8(97 255 10) 1) (make-transcoder (utf-8-codec) 'lf 'raise))))
; expect invalid

;; An end of file is met once, and a look does not use it up.
(let* ((counts '(1 0 1))
       (port (make-custom-binary-input-port
              "gaps"
              (lambda (target start count)
                (bytevector-u8-set! target start 7)
                (let ((count (car counts))) (set! counts (cdr counts)) count))
              #f #f #f))
       (a (read-u8 port)) (b (peek-u8 port)) (c (read-u8 port)) (d (read-u8 port)))
  (list a b c d (port-has-port-position? port) (port-has-set-port-position!? port)))
; expect (7 #<eof> #<eof> 7 #f #f)

;; The procedure may escape, and nothing that it has delivered is lost.
(let* ((escape #f)
       (calls 0)
       (port (make-custom-textual-input-port
              "escapes"
              (lambda (target start count)
                (set! calls (+ calls 1))
                (when (= calls 2) (escape #f))
                (string-set! target start (string-ref "?a?b\n" calls))
                1)
              #f #f #f)))
  (call/cc (lambda (k) (set! escape k) (read-line port)))
  (read-line port)) ; expect "ab"

;; Output reaches the procedure at once, however little it takes at a time.
(define log '())
(define (note! item) (set! log (cons item log)))
(define (logged) (let ((items (reverse log))) (set! log '()) items))
(define sink
  (make-custom-textual-output-port "sink" (lambda (text start count) (note! (string-ref text start)) 1)
                                   #f #f (lambda () (note! 'closed))))
(parameterize ((current-output-port sink))
  (write '(λ "b")) (newline) (display 12) (write-string "") (flush-output-port))
(list->string (logged)) ; expect "(λ \"b\")\n12"
(begin (close-port sink) (close-output-port sink) (logged)) ; expect (closed)
(write-char #\a sink) ; expect error: write-char: the port is closed

(let ((port (transcoded-port
             (make-custom-binary-output-port
              "bytes" (lambda (bytes start count) (note! (bytevector-copy bytes start)) count)
              #f #f (lambda () (note! 'closed)))
             (make-transcoder (latin-1-codec) 'crlf 'raise))))
  (guard (e ((i/o-encoding-error? e) (note! 'refused))) (write-string "é\nλ" port))
  (close-port port)
  (logged)) ; expect (#u8(233 13 10) refused closed)

;; A write goes where the reading has reached, and not past what was read ahead.
(let* ((store (bytevector 1 2 3 4))
       (place 0)
       (port (make-custom-binary-input/output-port
              "store"
              (lambda (target start count)
                (bytevector-copy! target start store place)
                (let ((count (- 4 place))) (set! place 4) count))
              (lambda (bytes start count)
                (bytevector-copy! store place bytes start (+ start count))
                (set! place (+ place count))
                count)
              (lambda () place) (lambda (new) (set! place new)) (lambda () (note! 'closed)))))
  (read-u8 port)
  (write-u8 9 port)
  (note! (read-u8 port))
  (close-input-port port)
  (note! (list (input-port-open? port) (output-port-open? port)))
  (close-output-port port)
  (cons store (logged))) ; expect (#u8(1 9 3 4) 3 (#f #t) closed)
(let ((port (make-custom-textual-input/output-port
             "echo"
             (lambda (target start count) (string-set! target start (car log)) 1)
             (lambda (text start count) (note! (string-ref text start)) 1)
             #f #f #f)))
  (write-char #\e port)
  (list (read-char port) (port-transcoder port))) ; expect (#\e #f)

;; Native code takes characters straight from the buffer, between calls of the procedure.
(let* ((calls 0)
       (port (make-custom-textual-input-port
              "counted"
              (lambda (target start count)
                (set! calls (+ calls 1))
                (string-copy! target start "abc")
                3)
              #f #f #f)))
  (do ((i 0 (+ i 1)) (sum 0 (+ sum calls (begin (read-char port) calls))))
      ((= i 300) sum))) ; expect 30200

(guard (e ((assertion-violation? e) (error-object-message e)))
  (read-u8 (make-custom-binary-input-port "wrong" (lambda arguments -1) #f #f #f)))
; expect "read!: a custom port's procedure must give a count from 0 to 4096, but gave"
(make-custom-binary-input-port "none" #f #f #f #f) ; expect error: make-custom-binary-input-port: expected a procedure, got #f
