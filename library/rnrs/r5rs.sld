(define-library (rnrs r5rs)
  (export
   delay exact->inexact force inexact->exact modulo null-environment quotient remainder
   scheme-report-environment)
  (import (%system)))
