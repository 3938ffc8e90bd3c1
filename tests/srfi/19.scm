(import (scheme base) (srfi 19))

(define (parts time) (list (time-type time) (time-second time) (time-nanosecond time)))
(define (iso date) (date->string date "~4"))

;;; Times

(define early (make-time time-utc 750000000 10))
(define late (make-time time-utc 250000000 12))
(define gap (time-difference late early))
(list (time? early) (time? 10) (date? early)) ; expect (#t #f #f)
(map (lambda (holds?) (holds? early late)) (list time<? time<=? time=? time>=? time>?))
; expect (#t #t #f #f #f)
(map parts (list gap (time-difference early late)))
; expect ((time-duration 1 500000000) (time-duration -1 -500000000))
(map parts (list (add-duration early gap) (subtract-duration (make-time time-tai 0 0) gap)))
; expect ((time-utc 12 250000000) (time-tai -2 500000000))
(let ((time (copy-time early)))
  (add-duration! time gap)
  (add-duration! time gap)
  (subtract-duration! time gap)
  (time-difference! time early)
  (time=? time gap))
; expect #t
(let ((time (copy-time early)))
  (set-time-type! time time-duration)
  (set-time-second! time 3)
  (set-time-nanosecond! time 4)
  (parts time))
; expect (time-duration 3 4)

;;; Clocks

(define clocks (list time-utc time-tai time-monotonic time-process time-thread))
(equal? (map (lambda (type) (time-type (current-time type))) clocks) clocks) ; expect #t
(let* ((first (current-time time-monotonic)) (second (current-time time-monotonic)))
  (time<=? first second))
; expect #t
(list (time-resolution) (date-zone-offset (current-date 3600))) ; expect (1000 3600)
(round (- (current-julian-day) (current-modified-julian-day) 1/2)) ; expect 2400000
(time=? (date->time-utc (time-utc->date early)) early) ; expect #t

;;; Dates

(define date (make-date 50000000 9 8 19 29 2 2024 -16200))
(map (lambda (field) (field date))
     (list date-nanosecond date-second date-minute date-hour date-day date-month date-year
           date-zone-offset date-year-day date-week-day))
; expect (50000000 9 8 19 29 2 2024 -16200 60 4)
(map (lambda (first-day) (date-week-number date first-day)) '(0 1 4 5)) ; expect (8 9 9 8)
(map (lambda (second) (date->string (time-utc->date (make-time time-utc 0 second) 0) "~1 ~H"))
     '(-1 951782400 4107542400 -62167219200))
; expect ("1969-12-31 23" "2000-02-29 00" "2100-03-01 00" "0000-01-01 00")

;;; Conversions, each of which must give the same instant in another form

(define utc (make-time time-utc 0 1500033600))
(define tai (make-time time-tai 0 1500033637))
(define monotonic (make-time time-monotonic 0 1500033637))
(define noon (make-date 0 0 0 14 14 7 2017 7200))
(define (all? same? expected . results)
  (or (null? results)
      (and (same? expected (car results)) (apply all? same? expected (cdr results)))))
(define (changed convert! time) (let ((copy (copy-time time))) (convert! copy) copy))

(all? time=? utc (time-tai->time-utc tai) (time-monotonic->time-utc monotonic) (date->time-utc noon)
      (changed time-tai->time-utc! tai) (changed time-monotonic->time-utc! monotonic)
      (julian-day->time-utc 2457949) (modified-julian-day->time-utc 57948.5))
; expect #t
(all? time=? tai (time-utc->time-tai utc) (time-monotonic->time-tai monotonic) (date->time-tai noon)
      (changed time-utc->time-tai! utc) (changed time-monotonic->time-tai! monotonic)
      (julian-day->time-tai 2457949) (modified-julian-day->time-tai 57948.5))
; expect #t
(all? time=? monotonic (time-utc->time-monotonic utc) (time-tai->time-monotonic tai)
      (changed time-utc->time-monotonic! utc) (changed time-tai->time-monotonic! tai)
      (date->time-monotonic noon)
      (julian-day->time-monotonic 2457949) (modified-julian-day->time-monotonic 57948.5))
; expect #t
(all? eqv? 2457949 (date->julian-day noon) (time-utc->julian-day utc) (time-tai->julian-day tai)
      (time-monotonic->julian-day monotonic))
; expect #t
(all? eqv? 115897/2 (date->modified-julian-day noon) (time-utc->modified-julian-day utc)
      (time-tai->modified-julian-day tai) (time-monotonic->modified-julian-day monotonic))
; expect #t
(all? (lambda (a b) (string=? (iso a) (iso b)))
      noon (time-utc->date utc 7200) (time-tai->date tai 7200) (time-monotonic->date monotonic 7200)
      (julian-day->date 2457949 7200) (modified-julian-day->date 57948.5 7200))
; expect #t

;; The last leap second ended 2016.
(define (tai->date second) (time-tai->date (make-time time-tai 0 second) 3600))
(define around-leap (map tai->date '(1483228835 1483228836 1483228837)))
(map (lambda (date) (date->string date "~T")) around-leap)
; expect ("00:59:59" "00:59:60" "01:00:00")
(map time-second (map date->time-tai around-leap)) ; expect (1483228835 1483228836 1483228837)

;;; Text

(date->string date) ; expect "Thu Feb 29 19:08:09-0430 2024"
(date->string date "~A ~B ~h ~e ~j ~w ~U ~V ~W ~~")
; expect "Thursday February Feb 29 060 4 08 09 09 ~"
(date->string date "~f ~N ~k ~l ~r ~s") ; expect "9.05 050000000 19  7 07:08:09 PM 1709249889"
(date->string date "~D ~x ~X~t~1~n~5")
; expect "02/29/24 02/29/24 19:08:09\t2024-02-29\n2024-02-29T19:08:09"
(iso (string->date (iso date) "~4")) ; expect "2024-02-29T19:08:09-0430"
(iso (string->date "Monday,  3 march 1997 +05:30" "~A, ~e ~B ~Y ~z"))
; expect "1997-03-03T00:00:00+0530"
(date->string (string->date "20200102  7.25Z" "~Y~m~d ~k.~N~z") "~5 ~N")
; expect "2020-01-02T07:00:00 250000000"
(let ((now (current-date 0)))
  (= (date-year (string->date (date->string now "~d ~b ~y") "~d ~b ~y")) (date-year now)))
; expect #t

(time<? utc tai) ; expect error: time<?: expected a time-utc, got…
(add-duration utc utc) ; expect error: add-duration: expected a time-duration, got…
(make-time 'utc 0 0) ; expect error: make-time: expected a time type, got utc
(current-time time-duration) ; expect error: current-time: expected the time type of a clock…
(make-date 0 0 0 0 29 2 2023 0) ; expect error: make-date: expected a day from 0 to 28, got 29
(julian-day->date +nan.0 0) ; expect error: julian-day->date: expected a finite real number…
(date->string date "~q") ; expect error: date->string: unknown directive ~q
(string->date "2020/1/2" "~1") ; expect error: string->date: expected "-" at index 4 of "2020/1/2"
(string->date "2020-01-023" "~1") ; expect error: string->date: expected no more digits at index 10…
(string->date "12:30" "~H:~M") ; expect error: string->date: expected a year, a month and a day…
