;;; Frames, calls, and the built-ins other than numbers and graphics.
;;;
;;; In #(mu maker source) and #(built-in maker name), `maker` takes the caller's frame and returns
;;; the procedure to call. The other vectors are #(macro procedure source), #(promise thunk ()) and
;;; #(forced #f value). `frames.rs` describes frames.

(define-syntax %cs61a-require
  (syntax-rules ()
    ((_ name position test? value)
     (unless (test? value) (%cs61a-wrong-type 'name position value)))))

(define (%cs61a-wrong-type name position value)
  (let ((expected (case name
                    ((apply map filter reduce) (if (= position 0) "a procedure" "a list"))
                    ((car cdr set-car! set-cdr!) "a pair")
                    (else "another type"))))
    (%fail-on value (string-append (symbol->string name) ": expected " expected)
              "Error: argument " (number->string position) " of " (symbol->string name)
              " has wrong type (" (%cs61a-type-name value) ")")))

(define (%cs61a-is? value . kinds) (and (vector? value) (memq (vector-ref value 0) kinds) #t))

;; Calls `in-slot` on the index of the frame's own slot for the name, or else `otherwise`.
(define (%cs61a-with-slot frame name in-slot otherwise)
  (let scan ((names (vector-ref frame 1)) (index 3))
    (cond ((null? names) (otherwise))
          ((eq? (car names) name) (in-slot index))
          (else (scan (cdr names) (+ index 1))))))

;; Looks a name up in the local frames. Returns the end-of-file object if none binds it.
(define (%cs61a-search frame name)
  (if frame
      (let ((value (%cs61a-with-slot frame name
                                     (lambda (index) (vector-ref frame index))
                                     (lambda ()
                                       (cond ((assq name (vector-ref frame 2)) => cdr)
                                             (else (eof-object)))))))
        (if (eof-object? value) (%cs61a-search (vector-ref frame 0) name) value))
      (eof-object)))

(define (%cs61a-define! frame name value)
  (%cs61a-with-slot frame name
                    (lambda (index) (vector-set! frame index value))
                    (lambda ()
                      (let ((entry (assq name (vector-ref frame 2))))
                        (if entry
                            (set-cdr! entry value)
                            (vector-set! frame 2 (cons (cons name value) (vector-ref frame 2))))))))

;; Assigns the nearest local binding of the name. Returns #f if there is none.
(define (%cs61a-assign! frame name value)
  (cond ((not frame) #f)
        ((%cs61a-with-slot frame name
                           (lambda (index) (not (eof-object? (vector-ref frame index))))
                           (lambda () (assq name (vector-ref frame 2))))
         (%cs61a-define! frame name value)
         #t)
        (else (%cs61a-assign! (vector-ref frame 0) name value))))

(define (%cs61a-eval expression frame)
  (if frame
      (((%cs61a-compile-in-frame expression)) frame)
      ((%cs61a-compile expression))))

;; The procedure to call for an operator, or #f if it is a macro.
(define (%cs61a:%callable operator frame)
  (cond ((procedure? operator) operator)
        ((%cs61a-is? operator 'mu 'built-in) ((vector-ref operator 1) frame))
        ((%cs61a-is? operator 'macro) #f)
        (else (%fail-on operator "not a procedure"
                        "Error: " (string-downcase (%cs61a-type-name operator))
                        " is not callable: " (%mention operator)))))

(define (%cs61a-expand macro frame operands)
  (%cs61a-eval (apply (vector-ref macro 1) operands) frame))

(define (%cs61a-procedure name value frame)
  (unless (%cs61a:procedure? value) (%cs61a-wrong-type name 0 value))
  (or (%cs61a:%callable value frame) (vector-ref value 1)))

(define-syntax %cs61a-needing-frame
  (syntax-rules ()
    ((_ (name frame . parameters) body ...)
     (vector 'built-in (lambda (frame) (lambda parameters body ...)) 'name))))

;; (eval expression): Evaluates data as code, in the caller's frame.
(define %cs61a:eval (%cs61a-needing-frame (eval frame expression) (%cs61a-eval expression frame)))

;; (apply procedure list): Calls the procedure with the list's items as its arguments.
(define %cs61a:apply
  (%cs61a-needing-frame (apply frame procedure arguments)
    (let ((procedure (%cs61a-procedure 'apply procedure frame)))
      (%cs61a-require apply 1 list? arguments)
      (apply procedure arguments))))

;; (map procedure list): A list of the procedure's result for each item.
(define %cs61a:map
  (%cs61a-needing-frame (map frame procedure items)
    (let ((procedure (%cs61a-procedure 'map procedure frame)))
      (%cs61a-require map 1 list? items)
      (map procedure items))))

;; (filter test list): The items for which the procedure `test` gives true.
(define %cs61a:filter
  (%cs61a-needing-frame (filter frame wanted? items)
    (let ((wanted? (%cs61a-procedure 'filter wanted? frame)))
      (%cs61a-require filter 1 list? items)
      (filter wanted? items))))

;; (reduce combine list): Combines the items of a list that is not empty, from the left.
(define %cs61a:reduce
  (%cs61a-needing-frame (reduce frame combine items)
    (let ((combine (%cs61a-procedure 'reduce combine frame)))
      (%cs61a-require reduce 1 pair? items)
      (%cs61a-require reduce 1 list? items)
      (fold-left combine (car items) (cdr items)))))

(define (%cs61a:%splice items tail)
  (unless (list? items) (%fail "Error: unquote-splicing used on non-list: " (%mention items)))
  (append items tail))

(define (%cs61a-expect source actual expected)
  (unless (%cs61a:equal? actual expected)
    (%fail "Error: expected " (%mention source) " to be " (%mention expected)
           " but received " (%mention actual))))

;; (load name [quiet]): Runs a file, whose name may leave out `.scm`.
(define (%cs61a:load name . quiet)
  (%cs61a-require load 0 (lambda (name) (or (symbol? name) (string? name))) name)
  (%cs61a-load (%displayed name)))

;; (load-all folder): Runs every `.scm` file in a folder.
(define (%cs61a:load-all folder)
  (%cs61a-require load-all 0 string? folder)
  (%cs61a-load-all folder))

;; (error [message]): Stops with an error.
(define %cs61a:error
  (case-lambda (() (%fail "Error: ")) ((message) (%fail "Error: " (%written message)))))

;; (exit): Ends the program.
(define (%cs61a:exit) (emergency-exit))

;; undefined: The value of a form that has none to give.
(define %cs61a:undefined (if #f #f))

(define (%cs61a-print-all text-of values)
  (unless (null? values)
    (write-string (text-of (car values)))
    (for-each (lambda (value) (write-char #\space) (write-string (text-of value))) (cdr values))))

;; (display object ...): Prints the objects, a string without its quotes.
(define (%cs61a:display . values) (%cs61a-print-all %displayed values))

;; (displayln object ...): Like `display`, and then ends the line.
(define (%cs61a:displayln . values) (%cs61a-print-all %displayed values) (newline))

;; (print object ...): Prints the objects as the prompt would, and ends the line.
(define (%cs61a:print . values) (%cs61a-print-all %written values) (newline))

;; (newline): Ends the line of output.
(define (%cs61a:newline) (newline))

;; (print-then-return printed result): Prints the first object and gives the second.
(define (%cs61a:print-then-return printed result) (%cs61a:print printed) result)

;; (atom? object): Whether the object is a boolean, a number, a symbol, a string or `nil`.
(define (%cs61a:atom? value)
  (or (boolean? value) (number? value) (symbol? value) (null? value) (string? value)))

;; (boolean? object): Whether the object is `#t` or `#f`.
(define (%cs61a:boolean? value) (boolean? value))

;; (integer? object): Whether the object is a whole number.
(define (%cs61a:integer? value) (integer? value))

;; (list? object): Whether the object is a list that ends in `nil`.
(define (%cs61a:list? value) (list? value))

;; (null? object): Whether the object is the empty list.
(define (%cs61a:null? value) (null? value))

;; (number? object): Whether the object is a number.
(define (%cs61a:number? value) (number? value))

;; (pair? object): Whether the object is a pair.
(define (%cs61a:pair? value) (pair? value))

;; (procedure? object): Whether the object can be called.
(define (%cs61a:procedure? value) (or (procedure? value) (%cs61a-is? value 'mu 'built-in 'macro)))

;; (promise? object): Whether the object is a promise.
(define (%cs61a:promise? value) (%cs61a-is? value 'promise 'forced))

;; (string? object): Whether the object is a string.
(define (%cs61a:string? value) (string? value))

;; (symbol? object): Whether the object is a symbol.
(define (%cs61a:symbol? value) (symbol? value))

;; (not object): Whether the object is `#f`.
(define (%cs61a:not value) (not value))

;; (eq? a b): Whether the two are the same object, or equal numbers.
(define (%cs61a:eq? a b) (or (eq? a b) (and (number? a) (number? b) (= a b))))

;; (eqv? a b): The same as `eq?`.
(define (%cs61a:eqv? a b) (%cs61a:eq? a b))

;; (equal? a b): Whether the two have the same contents.
(define (%cs61a:equal? a b)
  (cond ((%cs61a:eq? a b) #t)
        ((and (pair? a) (pair? b)) (and (%cs61a:equal? (car a) (car b)) (%cs61a:equal? (cdr a) (cdr b))))
        (else (and (string? a) (string? b) (string=? a b)))))

;; (cons first rest): A new pair: a list with `first` in front of `rest`.
(define (%cs61a:cons a b) (cons a b))

;; (car pair): The first part of a pair: the first item of a list.
(define (%cs61a:car pair) (%cs61a-require car 0 pair? pair) (car pair))

;; (cdr pair): The second part of a pair: the rest of a list.
(define (%cs61a:cdr pair) (%cs61a-require cdr 0 pair? pair) (cdr pair))

;; (set-car! pair object): Changes the first part of a pair.
(define (%cs61a:set-car! pair value) (%cs61a-require set-car! 0 pair? pair) (set-car! pair value))

;; (set-cdr! pair object): Changes the second part of a pair.
(define (%cs61a:set-cdr! pair value) (%cs61a-require set-cdr! 0 pair? pair) (set-cdr! pair value))

;; (list item ...): A list of the items.
(define (%cs61a:list . items) items)

;; (length list): The number of items in a list.
(define (%cs61a:length items) (%cs61a-require length 0 list? items) (length items))

;; (append list ...): The lists joined end to end.
(define (%cs61a:append . lists)
  (do ((rest lists (cdr rest)) (position 0 (+ position 1)))
      ((or (null? rest) (null? (cdr rest))) (apply append lists))
    (%cs61a-require append position list? (car rest))))

;; (force promise): The promise's value, which is computed only the first time.
(define (%cs61a:force promise)
  (%cs61a-require force 0 %cs61a:promise? promise)
  (when (vector-ref promise 1)
    (let ((value ((vector-ref promise 1))))
      (when (vector-ref promise 1)
        (vector-set! promise 0 'forced)
        (vector-set! promise 1 #f)
        (vector-set! promise 2 value))))
  (vector-ref promise 2))

;; (cdr-stream stream): The rest of a stream.
(define (%cs61a:cdr-stream stream)
  (%cs61a-require cdr-stream 0 (lambda (s) (and (pair? s) (%cs61a:promise? (cdr s)))) stream)
  (%cs61a:force (cdr stream)))

;;; Help for the special forms, which are written in Rust.

;; (quote datum): The datum itself, not evaluated.
;; (lambda (parameter ...) body ...): A procedure.
;; (begin form ...): Evaluates the forms in order, and gives the last value.
;; (let ((variable value) ...) body ...): Evaluates the body with new variables.
;; (set! variable value): Gives a variable a new value.
;; (define name value) or (define (name parameter ...) body ...): Makes a variable or a procedure.
;; (cond (test form ...) ...): Evaluates the first clause whose test is true.
;; (if test consequent [alternative]): Evaluates the consequent unless the test gives `#f`.
;; (and test ...): Evaluates the tests until one gives `#f`.
;; (or test ...): Evaluates the tests until one is true.
;; (mu (parameter ...) body ...): A procedure whose free names are sought in its caller's frame.
;; (define-macro (name parameter ...) body ...): Makes a macro, which gets its operands unevaluated.
;; (quasiquote template): Like `quote`, but the parts after `,` are evaluated.
;; (delay expression): A promise to evaluate the expression when it is forced.
;; (cons-stream first rest): A pair of `first` and a promise of `rest`.
;; (expect expression result): Fails unless the expression gives the unevaluated `result`.
