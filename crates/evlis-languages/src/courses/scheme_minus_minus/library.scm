;;; Promises, field selection and the built-in functions.
;;;
;;; A promise is a box around (#f . thunk), and later (#t . value).

(define (%scheme--force value)
  (if (%box? value) (%scheme--fulfil (%unbox value)) value))

(define (%scheme--fulfil state)
  (unless (car state)
    (let ((thunk (cdr state)))
      (unless thunk (%fail "AppError: a value depends on itself"))
      ;; Dropping the thunk before the call lets a stream that it walks be collected as it goes.
      (set-cdr! state #f)
      (set-cdr! state (thunk))
      (set-car! state #t)))
  (cdr state))

(define (%scheme--forcing strict)
  (lambda arguments (apply strict (map %scheme--force arguments))))

(define (%scheme--:%select object field)
  (unless (vector? object) (%fail "SelError: selection from a non-object: " (%mention object)))
  (let ((class (vector-ref object 0)))
    (let search ((fields (cdr class)) (index 1))
      (cond ((null? fields)
             (%fail "FieldError: class " (%mention (car class)) " has no field " (%mention field)))
            ((eq? (car fields) field) (%scheme--force (vector-ref object index)))
            (else (search (cdr fields) (+ index 1)))))))

(define (%scheme--same? a b)
  (cond ((eq? a b) #t)
        ((and (pair? a) (pair? b))
         (and (%scheme--same? (car a) (car b)) (%scheme--same? (cdr a) (cdr b))))
        ((and (vector? a) (vector? b))
         (and (eq? (vector-ref a 0) (vector-ref b 0))
              (let fields ((index 1))
                (or (= index (vector-length a))
                    (and (%scheme--same? (%scheme--force (vector-ref a index))
                                         (%scheme--force (vector-ref b index)))
                         (fields (+ index 1)))))))
        (else (and (string? a) (string? b) (string=? a b)))))

;; (= a b): 1 if the two are equal, and else 0.
(define (%scheme--:= a b) (if (if (%fixnum? a) (eq? a b) (%scheme--same? a b)) 1 0))

;; (+ a b): The sum of two integers, or two strings joined.
(define (%scheme--:+ a b)
  (cond ((string? a) (%require + string? "a string" b) (string-append a b))
        (else (%wrap-32 (+ a b)))))

;; (- a b): The difference of two integers.
(define (%scheme--:- a b) (%wrap-32 (- a b)))

;; (* a b): The product of two integers.
(define (%scheme--:* a b) (%wrap-32 (* a b)))

;; (/ a b): `a` divided by `b`, rounded towards zero.
(define (%scheme--:/ a b) (%require-divisible / "AppError: " a b) (%wrap-32 (quotient a b)))

;; (cons first rest): A new pair: a list with `first` in front of `rest`.
(define (%scheme--:cons item items)
  (unless (or (pair? items) (null? items)) (%fail "SyntaxError: malformed list: " (%mention items)))
  (cons item items))

;; (car pair): The first part of a pair: the first item of a list.
(define (%scheme--:car items) (car items))

;; (cdr pair): The second part of a pair: the rest of a list.
(define (%scheme--:cdr items) (cdr items))

;; (null? object): 1 if the object is the empty list, and else 0.
(define (%scheme--:null? value) (if (null? value) 1 0))

;; (trace object): Prints the object on a line, and gives it.
(define (%scheme--:trace value)
  (write-string (%displayed value))
  (newline)
  value)

;;; Help for the special forms, which are written in Rust.

;; (quote datum): The datum itself, not evaluated.
;; (val name value body): Evaluates the body with a new variable, whose value is computed if needed.
;; (def name value body): Like `val`, but the value can use the name.
;; (if test consequent alternative): Evaluates the consequent unless the test gives 0.
;; (lambda (parameter ...) body): A function, whose arguments are computed if needed.
;; (class (Name field ...) body): Evaluates the body with a new class.
;; (sel object field): The value of an object's field.
;; (case object ((Name variable ...) body) ...): Evaluates the first branch that matches.
;; nil: The empty list.
