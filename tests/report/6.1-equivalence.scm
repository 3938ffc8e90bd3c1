;; R7RS 6.1 and 6.3 to 6.5: equivalence, booleans, lists and symbols.
(list (eqv? (expt 10 30) (expt 10 30)) (eqv? 1+2i (+ 1 +2i)) (eqv? 1+2i 1.0+2.0i) (eqv? 1.0+0.0i 1.0-0.0i)
      (eqv? 1.0+0.0i 1.0) (equal? '(0.0) '(-0.0)) (equal? #(2) #(2.0)) (equal? #(1) #u8(1)))
; expect (#t #t #f #f #f #f #f #f)
(let ((x 1)) (define (f) x) (list (eq? f f) (eqv? f (car (list f))) (and (memq f (list f)) #t))) ; expect (#t #t #t)
(letrec ((f (lambda () (if (eq? f g) 1 0))) (g (lambda () (if (eq? f g) 2 0)))) (list (f) (g))) ; expect (0 0)
(list (equal? '#0=(1 . #0#) '(1 . #1=(1 1 . #1#))) (equal? '#2=#(1 #2#) '#(1 #3=#(1 #3#)))
      (equal? '#4=(#4# . #4#) '#5=((#5# . #5#) . #5#)) (equal? '#6=(1 2 . #6#) '#7=(1 2 1 . #7#)))
; expect (#t #t #t #f)
(let ((text (string #\λ))) (string-set! text 0 #\a) (list (equal? text "a") (eq? (string->symbol text) 'a)))
; expect (#t #t)
(list (boolean=? #f #f #f) (symbol=? 'a 'a 'b) (symbol=? 'a 'A)) ; expect (#t #f #f)

(list (list-ref '#0=(a b . #0#) 101) (list-tail '(1 . 2) 1) (append 1) (append '() '() 1)) ; expect (b 2 1 1)
(let ((tail (list 2))) (list (eq? tail (cdr (append '(1) tail))) (eq? tail (car (list-copy (list tail))))))
; expect (#t #t)
(list (member 2 '(1 2 3) <) (assoc 2 '((1) (2) (3)) <) (assv 1/2 '((1/2))) (memv (expt 2 70) (list (expt 2 70))))
; expect ((3) (3) (1/2) (1180591620717411303424))
(let* ((text (string #\a)) (symbol (string->symbol text))) (string-set! text 0 #\b) symbol) ; expect a

(define (survives? name)
  (let ((port (open-output-string)) (symbol (string->symbol name)))
    (write symbol port)
    (eq? symbol (read (open-input-string (get-output-string port))))))
(filter (lambda (name) (not (survives? name)))
        '("#a" "a#" "'a" "a'b" ",a" "`" "a;b" "a\"" "(" "[" "{" "\\" "1/2" "1/0" "+inf.0" "-NaN.0" "+I" ".5" "1e5"
          "1@2" "\n" "\x0;" "\xA0;" "\x2028;" "\xFEFF;" "#!fold-case" "#t" "1+" "-"))
; expect ()
