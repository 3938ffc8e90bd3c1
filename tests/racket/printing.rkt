#lang racket
(require rackunit)

(struct point (x y) #:transparent)
(struct secret (value))

(define-syntax-rule (check-prints value displayed written printed)
  (check-equal? (list (~a value) (~s value) (~v value)) (list displayed written printed)))

(check-prints '(a "b" #\c) "(a b c)" "(a \"b\" #\\c)" "'(a \"b\" #\\c)")
(check-prints ''(a ,b) "(quote (a (unquote b)))" "(quote (a (unquote b)))" "''(a ,b)")
(check-prints (point 'a "b") "#(struct:point a b)" "#(struct:point a \"b\")" "(point 'a \"b\")")
(check-prints (mcons 1 (mcons 2 3)) "{1 2 . 3}" "{1 2 . 3}" "(mcons 1 (mcons 2 3))")
(check-prints (hash 'a '(1)) "#hash((a . (1)))" "#hash((a . (1)))" "'#hash((a . (1)))")
(check-prints (set 'a) "#<set: a>" "#<set: a>" "(set 'a)")
(check-prints #&"a" "#&a" "#&\"a\"" "'#&\"a\"")
(check-prints '|a b| "a b" "|a b|" "'|a b|")
(check-prints '#:k "#:k" "#:k" "'#:k")
(check-prints #"a\n" "a\n" "#\"a\\n\"" "#\"a\\n\"")

(check-equal? (~v (list (secret 1) (void) car)) "'(#<secret> #<void> #<procedure:car>)")
(check-equal? (~v (list* 1 (vector (box (point 1 '()))) 2))
              "(list* 1 (vector (box (point 1 '()))) 2)")
(check-equal? (~v (hasheq 'a (cons 1 (mutable-set)))) "(hasheq 'a (cons 1 (mutable-set)))")
(check-equal? (~s "\e\u0001λ" #\nul #\u1 #\space #px"\\d" 'a\|b '|1|)
              "\"\\e\\u0001λ\" #\\nul #\\u0001 #\\space #px\"\\\\d\" a\\|b |1|")
(check-equal? (let ([v (vector 1 2)]) (vector-set! v 0 v) (~v v)) "#0='#(#0# 2)")
(check-equal? (let ([p (mcons 1 2)]) (set-mcdr! p p) (~a p)) "#0={1 . #0#}")
(check-equal? (let ([p (delay 1)]) (force p) (~a p)) "#<promise!1>")
(check-equal? (string-length (~a (make-list 6000 1))) 12001)

(check-equal? (with-output-to-string
                (λ ()
                  (display "a") (displayln 1) (write "b") (writeln 2) (print 'c) (println '())))
              "a1\n\"b\"2\n'c'()\n")
(check-equal? (format "~a ~S ~v ~c~~~%~b ~o ~x~n" "a" "b" 'c #\d 5 8 255)
              "a \"b\" 'c d~\n101 10 ff\n")
(check-equal? (format "a~   \n   b") "ab")
(check-exn #rx"requires 1 arguments, given 0" (λ () (format "~a")))
(check-exn #rx"ill-formed" (λ () (printf "~q")))
(check-equal?
 (call-with-output-string (λ (port) (parameterize ([current-error-port port]) (eprintf "~a" 1))))
              "1")

(check-equal? (~a 1 2 #:separator ", " #:min-width 6 #:align 'right #:pad-string "0") "001, 2")
(check-equal? (list (~a "abc" #:width 2) (~s "abcdef" #:max-width 5)
                    (~a 1 #:width 4 #:align 'center))
              '("ab" "\"a..." " 1  "))

(check-equal?
 (with-output-to-string (λ () (pretty-print '(a)) (pretty-write "b") (pretty-display "c")))
              "'(a)\n\"b\"\nc\n")
(check-equal? (pretty-format '(100 (200 300) 400) 12) "'(100\n  (200 300)\n  400)")

;; The reader
(check-equal? '{a . < . [b]} '(< a (b)))
(check-equal? '(a'b,c) '(a (quote b) (unquote c)))
(check-equal? (list "\x41\101\u41" #\u41 'a|b c|d) (list "AAA" #\A (string->symbol "ab cd")))
(check-equal? #hash((a . #hasheq((b . #&1)))) (hash 'a (hasheq 'b (box 1))))
(check-equal? `(#:a ,(+ 1 1) . #&3) (list* (string->keyword "a") 2 (box 3)))
(check-equal? (read (open-input-string "{#:a #(#&1) #hasheqv()}"))
              (list '#:a (vector (box 1)) (hasheqv)))
(check-equal? #<<END
a "b"
 c
END
              "a \"b\"\n c")

(check-equal? (format "~s ~a" '#:|a b| '#:|a b|) "#:|a b| #:a b")
