;;; racket/format: values as text of a chosen width.
(define-library (racket runtime padding)
  (export ~a ~s ~v)
  (import (%system) (racket keywords) (only (racket runtime printer) value->string))
  (begin
    ;; `size` characters of the pattern repeated, which ends or else starts with a whole copy.
    (define (filler pattern size ends-whole?)
      (let* ((copies (apply string-append (make-list size pattern))) (end (string-length copies)))
        (if ends-whole? (substring copies (- end size) end) (substring copies 0 size))))

    (define (fitted text least most marker align left right)
      (let* ((size (string-length text)) (missing (- least size)))
        (cond ((> size most)
               (string-append (substring text 0 (- most (string-length marker))) marker))
              ((<= missing 0) text)
              (else
               (let ((before (case align
                               ((left) 0)
                               ((right) missing)
                               ((center) (quotient missing 2))
                               (else (%wrong-type '~a "left, center or right" align)))))
                 (string-append (filler left before #f) text
                                (filler right (- missing before) #t)))))))

    (define (joined texts separator)
      (if (null? texts)
          ""
          (apply string-append
                 (car texts)
                 (map (lambda (text) (string-append separator text)) (cdr texts)))))

    (define-syntax define-formatter
      (syntax-rules ()
        ((_ name mode usual-separator usual-marker)
         (define name
           (keyword-lambda name values
               ((separator usual-separator) (width #f) (max-width (or width +inf.0))
                (min-width (or width 0)) (limit-marker usual-marker) (align 'left) (pad-string " ")
                (left-pad-string pad-string) (right-pad-string pad-string))
             (fitted (joined (map (lambda (value) (value->string value 'mode)) values) separator)
                     min-width max-width limit-marker align left-pad-string right-pad-string))))))

    ;; (~a value ...): The values as `display` shows them, padded or cut as the keywords say.
    (define-formatter ~a display "" "")

    ;; (~s value ...): Like `~a`, as `write` shows them.
    (define-formatter ~s write " " "...")

    ;; (~v value ...): Like `~a`, as `print` shows them.
    (define-formatter ~v print " " "...")))
