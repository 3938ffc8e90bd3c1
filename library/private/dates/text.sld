;;; Writing and reading SRFI 19's dates, in English.
(define-library (private dates text)
  (export date->string string->date)
  (import (scheme base) (scheme char)
          (only (srfi 1) list-index)
          (only (srfi 13) string-index string-pad string-prefix-ci? string-skip string-trim-right)
          (private argument-checks) (private dates calendar) (private dates dates)
          (private dates times))
  (begin
    (define week-days '("Sunday" "Monday" "Tuesday" "Wednesday" "Thursday" "Friday" "Saturday"))

    (define months
      '("January" "February" "March" "April" "May" "June" "July" "August" "September" "October"
        "November" "December"))

    (define (abbreviate name) (substring name 0 3))

    ;; The directives that stand for several others.
    (define shorthands
      '((#\c . "~a ~b ~d ~H:~M:~S~z ~Y") (#\D . "~m/~d/~y") (#\h . "~b") (#\n . "\n")
        (#\r . "~I:~M:~S ~p") (#\t . "\t") (#\T . "~H:~M:~S") (#\x . "~D") (#\X . "~T") (#\Z . "~z")
        (#\1 . "~Y-~m-~d") (#\2 . "~T~z") (#\3 . "~T") (#\4 . "~1T~2") (#\5 . "~1T~3")))

    ;; A list with each literal character of `template`, and a symbol for each directive.
    (define (parse-template who template)
      (let loop ((chars (string->list (check-string who template))))
        (cond ((null? chars) '())
              ((not (char=? (car chars) #\~)) (cons (car chars) (loop (cdr chars))))
              ((null? (cdr chars)) (fail who "the template ends with a tilde:" template))
              ((char=? (cadr chars) #\~) (cons #\~ (loop (cddr chars))))
              ((assv (cadr chars) shorthands)
               => (lambda (entry) (append (parse-template who (cdr entry)) (loop (cddr chars)))))
              (else (cons (string->symbol (string #\~ (cadr chars))) (loop (cddr chars)))))))

    ;;; Writing

    (define (padded number width filler)
      (let ((digits (number->string (abs number))))
        (string-append (if (< number 0) "-" "")
                       (string-pad digits (max width (string-length digits)) filler))))

    (define (two-digits number) (padded number 2 #\0))

    (define (zone->string offset)
      (if (= offset 0)
          "Z"
          (let-values (((hours minutes) (floor/ (quotient (abs offset) 60) 60)))
            (string-append (if (< offset 0) "-" "+") (two-digits hours) (two-digits minutes)))))

    (define (fraction->string nanosecond)
      (if (= nanosecond 0) "0" (string-trim-right (padded nanosecond 9 #\0) #\0)))

    (define (directive->string directive date)
      (define (clock-hour) (+ (modulo (- (date-hour date) 1) 12) 1))
      (case directive
        ((~a) (abbreviate (directive->string '~A date)))
        ((~A) (list-ref week-days (date-week-day date)))
        ((~b) (abbreviate (directive->string '~B date)))
        ((~B) (list-ref months (- (date-month date) 1)))
        ((~d) (two-digits (date-day date)))
        ((~e) (padded (date-day date) 2 #\space))
        ((~f) (string-append (number->string (date-second date)) "."
                             (fraction->string (date-nanosecond date))))
        ((~H) (two-digits (date-hour date)))
        ((~I) (two-digits (clock-hour)))
        ((~j) (padded (date-year-day date) 3 #\0))
        ((~k) (padded (date-hour date) 2 #\space))
        ((~l) (padded (clock-hour) 2 #\space))
        ((~m) (two-digits (date-month date)))
        ((~M) (two-digits (date-minute date)))
        ((~N) (padded (date-nanosecond date) 9 #\0))
        ((~p) (if (< (date-hour date) 12) "AM" "PM"))
        ((~s) (number->string (time-second (date->time-utc date))))
        ((~S) (two-digits (date-second date)))
        ((~U) (two-digits (date-week-number date 0)))
        ((~V) (two-digits (iso-week (days-of date))))
        ((~w) (number->string (date-week-day date)))
        ((~W) (two-digits (date-week-number date 1)))
        ((~y) (two-digits (modulo (date-year date) 100)))
        ((~Y) (padded (date-year date) 4 #\0))
        ((~z) (zone->string (date-zone-offset date)))
        (else (fail 'date->string "unknown directive" directive))))

    ;; (date->string date [template]): `template`, by default "~c", with a part of `date` in place
    ;; of each directive, such as `~Y`, `~m` or `~d`.
    (define (date->string date . rest)
      (check-date 'date->string date)
      (apply string-append
             (map (lambda (part) (if (char? part) (string part) (directive->string part date)))
                  (parse-template 'date->string (optional-argument 'date->string rest "~c")))))

    ;;; Reading. Each reader takes the text and an index, and gives a value and the index after it.

    (define (mismatch text at expected)
      (fail 'string->date
            (string-append "expected " expected " at index " (number->string at) " of")
            text))

    (define (digit? char) (char<=? #\0 char #\9))
    (define (next-is? test? text at) (and (< at (string-length text)) (test? (string-ref text at))))
    (define (is char) (lambda (other) (char=? char other)))
    (define (skip-to test? text at) (or (string-index text test? at) (string-length text)))
    (define (skip-one test? text at) (if (next-is? test? text at) (+ at 1) at))

    (define (read-digits text at most)
      (let* ((limit (min (string-length text) (+ at most)))
             (end (or (string-skip text digit? at limit) limit)))
        (when (= end at) (mismatch text at "a digit"))
        (values (string->number (substring text at end)) end)))

    ;; The value counts from 1.
    (define (read-name text from names expected)
      (let* ((at (skip-to char-alphabetic? text from))
             (index (list-index (lambda (name)
                                  (string-prefix-ci? name text 0 (string-length name) at))
                                names)))
        (unless index (mismatch text at expected))
        (values (+ index 1) (+ at (string-length (list-ref names index))))))

    (define (read-zone text at)
      (cond ((next-is? (lambda (char) (char-ci=? char #\Z)) text at) (values 0 (+ at 1)))
            ((next-is? (lambda (char) (memv char '(#\+ #\-))) text at)
             (let*-values (((hours colon) (read-digits text (+ at 1) 2))
                           ((minutes end) (read-digits text (skip-one (is #\:) text colon) 2)))
               (when (> minutes 59) (mismatch text at "a time zone"))
               (values (* (if (next-is? (is #\-) text at) -60 60) (+ (* hours 60) minutes)) end)))
            (else (mismatch text at "a time zone"))))

    (define (read-fraction text at)
      (let-values (((digits end) (read-digits text at 9)))
        (values (* digits (expt 10 (- 9 (- end at)))) end)))

    (define (read-near-year text at)
      (let-values (((digits end) (read-digits text at 2)))
        (let ((earliest (- (date-year (current-date 0)) 49)))
          (values (+ earliest (modulo (- digits earliest) 100)) end))))

    (define (read-directive directive text at)
      (case directive
        ((~a) (read-name text at (map abbreviate week-days) "a week day"))
        ((~A) (read-name text at week-days "a week day"))
        ((~b) (read-name text at (map abbreviate months) "a month"))
        ((~B) (read-name text at months "a month"))
        ((~d ~H ~m ~M ~S) (read-digits text (skip-to digit? text at) 2))
        ((~e ~k) (read-digits text (skip-one (is #\space) text at) 2))
        ((~N) (read-fraction text at))
        ((~y) (read-near-year text at))
        ((~Y) (read-digits text (skip-to digit? text at) 4))
        ((~z) (read-zone text at))
        (else (fail 'string->date "cannot read the directive" directive))))

    ;; A list of each directive and its value, last first. The text may go on past the template, as
    ;; other systems allow, but not in the middle of a number.
    (define (read-fields text template)
      (let loop ((parts template) (at 0) (fields '()))
        (cond ((null? parts)
               (when (next-is? digit? text at) (mismatch text at "no more digits"))
               fields)
              ((symbol? (car parts))
               (let-values (((value end) (read-directive (car parts) text at)))
                 (loop (cdr parts) end (cons (cons (car parts) value) fields))))
              ((next-is? (is (car parts)) text at) (loop (cdr parts) (+ at 1) fields))
              (else (mismatch text at (string #\" (car parts) #\"))))))

    ;; (string->date string template): The date that `string` gives in the form of `template`, which
    ;; needs a year, a month and a day. Without `~z`, it is in the local time zone.
    (define (string->date text template)
      (define fields
        (read-fields (check-string 'string->date text) (parse-template 'string->date template)))
      (define (field . directives)
        (cond ((assoc directives fields (lambda (wanted found) (memq found wanted))) => cdr)
              (else #f)))
      (define (needed value)
        (or value (fail 'string->date "expected a year, a month and a day in" template)))
      (define (date-in offset)
        (checked-date 'string->date
                      (or (field '~N) 0) (or (field '~S) 0) (or (field '~M) 0)
                      (or (field '~H '~k) 0)
                      (needed (field '~d '~e)) (needed (field '~m '~b '~B)) (needed (field '~y '~Y))
                      offset))
      (define (offset-at date) (local-offset (time-second (date->time-utc date))))
      ;; The offset depends on the instant, which depends on the offset. A second guess settles it.
      (date-in (or (field '~z) (offset-at (date-in (offset-at (date-in 0)))))))))
