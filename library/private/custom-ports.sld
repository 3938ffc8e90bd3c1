;;; Custom and transcoded ports, and the positions of all ports.
;;;
;;; These are ordinary ports to every primitive. Each has a procedure attached, in which a primitive
;;; ends when it needs something of Scheme. Output is never buffered on its way to a custom port's
;;; procedure, so none can be left over at exit.
(define-library (private custom-ports)
  (export make-custom-binary-input-port make-custom-binary-input/output-port
          make-custom-binary-output-port make-custom-textual-input-port
          make-custom-textual-input/output-port make-custom-textual-output-port plain-transcoder
          port-has-port-position? port-has-set-port-position!? port-position port-transcoder
          set-port-position! transcoded-port)
  (import (%system) (only (private argument-checks) check-procedure check-string check-type)
          (private conditions) (private transcoders))
  (begin
    ;; `buffer` is what `read!` fills. `mark` is a textual port's position before the last `read!`.
    (define-record-type custom
      (make-custom text? read! write! get-position set-position! close buffer mark) #f
      (text? custom-text?)
      (read! custom-read!)
      (write! custom-write!)
      (get-position custom-get-position)
      (set-position! custom-set-position!)
      (close custom-close)
      (buffer custom-buffer)
      (mark custom-mark set-custom-mark!))

    (define (fail who message irritants . kinds)
      (raise-described who (apply condition kinds) who message irritants))

    (define (checked-count procedure count most)
      (if (and (%count? count) (<= count most))
          count
          (fail procedure
                (string-append "a custom port's procedure must give a count from 0 to "
                               (number->string most) ", but gave")
                (list count)
                (make-assertion-violation))))

    (define (size data) (if (string? data) (string-length data) (bytevector-length data)))

    (define (feed! port custom)
      (let ((buffer (custom-buffer custom)))
        (when (and (custom-text? custom) (custom-get-position custom))
          (set-custom-mark! custom ((custom-get-position custom))))
        (let ((count ((custom-read! custom) buffer 0 (size buffer))))
          (%feed-port! port buffer (checked-count 'read! count (size buffer))))))

    (define (has-read-ahead? port) (negative? (%port-position port)))

    (define (write-all! port custom data)
      (when (and (custom-get-position custom) (custom-set-position! custom) (has-read-ahead? port))
        (set-port-position! port (port-position port)))
      (let more ((start 0) (count (size data)))
        (when (> count 0)
          (let ((written (checked-count 'write! ((custom-write! custom) data start count) count)))
            (more (+ start written) (- count written))))))

    (define (refuse-character who port char)
      (fail who "the port's encoding has no way to write" (list char)
            (make-i/o-encoding-error port char)))

    ;; `who` and `arguments` are the primitive that makes the request, and what it was called with.
    (define (attach! port custom transcoder)
      (define (serve who arguments request . operands)
        (define named (and who (not (eqv? (string-ref (symbol->string who) 0) #\%)) who))
        (case request
          ((feed) (feed! port custom) (%read-again who arguments))
          ((write)
           (write-all! port custom (car operands))
           (when (cadr operands) (refuse-character named port (cadr operands))))
          ((close) (when (custom-close custom) ((custom-close custom)) (if #f #f)))
          ((invalid)
           (fail named "the input is not in the port's encoding" '()
                 (make-i/o-decoding-error port)))
          ((unencodable) (refuse-character named port (car operands)))
          ((custom) custom)
          ((transcoder) transcoder)))
      (%attach-to-port! port serve)
      port)

    (define (attached port request default)
      (let ((serve (%port-attachment port)))
        (if (procedure? serve) (serve #f '() request) default)))

    (define (custom-of port) (attached port 'custom #f))

    (define (custom-port who text? id procedures read! write! get-position set-position! close)
      ;; A textual port's positions are opaque, so it can know only those between its `read!` calls.
      (define buffer
        (and read! (if text? (make-string (if get-position 1 1024)) (make-bytevector 4096))))
      (check-string who id)
      (for-each (lambda (procedure) (check-procedure who procedure))
                (append procedures (filter values (list get-position set-position! close))))
      (attach! (%make-custom-port text? (and read! #t) (and write! #t))
               (make-custom text? read! write! get-position set-position! close buffer #f)
               #f))

    ;; (make-custom-binary-input-port id read! get-position set-position! close): A port that gets
    ;; its bytes from `(read! bytevector start count)`. The last three arguments may be `#f`.
    (define (make-custom-binary-input-port id read! get-position set-position! close)
      (custom-port 'make-custom-binary-input-port #f id (list read!)
                   read! #f get-position set-position! close))

    ;; (make-custom-textual-input-port id read! get-position set-position! close): A port that gets
    ;; its text from `(read! string start count)`. The last three arguments may be `#f`.
    (define (make-custom-textual-input-port id read! get-position set-position! close)
      (custom-port 'make-custom-textual-input-port #t id (list read!)
                   read! #f get-position set-position! close))

    ;; (make-custom-binary-output-port id write! get-position set-position! close): A port that
    ;; passes each write to `(write! bytevector start count)`. The last three arguments may be `#f`.
    (define (make-custom-binary-output-port id write! get-position set-position! close)
      (custom-port 'make-custom-binary-output-port #f id (list write!)
                   #f write! get-position set-position! close))

    ;; (make-custom-textual-output-port id write! get-position set-position! close): A port that
    ;; passes each write to `(write! string start count)`. The last three arguments may be `#f`.
    (define (make-custom-textual-output-port id write! get-position set-position! close)
      (custom-port 'make-custom-textual-output-port #t id (list write!)
                   #f write! get-position set-position! close))

    ;; (make-custom-binary-input/output-port id read! write! get-position set-position! close): A
    ;; custom port of bytes that is both read and written.
    (define (make-custom-binary-input/output-port id read! write! get-position set-position! close)
      (custom-port 'make-custom-binary-input/output-port #f id (list read! write!)
                   read! write! get-position set-position! close))

    ;; (make-custom-textual-input/output-port id read! write! get-position set-position! close): A
    ;; custom port of text that is both read and written.
    (define (make-custom-textual-input/output-port id read! write! get-position set-position! close)
      (custom-port 'make-custom-textual-input/output-port #t id (list read! write!)
                   read! write! get-position set-position! close))

    ;;; Transcoded ports

    (define (open? port) (or (input-port-open? port) (output-port-open? port)))

    (define (require-open who port)
      (check-type who port? "a port" port)
      (check-type who open? "an open port" port))

    ;; (transcoded-port binary-port transcoder): A textual port that goes on from where the binary
    ;; port was. The binary port is closed, without closing what is behind it.
    (define (transcoded-port binary transcoder)
      (%require transcoded-port binary-port? "a binary port" binary)
      (%require transcoded-port transcoder? "a transcoder" transcoder)
      (require-open 'transcoded-port binary)
      (let ((custom (custom-of binary))
            (port (%transcoded-port binary
                                    (codec-name (transcoder-codec transcoder))
                                    (transcoder-eol-style transcoder)
                                    (transcoder-error-handling-mode transcoder))))
        (%attach-to-port! binary port)
        (attach! port custom transcoder)))

    ;; What the textual ports do that were not given a transcoder.
    (define plain-transcoder (make-transcoder (utf-8-codec) 'none))

    ;; (port-transcoder port): The port's transcoder, or `#f` for a binary or a custom textual port.
    (define (port-transcoder port)
      (%require port-transcoder port? "a port" port)
      (and (textual-port? port) (attached port 'transcoder plain-transcoder)))

    ;;; Positions

    (define (supports? who port procedure-of)
      (check-type who port? "a port" port)
      (let ((custom (custom-of port)))
        (and (if custom (procedure-of custom) (%port-position port)) #t)))

    ;; (port-has-port-position? port): Whether `port-position` works on the port.
    (define (port-has-port-position? port)
      (supports? 'port-has-port-position? port custom-get-position))

    ;; (port-has-set-port-position!? port): Whether `set-port-position!` works on the port.
    (define (port-has-set-port-position!? port)
      (supports? 'port-has-set-port-position!? port custom-set-position!))

    (define (custom-position port custom)
      (cond ((not (custom-text? custom))
             (let ((position ((custom-get-position custom))))
               (%require port-position %count? "an index from `get-position`" position)
               (+ position (%port-position port))))
            ((has-read-ahead? port) (custom-mark custom))
            (else ((custom-get-position custom)))))

    ;; (port-position port): Where the next read or write will be. For a binary port that is an index
    ;; in bytes, and for a textual port it is only for passing to `set-port-position!`.
    (define (port-position port)
      (require-open 'port-position port)
      (let ((custom (custom-of port)))
        (cond ((and custom (custom-get-position custom)) (custom-position port custom))
              ((and (not custom) (%port-position port)))
              (else (%wrong-type 'port-position "a port that has a position" port)))))

    ;; (set-port-position! port position): Flushes the port, and makes the next read or write be at
    ;; this position.
    (define (set-port-position! port position)
      (define (move-buffers!)
        (%require set-port-position! exact-integer? "a position" position)
        (unless (and (<= 0 position (- (expt 2 60) 1)) (%set-port-position! port position))
          (fail 'set-port-position! "the port has no position" (list position)
                (make-i/o-invalid-position-error position) (make-i/o-port-error port))))
      (require-open 'set-port-position! port)
      (let ((custom (custom-of port)))
        (unless (if custom (custom-set-position! custom) (%port-position port))
          (%wrong-type 'set-port-position! "a port whose position can be set" port))
        (when custom
          (unless (custom-text? custom) (%require set-port-position! %count? "an index" position))
          ((custom-set-position! custom) position))
        (if (and custom (custom-text? custom)) (%set-port-position! port 0) (move-buffers!))
        (if #f #f)))))
