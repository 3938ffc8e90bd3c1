;;; Syntactic closures
(define-syntax swap!
  (sc-macro-transformer
   (lambda (form environment)
     (let ((a (close-syntax (cadr form) environment)) (b (close-syntax (caddr form) environment)))
       `(let ((value ,a)) (set! ,a ,b) (set! ,b value))))))
(let ((value 1) (let 2)) (swap! value let) (list value let)) ; expect (2 1)

(define-syntax with-it
  (sc-macro-transformer
   (lambda (form environment)
     `(let ((it 1) (other 2)) ,(make-syntactic-closure environment '(it) (cadr form))))))
(let ((it 'outer) (other 'outer)) (with-it (list it other))) ; expect (1 outer)

(define-syntax unless*
  (rsc-macro-transformer
   (lambda (form environment) `(,(close-syntax 'if environment) ,(cadr form) #f ,(caddr form)))))
(let ((if list) (x 1)) (unless* #f x)) ; expect 1

(define-syntax else?
  (sc-macro-transformer
   (lambda (form environment)
     (let ((name (close-syntax (cadr form) environment)))
       `',(list (identifier=? environment name environment 'else) (syntactic-closure? name)
                (identifier->symbol name) (strip-syntactic-closures (vector name)))))))
(list (else? else) (else? x)) ; expect ((#t #t else #(else)) (#f #t x #(x)))

(define-syntax define-counter
  (sc-macro-transformer
   (lambda (form environment)
     (let ((names (list (generate-uninterned-symbol) (new-identifier 'a) (make-synthetic-identifier 'a))))
       `(define (,(symbol-append (cadr form) '-count)) (let ,(zip names '(1 2 3)) (+ ,@names)))))))
(define-counter apple)
(apple-count) ; expect 6
(close-syntax 'x 5) ; expect error: close-syntax: expected a syntactic environment, got 5

;;; Structures
(define-structure point x (y 0 read-only #t))
(define point (make-point 1 2))
(set-point-x! point 3)
(list (point? point) (point? 1) (point-x point) (point-y point)) ; expect (#t #f 3 2)
(list (defined? 'set-point-y!) (defined? 'copy-point)) ; expect (#f #f)
(point-x 5) ; expect error: point-x: expected a record of type point, got 5

(define-structure (box* (constructor new-box (width #!optional height)) (constructor unit-box ())
                        (keyword-constructor box-with) (conc-name #f) (predicate a-box?) copier)
  (width 1) (height 2))
(map (lambda (it) (list (a-box? it) (width it) (height it)))
     (list (new-box 5) (new-box 5 6) (unit-box) (copy-box* (box-with 'height 7))))
; expect ((#t 5 2) (#t 5 6) (#t 1 2) (#t 1 7))
(box-with 'depth 1) ; expect error: box-with: expected a slot's name and then its value, got depth

(define-structure (row (type vector) named (initial-offset 1)) a)
(define-structure (entry (type list) (conc-name entry/) (named 'tag)) key)
(let ((row (make-row 1)) (entry (make-entry 2)))
  (set-row-a! row 3)
  (set-entry/key! entry 4)
  (list row entry (row? row) (row? (vector)) (entry? entry) (row-a row) (entry/key entry)))
; expect (#(row #f 3) (tag 4) #t #f #t 3 4)
(let () (define-structure local a) (local-a (make-local 1))) ; expect 1
(define-structure (bad colourful) a) ; expect error: define-structure: unknown option in colourful
(define-structure bad 5) ; expect error: define-structure: expected a slot in 5

;;; Generic procedures
(load-option 'sos)
(define-generic kind (object))
(define-method kind (object) '(object))
(define-method kind ((n <integer>)) (cons 'integer (call-next-method)))
(define-method kind ((n <number>)) (cons 'number (call-next-method)))
(define-method kind ((p rtd:point)) 'old)
(define-method kind ((p rtd:point)) 'point)
(map kind (list 1 1.5 'a point)) ; expect ((integer number object) (number object) (object) point)

(define-generic join (a b))
(define-method join ((a <string>) (b <string>) . rest) (apply string-append a b rest))
(join "a" "b" "c") ; expect "abc"
(join "a" 1) ; expect error: join: no method applies to "a" 1
(map (lambda (class member outsider)
       (define-generic has? (object))
       (define-method has? (object) #f)
       (define-method has? ((object class)) #t)
       (and (has? member) (not (has? outsider))))
     (list <boolean> <char> <symbol> <pair> <null> <list> <vector> <procedure> <complex> <real> <rational>
           <exact> <exact-rational> <exact-integer> <inexact> <inexact-real> <flonum>)
     (list #f #\a 'a '(1) '() '() #() car +i 1.5 1/2 +i 1/2 1 +1.i 1. 1.)
     (list 0 0 0 '() '(1) 0 0 0 'a +i +inf.0 1. +i 1. 1 +1.i 1))
; expect (#t #t #t #t #t #t #t #t #t #t #t #t #t #t #t #t #t)
(define-method car (x) x) ; expect error: define-method: expected a generic procedure…
(load-option 'x11) ; expect error: load-option: expected format, hash-table, regular-expression or sos, got x11
