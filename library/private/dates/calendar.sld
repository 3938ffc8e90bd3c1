;;; The proleptic Gregorian calendar, and leap seconds. Days and seconds count from 1970.
(define-library (private dates calendar)
  (export seconds-per-day days-in-month day-number day-number->civil week-day iso-week
          utc->tai tai->utc leap-second?)
  (import (scheme base) (only (srfi 1) any find iota))
  (begin
    (define seconds-per-day 86400)

    (define (leap-year? year)
      (and (= (modulo year 4) 0) (or (not (= (modulo year 100) 0)) (= (modulo year 400) 0))))

    (define (days-before-month year month)
      (+ (vector-ref #(0 31 59 90 120 151 181 212 243 273 304 334 365) (- month 1))
         (if (and (> month 2) (leap-year? year)) 1 0)))

    (define (days-in-month year month)
      (- (days-before-month year (+ month 1)) (days-before-month year month)))

    (define (leap-days-before year)
      (let ((last (- year 1)))
        (+ (floor-quotient last 4) (- (floor-quotient last 100)) (floor-quotient last 400))))

    (define (day-number year month day)
      (+ (* 365 (- year 1970))
         (- (leap-days-before year) (leap-days-before 1970))
         (days-before-month year month)
         (- day 1)))

    ;; There are 146097 days in 400 years, which gives the year to within one.
    (define (year-of days)
      (do ((year (+ 1971 (floor-quotient (* days 400) 146097)) (- year 1)))
          ((<= (day-number year 1 1) days) year)))

    ;; Gives the year, the month and the day.
    (define (day-number->civil days)
      (let* ((year (year-of days)) (in-year (- days (day-number year 1 1))))
        (do ((month 12 (- month 1)))
            ((<= (days-before-month year month) in-year)
             (values year month (+ (- in-year (days-before-month year month)) 1))))))

    ;; Sunday is 0, and 1970 began on a Thursday.
    (define (week-day days) (modulo (+ days 4) 7))

    ;; In ISO 8601, a week starts on Monday and belongs to the year of its Thursday.
    (define (iso-week days)
      (let ((thursday (+ (- days (modulo (- (week-day days) 1) 7)) 3)))
        (+ (quotient (- thursday (day-number (year-of thursday) 1 1)) 7) 1)))

    ;;; Leap seconds

    ;; The months from whose start TAI was 10, 11, 12 and so on seconds ahead of UTC, as in the
    ;; IERS's list. Before the first, the two are taken to agree.
    (define leap-months
      '((1972 1) (1972 7) (1973 1) (1974 1) (1975 1) (1976 1) (1977 1) (1978 1) (1979 1) (1980 1)
        (1981 7) (1982 7) (1983 7) (1985 7) (1988 1) (1990 1) (1991 1) (1992 7) (1993 7) (1994 7)
        (1996 1) (1997 7) (1999 1) (2006 1) (2009 1) (2012 7) (2015 7) (2017 1)))

    ;; Pairs of a UTC second and TAI's lead from then on, latest first.
    (define leaps
      (reverse (map (lambda (month lead)
                      (cons (* seconds-per-day (day-number (car month) (cadr month) 1)) lead))
                    leap-months
                    (iota (length leap-months) 10))))

    (define (lead-at started?) (cond ((find started? leaps) => cdr) (else 0)))

    (define (utc->tai second) (+ second (lead-at (lambda (leap) (>= second (car leap))))))

    ;; UTC has no number for a leap second, so that gets the number of the second after it.
    (define (tai->utc second)
      (- second (lead-at (lambda (leap) (>= second (+ (car leap) (cdr leap)))))))

    (define (leap-second? tai-second)
      (any (lambda (leap) (and (> (cdr leap) 10) (= (+ tai-second 1) (+ (car leap) (cdr leap)))))
           leaps))))
