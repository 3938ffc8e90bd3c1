;;; racket/pretty. A list that does not fit on its line is printed one item to a line.
(define-library (racket runtime pretty)
  (export pretty-print pretty-write pretty-display pretty-format pretty-print-columns)
  (import (%system) (only (racket runtime printer) value->string))
  (begin
    ;; (pretty-print-columns [width]): A parameter for the width of a line.
    (define pretty-print-columns (make-parameter 79))

    (define (laid-out value mode width)
      (define port (open-output-string))
      (define (show value mode column closers)
        (let* ((text (value->string value mode))
               (quoted? (and (eq? mode 'print) (char=? (string-ref text 0) #\'))))
          (cond ((or (not (pair? value)) (not (list? value)) (not (number? width))
                     (<= (+ column (string-length text) closers) width))
                 (write-string text port))
                (quoted? (write-string "'" port) (show value 'quoted (+ column 1) closers))
                ((eq? mode 'print)
                 (write-string "(list" port)
                 (show-lines value mode (+ column 1) closers))
                (else
                 (write-string "(" port)
                 (show (car value) mode (+ column 1) (if (null? (cdr value)) (+ closers 1) 0))
                 (show-lines (cdr value) mode (+ column 1) closers)))))
      (define (show-lines items mode column closers)
        (do ((items items (cdr items))) ((null? items) (write-string ")" port))
          (newline port)
          (write-string (make-string column #\space) port)
          (show (car items) mode column (if (null? (cdr items)) (+ closers 1) 0))))
      (show value mode 0 0)
      (get-output-string port))

    (define (print-laid-out value mode port)
      (apply write-string (string-append (laid-out value mode (pretty-print-columns)) "\n") port))

    ;; (pretty-print value [port]): Like `println`, over several lines if need be.
    (define (pretty-print value . port) (print-laid-out value 'print port))

    ;; (pretty-write value [port]): Like `writeln`, over several lines if need be.
    (define (pretty-write value . port) (print-laid-out value 'write port))

    ;; (pretty-display value [port]): Like `displayln`, over several lines if need be.
    (define (pretty-display value . port) (print-laid-out value 'display port))

    ;; (pretty-format value [width]): What `pretty-print` would print, without the last newline.
    (define (pretty-format value . width)
      (laid-out value 'print (if (pair? width) (car width) (pretty-print-columns))))))
