;;; A student's interpreter for any of the course languages, with a choice of planted bugs.
;;;
;;;     evlis main.scm LANGUAGE [BUG ...] < PROGRAM
;;;
;;; It follows the handouts and shares no code with Evlis's own front ends.

(define language (string->symbol (cadr (command-line))))
(define bugs (map string->symbol (cddr (command-line))))

(define (in? . languages) (memq language languages))
(define (bug? name) (memq name bugs))

(include "core.scm")

(load (case language ((lisp15) "lisp15.scm") ((scheme--) "lazy.scm") (else "eager.scm")))
(run)
