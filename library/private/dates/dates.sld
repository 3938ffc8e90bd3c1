;;; SRFI 19's dates and Julian days, and their conversions to and from times.
(define-library (private dates dates)
  (export current-date current-julian-day current-modified-julian-day
          make-date date? date-nanosecond date-second date-minute date-hour date-day date-month
          date-year date-zone-offset date-year-day date-week-day date-week-number
          date->julian-day date->modified-julian-day date->time-monotonic date->time-tai
          date->time-utc julian-day->date julian-day->time-monotonic julian-day->time-tai
          julian-day->time-utc modified-julian-day->date modified-julian-day->time-monotonic
          modified-julian-day->time-tai modified-julian-day->time-utc
          time-monotonic->date time-monotonic->julian-day time-monotonic->modified-julian-day
          time-tai->date time-tai->julian-day time-tai->modified-julian-day
          time-utc->date time-utc->julian-day time-utc->modified-julian-day
          check-date checked-date days-of local-offset)
  (import (scheme base)
          (only (%system) %local-zone-offset)
          (private argument-checks) (private dates calendar) (private dates times))
  (begin
    ;; (date? object): Whether `object` is a date.
    ;; (date-nanosecond date): The nanosecond, from 0 to 999,999,999.
    ;; (date-second date): The second, from 0 to 59, or 60 for a leap second.
    ;; (date-minute date): The minute, from 0 to 59.
    ;; (date-hour date): The hour, from 0 to 23.
    ;; (date-day date): The day of the month.
    ;; (date-month date): The month, from 1 to 12.
    ;; (date-year date): The year.
    ;; (date-zone-offset date): How many seconds the date's time zone is ahead of UTC.
    (define-record-type <date>
      (new-date year month day hour minute second nanosecond offset)
      date?
      (year date-year)
      (month date-month)
      (day date-day)
      (hour date-hour)
      (minute date-minute)
      (second date-second)
      (nanosecond date-nanosecond)
      (offset date-zone-offset))

    (define (check-date who value) (check-type who date? "a date" value))

    (define (check-field who noun low high value)
      (unless (and (exact-integer? value) (<= low value high))
        (fail who
              (string-append "expected " noun " from " (number->string low)
                             " to " (number->string high) ", got")
              value)))

    (define (checked-date who nanosecond second minute hour day month year offset)
      (check-field who "a nanosecond" 0 (- billion 1) nanosecond)
      (check-field who "a second" 0 60 second)
      (check-field who "a minute" 0 59 minute)
      (check-field who "an hour" 0 23 hour)
      (check-field who "a month" 1 12 month)
      (check-field who "a day" 0 (days-in-month (check-integer who year) month) day)
      (new-date year month day hour minute second nanosecond (check-integer who offset)))

    ;; (make-date nanosecond second minute hour day month year zone-offset): A date, in the time
    ;; zone that is `zone-offset` seconds ahead of UTC.
    (define (make-date nanosecond second minute hour day month year offset)
      (checked-date 'make-date nanosecond second minute hour day month year offset))

    (define (days-of date) (day-number (date-year date) (date-month date) (date-day date)))

    ;; (date-year-day date): The day of the year, where 1 January is 1.
    (define (date-year-day date)
      (- (days-of (check-date 'date-year-day date)) (day-number (date-year date) 1 0)))

    ;; (date-week-day date): The day of the week, where Sunday is 0.
    (define (date-week-day date) (week-day (days-of (check-date 'date-week-day date))))

    ;; (date-week-number date first-day): The week of the year, where weeks start on the week day
    ;; `first-day`. The first full week is 1, and any days before it are in week 0.
    (define (date-week-number date first-day)
      (check-date 'date-week-number date)
      (check-field 'date-week-number "a week day" 0 6 first-day)
      (quotient (+ (date-year-day date) 6 (- (modulo (- (date-week-day date) first-day) 7))) 7))

    ;;; Dates and times

    ;; The primitive takes no bignum, and knows no rules for times that far off.
    (define (local-offset second)
      (%local-zone-offset (max (- (expt 2 40)) (min second (expt 2 40)))))

    (define (time->date who time rest)
      (let* ((utc (rescale time time-utc))
             (leap (if (and (not (eq? (time-type time) time-utc))
                            (leap-second? (time-second (rescale time time-tai))))
                       1
                       0))
             (second (- (time-second utc) leap))
             (offset (if (null? rest)
                         (local-offset second)
                         (check-integer who (optional-argument who rest #f)))))
        (let*-values (((days in-day) (floor/ (+ second offset) seconds-per-day))
                      ((year month day) (day-number->civil days)))
          (new-date year month day (quotient in-day 3600) (remainder (quotient in-day 60) 60)
                    (+ (remainder in-day 60) leap) (time-nanosecond utc) offset))))

    ;; A leap second is converted as the second before it, and then moved on.
    (define (date->time who date type)
      (let* ((leap (if (= (date-second (check-date who date)) 60) 1 0))
             (second (+ (* (days-of date) seconds-per-day)
                        (* (date-hour date) 3600)
                        (* (date-minute date) 60)
                        (- (date-second date) leap (date-zone-offset date)))))
        (make-time type
                   (date-nanosecond date)
                   (+ (if (eq? type time-utc) second (utc->tai second)) leap))))

    ;;; Julian days. Each `epoch` is the number of the day at the start of 1970.

    (define julian-epoch 4881175/2)
    (define modified-julian-epoch 40587)

    (define (time->day time epoch)
      (+ epoch (/ (nanoseconds-of (rescale time time-utc)) (* seconds-per-day billion))))

    (define (day->time who day epoch type)
      (check-type who rational? "a finite real number" day)
      (let ((nanoseconds (round (* (- (exact day) epoch) seconds-per-day billion))))
        (rescale (nanoseconds->time time-utc nanoseconds) type)))

    ;;; The present

    ;; (current-date [zone-offset]): The date now, by default in the local time zone.
    (define (current-date . offset) (time->date 'current-date (current-time) offset))

    ;; (current-julian-day): The Julian day now, which counts days from noon on 24 November 4714 BC.
    (define (current-julian-day) (time->day (current-time) julian-epoch))

    ;; (current-modified-julian-day): The modified Julian day now, which counts days from the start
    ;; of 17 November 1858.
    (define (current-modified-julian-day) (time->day (current-time) modified-julian-epoch))

    ;;; Conversions

    ;; (date->time-monotonic date): The monotonic time of `date`.
    (define (date->time-monotonic date) (date->time 'date->time-monotonic date time-monotonic))

    ;; (time-monotonic->date time [zone-offset]): The date of a monotonic time, by default in the
    ;; local time zone.
    (define (time-monotonic->date time . offset)
      (time->date 'time-monotonic->date
                  (check-time-of 'time-monotonic->date time-monotonic time)
                  offset))

    ;; (date->time-tai date): The TAI time of `date`.
    (define (date->time-tai date) (date->time 'date->time-tai date time-tai))

    ;; (time-tai->date time [zone-offset]): The date of a TAI time, by default in the local time
    ;; zone.
    (define (time-tai->date time . offset)
      (time->date 'time-tai->date (check-time-of 'time-tai->date time-tai time) offset))

    ;; (date->time-utc date): The UTC time of `date`.
    (define (date->time-utc date) (date->time 'date->time-utc date time-utc))

    ;; (time-utc->date time [zone-offset]): The date of a UTC time, by default in the local time
    ;; zone.
    (define (time-utc->date time . offset)
      (time->date 'time-utc->date (check-time-of 'time-utc->date time-utc time) offset))

    ;; (date->julian-day date): The Julian day of `date`, as an exact number.
    (define (date->julian-day date)
      (time->day (date->time 'date->julian-day date time-utc) julian-epoch))

    ;; (julian-day->date day [zone-offset]): The date of a Julian day, by default in the local time
    ;; zone.
    (define (julian-day->date day . offset)
      (time->date 'julian-day->date
                  (day->time 'julian-day->date day julian-epoch time-utc)
                  offset))

    ;; (julian-day->time-monotonic day): The monotonic time of a Julian day.
    (define (julian-day->time-monotonic day)
      (day->time 'julian-day->time-monotonic day julian-epoch time-monotonic))

    ;; (time-monotonic->julian-day time): The Julian day of a monotonic time.
    (define (time-monotonic->julian-day time)
      (time->day (check-time-of 'time-monotonic->julian-day time-monotonic time) julian-epoch))

    ;; (julian-day->time-tai day): The TAI time of a Julian day.
    (define (julian-day->time-tai day)
      (day->time 'julian-day->time-tai day julian-epoch time-tai))

    ;; (time-tai->julian-day time): The Julian day of a TAI time.
    (define (time-tai->julian-day time)
      (time->day (check-time-of 'time-tai->julian-day time-tai time) julian-epoch))

    ;; (julian-day->time-utc day): The UTC time of a Julian day.
    (define (julian-day->time-utc day)
      (day->time 'julian-day->time-utc day julian-epoch time-utc))

    ;; (time-utc->julian-day time): The Julian day of a UTC time.
    (define (time-utc->julian-day time)
      (time->day (check-time-of 'time-utc->julian-day time-utc time) julian-epoch))

    ;; (date->modified-julian-day date): The modified Julian day of `date`, as an exact number.
    (define (date->modified-julian-day date)
      (time->day (date->time 'date->modified-julian-day date time-utc) modified-julian-epoch))

    ;; (modified-julian-day->date day [zone-offset]): The date of a modified Julian day, by default
    ;; in the local time zone.
    (define (modified-julian-day->date day . offset)
      (time->date 'modified-julian-day->date
                  (day->time 'modified-julian-day->date day modified-julian-epoch time-utc)
                  offset))

    ;; (modified-julian-day->time-monotonic day): The monotonic time of a modified Julian day.
    (define (modified-julian-day->time-monotonic day)
      (day->time 'modified-julian-day->time-monotonic day modified-julian-epoch time-monotonic))

    ;; (time-monotonic->modified-julian-day time): The modified Julian day of a monotonic time.
    (define (time-monotonic->modified-julian-day time)
      (time->day (check-time-of 'time-monotonic->modified-julian-day time-monotonic time)
                 modified-julian-epoch))

    ;; (modified-julian-day->time-tai day): The TAI time of a modified Julian day.
    (define (modified-julian-day->time-tai day)
      (day->time 'modified-julian-day->time-tai day modified-julian-epoch time-tai))

    ;; (time-tai->modified-julian-day time): The modified Julian day of a TAI time.
    (define (time-tai->modified-julian-day time)
      (time->day (check-time-of 'time-tai->modified-julian-day time-tai time)
                 modified-julian-epoch))

    ;; (modified-julian-day->time-utc day): The UTC time of a modified Julian day.
    (define (modified-julian-day->time-utc day)
      (day->time 'modified-julian-day->time-utc day modified-julian-epoch time-utc))

    ;; (time-utc->modified-julian-day time): The modified Julian day of a UTC time.
    (define (time-utc->modified-julian-day time)
      (time->day (check-time-of 'time-utc->modified-julian-day time-utc time)
                 modified-julian-epoch))))
