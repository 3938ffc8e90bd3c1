;;; Strings, symbols and printing, beyond what SRFI 13 has.
(define-library (private script text)
  (export string-split burst-string string-splitter string-head string-tail string-pad-left
          string-trim string-trim-left substring? string-search-forward string-search-backward
          string-search-all string-find-next-char string-find-previous-char
          char-ascii? char->digit digit->char symbol symbol-append symbol<? intern
          write-line fresh-line pretty-print flush-output force-output simple-format
          write-to-string object->string read-from-string)
  (import (%system) (private format) (only (private format-text) text-of) (private string-ports)
          (only (srfi 14) char-set?)
          (only (srfi 130) string-contains-right)
          (rename (only (srfi 13) string-contains string-index string-index-right string-pad
                        string-trim string-trim-both)
                  (string-trim trim-start)))
  (begin
    ;;; Splitting and trimming

    ;; (string-split string [separator]): The parts between the separators, empty ones included.
    ;; `separator` is a character, a string, a character set or a predicate. Without one, gives the
    ;; words between white space.
    (define string-split
      (case-lambda
        ((text) (burst-string text char-whitespace? #t))
        ((text separator)
         (%require string-split string? "a string" text)
         (%require string-split separator? "a character, a set, a predicate or some text" separator)
         (let ((find (if (string? separator) string-contains string-index))
               (width (if (string? separator) (string-length separator) 1)))
           (let loop ((start 0) (parts '()))
             (let ((end (find text separator start)))
               (if end
                   (loop (+ end width) (cons (substring text start end) parts))
                   (reverse (cons (string-copy text start) parts)))))))))

    (define (separator? it)
      (if (string? it) (> (string-length it) 0) (or (char? it) (procedure? it) (char-set? it))))

    ;; (burst-string string separator allow-runs?): Like `string-split`. With `allow-runs?`, there
    ;; are no empty parts.
    (define (burst-string text separator allow-runs?)
      (filter (lambda (part) (not (and allow-runs? (string=? part ""))))
              (string-split text separator)))

    ;; (string-splitter option value ...): A procedure that splits a string. The options are
    ;; `'delimiter`, by default white space, and `'allow-runs?`, by default true.
    (define (string-splitter . options)
      (let loop ((options options) (separator char-whitespace?) (allow-runs? #t))
        (if (null? options)
            (lambda (text . range)
              (burst-string (apply string-copy text range) separator allow-runs?))
            (case (and (pair? (cdr options)) (car options))
              ((delimiter) (loop (cddr options) (cadr options) allow-runs?))
              ((allow-runs?) (loop (cddr options) separator (cadr options)))
              (else (%wrong-type 'string-splitter "an option and its value" (car options)))))))

    ;; (string-head string end): The characters before the index `end`.
    (define (string-head text end) (substring text 0 end))

    ;; (string-tail string start): The characters from the index `start` on.
    (define (string-tail text start) (string-copy text start))

    ;; (string-pad-left string width [char]): The string, padded or cut on the left to the width.
    (define (string-pad-left text width . filler) (apply string-pad text width filler))

    ;; (string-trim string): The string without white space at either end, as in MIT Scheme.
    (define (string-trim text) (string-trim-both text))

    ;; (string-trim-left string): The string without white space at its start.
    (define (string-trim-left text) (trim-start text))

    ;;; Searching

    ;; (substring? pattern string): Whether `pattern` occurs in the string.
    (define (substring? pattern text) (and (string-contains text pattern) #t))

    ;; (string-search-forward pattern string [start]): Where `pattern` first begins, or `#f`.
    (define (string-search-forward pattern text . start) (apply string-contains text pattern start))

    ;; (string-search-all pattern string): A list of every index at which `pattern` begins.
    (define (string-search-all pattern text)
      (let loop ((start 0) (found '()))
        (let ((index (and (<= start (string-length text)) (string-contains text pattern start))))
          (if index (loop (+ index 1) (cons index found)) (reverse found)))))

    ;; (string-search-backward pattern string [end]): Where `pattern` last ends, at or before `end`,
    ;; or `#f`.
    (define (string-search-backward pattern text . end)
      (let ((start (apply string-contains-right text pattern 0 end)))
        (and start (+ start (string-length pattern)))))

    ;; (string-find-next-char string char): The index of the first such character, or `#f`.
    (define (string-find-next-char text char) (string-index text char))

    ;; (string-find-previous-char string char): The index of the last such character, or `#f`.
    (define (string-find-previous-char text char) (string-index-right text char))

    ;;; Characters and symbols

    ;; (char-ascii? char): Whether the character's code is below 128.
    (define (char-ascii? char) (< (char->integer char) 128))

    ;; (char->digit char [radix]): The character's value as a digit, or `#f`.
    (define (char->digit char . radix) (apply string->number (string char) radix))

    ;; (digit->char digit [radix]): The character for a digit, or `#f` if the radix has none.
    (define (digit->char digit . radix)
      (%require digit->char exact-integer? "an exact integer" digit)
      (let ((text (apply number->string digit radix)))
        (and (= (string-length text) 1) (string-ref text 0))))

    ;; (symbol object ...): The symbol that is spelled as `display` prints the objects.
    (define (symbol . objects) (string->symbol (format "~{~a~}" objects)))

    ;; (symbol-append symbol ...): The symbol whose spelling is those of the symbols, joined.
    (define (symbol-append . symbols)
      (string->symbol (apply string-append (map symbol->string symbols))))

    ;; (symbol<? symbol more ...): Whether the spellings are in increasing order.
    (define (symbol<? . symbols) (apply string<? (map symbol->string symbols)))

    ;; (intern string): The symbol with this spelling, folded to lower case.
    (define (intern text) (string->symbol (string-foldcase text)))

    ;;; Printing

    ;; (write-line object [port]): Prints the object as `write` does, and ends the line.
    (define (write-line object . port) (apply write object port) (apply newline port))

    ;; (fresh-line [port]): Ends the line, unless it is empty.
    (define (fresh-line #!optional given)
      (let ((port (if (default-object? given) (current-output-port) given)))
        (%require fresh-line output-port? "an output port" port)
        (when (%mid-line? port) (newline port))))

    ;; (pretty-print object [port]): The same as `pp`.
    (define (pretty-print object . port) (apply pp object port))

    ;; (flush-output [port]): The same as `flush-output-port`.
    (define (flush-output . port) (apply flush-output-port port))

    ;; (force-output [port]): The same as `flush-output-port`.
    (define (force-output . port) (apply flush-output-port port))

    ;; (simple-format destination template object ...): The same as `format`.
    (define (simple-format destination . arguments) (apply format destination arguments))

    ;; (write-to-string object): What `write` prints for the object.
    (define (write-to-string object) (object->string object))

    ;; (object->string object [print]): What `print`, or else `write`, prints for the object.
    (define (object->string object #!optional print)
      (text-of (if (default-object? print) write print) object))

    ;; (read-from-string string): The first datum in the string.
    (define (read-from-string text) (call-with-input-string text read))))
