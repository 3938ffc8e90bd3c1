#lang racket/base
(module m racket/base (define (f) (lenght 1)))  ; expect error: lenght: unbound identifier
(module m racket/base (first '(1)))  ; expect error: first: unbound identifier
(module m racket/base (set-car! 1 2))  ; expect error: set-car!: unbound identifier
(module m racket (class object% (super-new)))
; expect error: `class` is a Racket name outside the subset that Evlis runs
(thread void)  ; expect error: `thread` is a Racket name outside the subset that Evlis runs
(require (only-in racket thread))  ; expect error: `thread` is a Racket name outside the subset…
(require (only-in racket/list none))  ; expect error: `none` is not among the imported names
(require 2htdp/image)  ; expect error: the collection `2htdp/image` is outside the subset…
(require (lib "list.ss"))  ; expect error: require: (lib "list.ss") is malformed, or outside…
(require 'absent)  ; expect error: require: unknown module 'absent
(module m racket/base (provide missing))  ; expect error: missing: unbound identifier
(provide car)  ; expect error: `provide` belongs at the top level of a module
(if 1 2)  ; expect error: if: missing an "else" expression…
(lambda ([a 1] b) a)  ; expect error: lambda: default-value expression missing in b
(list #:a)  ; expect error: application: a keyword must come once, before a value: #:a
(struct s (a #:auto))  ; expect error: struct: expected a field's name…
(struct s ([a #:auto]))  ; expect error: #:auto is outside the subset of Racket that Evlis runs
(struct s none (a))  ; expect error: struct: expected the name of a structure type in none
(for ([x]) x)  ; expect error: for: expected [name sequence] in (x)
(require racket/match)
(match 1 [(none x) x])  ; expect error: match: syntax error in pattern in (none x)
(match 1 [(or a b) 1])  ; expect error: match: variable not bound in all or patterns…
(error 'f "got ~a" 1)  ; expect error at 0:1: f: got 1
(with-handlers ([string? void]) (raise '(a)))  ; expect error: uncaught exception: '(a)
#hash(1)  ; expect error: read: expected a list of pairs after `#hash`, got (1)
#rx"("  ; expect Error
#hush()  ; expect error: `#hush` is not valid syntax
'(a . b . )  ; expect error: an item must follow the second `.` in a list
'(a . b . c . d)  ; expect error: a `.` belongs before the last item of a list
(module m racket (define x 1) (define (x) 2))  ; expect error: module: `x` is already defined
(module m racket (define (f) (set! total 1)))  ; expect error: total: unbound identifier
(module m racket (match 1 [x (+ x y)]))  ; expect error at 0:35: y: unbound identifier
(module m racket (for ([x 1]) y))  ; expect error at 0:31: y: unbound identifier
`#hash((a . ,1))  ; expect error: `unquote` in a hash or a box is outside the subset…
(print (car (list (values 1 2))))  ; expect error: print: expected one value, got 2 values: 1 2
(car (hash 1 2))  ; expect error: car: expected a pair, got #<immutable-hash>
