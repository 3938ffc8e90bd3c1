;;; The services that the macros of the Racket language use.

(define (%scope-of-template) (%template-scope))
(define (%rename-within name scope) (%rename-in name scope))
(define (%name-beside context name) (%mark-like context name))
