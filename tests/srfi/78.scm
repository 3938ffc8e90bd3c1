(import (scheme base) (srfi 42) (srfi 78))

(define-syntax printed
  (syntax-rules ()
    ((_ body ...)
     (parameterize ((current-output-port (open-output-string)))
       body ...
       (get-output-string (current-output-port))))))

(printed (check (* 2 3) => 6)) ; expect "\n(* 2 3) => 6 ; correct\n"
(printed (check 2.0 (=> =) 2)) ; expect "\n2.0 => 2.0 ; correct\n"
(printed (check-ec (: n 3) (* n 0) => 0)) ; expect "\n(* n 0) => 0 ; correct (3 cases checked)\n"
(printed (check-ec (: n 0) n (=> eq?) 'never)) ; expect ""
(list (check-passed? 4) (check-passed? 3)) ; expect (#t #f)

(check-set-mode! 'report-failed)
(printed (check 1 => 1)) ; expect ""
(printed (check-ec (:integers n) (< n 2) => #t (n)))
; expect "\n(let ((n 2)) (< n 2)) => #f ; *** failed ***\n ; expected result: #t\n"
(check-passed? 5) ; expect #f
(printed (check-report)) ; expect "\n; *** checks *** : 5 correct, 1 failed. First failed example:…

(check-reset!)
(check-set-mode! 'summary)
(printed (check 1 => 2) (check-report)) ; expect "\n; *** checks *** : 0 correct, 1 failed.\n"
(check-set-mode! 'off)
(printed (check (car '()) => 1) (check-ec (: n 1) (car n) => 1) (check-report)) ; expect ""

(check-set-mode! 'loud) ; expect error: check-set-mode!: expected off, summary, report-failed or…
