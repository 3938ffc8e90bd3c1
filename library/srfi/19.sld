;;; SRFI 19: times and dates.
(define-library (srfi 19)
  (export (import (except (private dates times)
                          billion check-time-of nanoseconds-of nanoseconds->time rescale)
                  (except (private dates dates) check-date checked-date days-of local-offset)
                  (private dates text))))
