;;; The primitives and the standard library. The end-of-file object stands for Nil.

(define (%wyas-items value)
  (cond ((eof-object? value) '())
        ((or (pair? value) (null? value)) value)
        (else (%fail "Error Type Mismatch: list " (%mention value)))))

(define (%wyas-boolean value)
  (if (boolean? value) value (%fail "Error Type Mismatch: bool op " (%mention value))))

;; (+ number more ...): The sum.
(define %wyas:+ (case-lambda ((a b) (+ a b)) ((a . more) (apply + a more))))

;; (* number more ...): The product.
(define %wyas:* (case-lambda ((a b) (* a b)) ((a . more) (apply * a more))))

;; (string-append string more ...): The strings joined end to end.
(define %wyas:string-append
  (case-lambda ((a b) (string-append a b)) ((a . more) (apply string-append a more))))

;; (++ string more ...): The same as `string-append`.
(define %wyas:++ %wyas:string-append)

;; (- a b): `a` minus `b`.
(define (%wyas:- a b) (- a b))

;; (< a b): Whether `a` is less than `b`.
(define (%wyas:< a b) (< a b))

;; (<= a b): Whether `a` is at most `b`.
(define (%wyas:<= a b) (<= a b))

;; (> a b): Whether `a` is greater than `b`.
(define (%wyas:> a b) (> a b))

;; (>= a b): Whether `a` is at least `b`.
(define (%wyas:>= a b) (>= a b))

;; (== a b): Whether two numbers are equal.
(define (%wyas:== a b) (= a b))

;; (even? number): Whether the number is an even integer.
(define (%wyas:even? n) (even? n))

;; (odd? number): Whether the number is an odd integer.
(define (%wyas:odd? n) (odd? n))

;; (pos? number): Whether the number is above 0.
(define (%wyas:pos? n) (positive? n))

;; (neg? number): Whether the number is below 0.
(define (%wyas:neg? n) (negative? n))

;; (null? object): Whether the object is the empty list.
(define (%wyas:null? value) (or (null? value) (eof-object? value)))

;; (eq? a b): Whether the two are equal atoms, or both empty.
(define (%wyas:eq? a b)
  (cond ((%wyas:null? a) (%wyas:null? b))
        ((or (pair? a) (procedure? a)) #f)
        (else (equal? a b))))

;; (bl-eq? a b): Whether two booleans are the same.
(define (%wyas:bl-eq? a b) (eq? (%wyas-boolean a) (%wyas-boolean b)))

;; (not boolean): The opposite boolean.
(define (%wyas:not value) (not (%wyas-boolean value)))

;; (and boolean more ...): Whether all are true. All are evaluated.
(define (%wyas:and first . more) (not (memq #f (map %wyas-boolean (cons first more)))))

;; (or boolean more ...): Whether any is true. All are evaluated.
(define (%wyas:or first . more) (pair? (memq #t (map %wyas-boolean (cons first more)))))

;; (cons item rest): A list with `item` in front of `rest`, or of the two if `rest` is no list.
(define (%wyas:cons item rest)
  (cond ((or (pair? rest) (null? rest)) (cons item rest))
        ((eof-object? rest) (list item))
        (else (list item rest))))

(define (%wyas-no-part who value)
  (if (%wyas:null? value) (eof-object) (%fail "Error Expected List in function " who)))

;; (car list): The first item, or `Nil` if there is none.
(define (%wyas:car items) (if (pair? items) (car items) (%wyas-no-part "car" items)))

;; (cdr list): The items after the first, or `Nil` if the list is empty.
(define (%wyas:cdr items) (if (pair? items) (cdr items) (%wyas-no-part "cdr" items)))

;; (file? name): Whether the file exists.
(define (%wyas:file? name) (file-exists? name))

;; (slurp name): The text of a file.
(define (%wyas:slurp name)
  (let ((text (call-with-input-file name (lambda (port) (read-string (expt 2 59) port)))))
    (if (string? text) text "")))

;; (put name text): Writes the text to a file, and gives it.
(define (%wyas:put name text)
  (%require put string? "a string" text)
  (call-with-output-file name (lambda (port) (write-string text port)))
  text)

;; (show object): The object as a string.
(define (%wyas:show value) (%written value))

;; (parse text): The expression that the text spells.
(define (%wyas:parse text)
  (%require parse string? "a string" text)
  (%wyas-parse text))

;; (eval expression): Evaluates data as code.
(define (%wyas:eval expression) ((%wyas-compile expression)))

;; (read text): Parses the text and evaluates it.
(define (%wyas:read text) (%wyas:eval (%wyas:parse text)))

;; (id object): The object itself.
(define (%wyas:id value) value)

;; (flip procedure): The procedure with its two arguments swapped.
(define (%wyas:flip procedure) (lambda (a b) (procedure b a)))

;; (curry procedure first): A procedure that takes the second of two arguments.
(define (%wyas:curry procedure first) (lambda (second) (procedure first second)))

;; (compose outer inner): A procedure that calls `inner`, and then `outer` on the result.
(define (%wyas:compose outer inner) (lambda (value) (outer (inner value))))

;; (foldl combine initial list): Combines the items from the left, starting from `initial`.
(define (%wyas:foldl combine total items) (fold-left combine total (%wyas-items items)))

;; (fold combine initial list): The same as `foldl`.
(define %wyas:fold %wyas:foldl)

;; (reduce combine initial list): The same as `foldl`.
(define %wyas:reduce %wyas:foldl)

;; (foldr combine initial list): Combines the items from the right, starting from `initial`.
(define (%wyas:foldr combine total items)
  (fold-left (%wyas:flip combine) total (%wyas:reverse items)))

;; (unfold next first last?): The list of `first`, `(next first)` and so on, until one passes
;; `last?`.
(define (%wyas:unfold next value last?)
  (if (%wyas-boolean (last? value)) (list value) (cons value (%wyas:unfold next (next value) last?))))

;; (max first list): The greatest of `first` and the items.
(define (%wyas:max first others) (%wyas:foldl max first others))

;; (min first list): The least of `first` and the items.
(define (%wyas:min first others) (%wyas:foldl min first others))

;; (length list): The number of items in a list.
(define (%wyas:length items) (length (%wyas-items items)))

;; (append front back): Two lists joined end to end.
(define (%wyas:append front back) (append (%wyas-items front) (%wyas-items back)))

;; (reverse list): The items in the opposite order.
(define (%wyas:reverse items) (reverse (%wyas-items items)))

;; (map procedure list): A list of the procedure's result for each item.
(define (%wyas:map procedure items) (map procedure (%wyas-items items)))

;; (filter test list): The items for which the procedure `test` gives true.
(define (%wyas:filter wanted? items)
  (filter (lambda (item) (%wyas-boolean (wanted? item))) (%wyas-items items)))

;; As in the course, these give the item that matched, not the rest of the list.
(define (%wyas-find same? key-of key items)
  (let ((found (member key (%wyas-items items) (lambda (key item) (same? key (key-of item))))))
    (and found (car found))))

;; (memq item list): The first item that is `eq?` to `item`, or `#f`.
(define (%wyas:memq key items) (%wyas-find %wyas:eq? %wyas:id key items))

;; (memv item list): The same as `memq`.
(define %wyas:memv %wyas:memq)

;; (member item list): The first item that is `equal?` to `item`, or `#f`.
(define (%wyas:member key items) (%wyas-find equal? %wyas:id key items))

(define (%wyas-key-for who)
  (lambda (entry) (if (pair? entry) (car entry) (%wyas-no-part who entry))))

;; (assq key entries): The first pair in `entries` whose car is `eq?` to `key`, or `#f`.
(define (%wyas:assq key entries) (%wyas-find %wyas:eq? (%wyas-key-for "assq") key entries))

;; (assv key entries): The same as `assq`.
(define (%wyas:assv key entries) (%wyas-find %wyas:eq? (%wyas-key-for "assv") key entries))

;; (assoc key entries): The first pair in `entries` whose car is `equal?` to `key`, or `#f`.
(define (%wyas:assoc key entries) (%wyas-find equal? (%wyas-key-for "assoc") key entries))

;; (fact n): The factorial.
(define (%wyas:fact n) (do ((n n (- n 1)) (product 1 (* product n))) ((<= n 0) product)))

;; (even number): The same as `even?`.
(define (%wyas:even n) (even? n))

;; (odd number): The same as `odd?`.
(define (%wyas:odd n) (odd? n))

;;; Help for the special forms, which are written in Rust.

;; (quote datum): The datum itself, not evaluated.
;; (lambda (parameter ...) body ...): A procedure.
;; (begin form ...): Evaluates the forms in order, and gives the last value.
;; (let ((variable value) ...) body ...): Evaluates the body with new variables.
;; (define name value) or (define (name parameter ...) body ...): Makes a variable or a procedure.
;; (if test consequent alternative): Chooses by a test, which must give a boolean.
;; (let* ((variable value) ...) body ...): Like `let`, but each value can use the variables before
;; it.
;; (letrec ((variable value) ...) body ...): Like `let`, but the values can call each other.
;; (case key ((datum ...) form ...) ...): Evaluates the first clause that lists the key.
;; (do ((variable first next) ...) (test result ...) form ...): Loops until the test is true.
;; (delay expression): A procedure of no arguments that evaluates the expression.
;; (write datum): The unevaluated datum as a string.
