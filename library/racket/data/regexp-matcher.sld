;;; Regexp values, and a backtracking matcher for them. The engine behind (evlis regex) cannot
;;; serve: it has no lookaround or backreferences, and reports no positions.
;;;
;;; A node is compiled to a procedure of a search and an index. It gives the index at which the
;;; whole pattern ends, or #f, in which case it has left the search's groups as it found them.
(define-library (racket data regexp-matcher)
  (export group-end group-start intern-regexp make-search match-at regexp-groups regexp-perl?
          regexp-source regexp? search-from)
  (import (%system) (racket data regexp-parser))
  (begin
    ;; (regexp? object): Whether the object is a regular expression, of either syntax.
    ;; (regexp-source regexp): The text of the pattern.
    ;; (regexp-perl? regexp): Whether it has the syntax of `pregexp`.
    ;; (regexp-groups regexp): How many groups it has, counting the whole match.
    (define-record-type regexp
      (make-regexp source perl? groups matcher)
      regexp?
      (source regexp-source)
      (perl? regexp-perl?)
      (groups regexp-groups)
      (matcher regexp-matcher))

    ;; `marks` has three for each group: its start, its end, and the start of a match in progress.
    ;; `barred` is where the last match ended if it was empty, so that it is not found again.
    (define-record-type search
      (new-search text start end marks barred)
      #f
      (text search-text)
      (start search-start)
      (end search-end)
      (marks search-marks)
      (barred search-barred set-search-barred!))

    ;; (make-search regexp text start end): The state for matching within part of the text.
    (define (make-search regexp text start end)
      (new-search text start end (make-vector (* 3 (regexp-groups regexp)) #f) #f))

    ;; (group-start search number): Where the group last matched, or `#f`.
    (define (group-start search number) (vector-ref (search-marks search) (* 3 number)))

    ;; (group-end search number): Where the group's last match ended, or `#f`.
    (define (group-end search number) (vector-ref (search-marks search) (+ (* 3 number) 1)))

    (define (passes? test? search at)
      (and (<= (search-start search) at)
           (< at (search-end search))
           (test? (string-ref (search-text search) at))))

    (define (anchor-test kind)
      (define (newline? c) (eq? c #\newline))
      (define (inside? search at)
        (eq? (passes? word-character? search (- at 1)) (passes? word-character? search at)))
      (case kind
        ((start) (lambda (search at) (= at (search-start search))))
        ((end) (lambda (search at) (= at (search-end search))))
        ((line-start)
         (lambda (search at) (or (= at (search-start search)) (passes? newline? search (- at 1)))))
        ((line-end)
         (lambda (search at) (or (= at (search-end search)) (passes? newline? search at))))
        ((inside) inside?)
        (else (lambda (search at) (not (inside? search at))))))

    (define (finish search at) at)

    (define (finish-unless-barred search at) (and (not (eqv? at (search-barred search))) at))

    (define (marking search index value next at)
      (let* ((marks (search-marks search)) (old (vector-ref marks index)))
        (vector-set! marks index value)
        (or (next search at) (begin (vector-set! marks index old) #f))))

    (define (compile-group number node next)
      (let* ((start (* 3 number))
             (end (+ start 1))
             (pending (+ start 2))
             (mark-end (lambda (search at) (marking search end at next at)))
             (body (compile node
                            (lambda (search at)
                              (marking search start (vector-ref (search-marks search) pending)
                                       mark-end at)))))
        (lambda (search at) (marking search pending at body at))))

    (define (compile-class-run least most test? next)
      (lambda (search from)
        (let advance ((at from))
          (if (and (not (eqv? (- at from) most)) (passes? test? search at))
              (advance (+ at 1))
              (let retreat ((at at))
                (and (>= (- at from) least) (or (next search at) (retreat (- at 1)))))))))

    ;; Each counted repetition is compiled when a match first reaches it. The parser has checked
    ;; that a node that repeats without limit always advances.
    (define (compile-repeat least most greedy? node next)
      (define again #f)
      (define (once-more search at)
        (unless again
          (set! again
                (compile node
                         (if (and (= least 0) (not most))
                             self
                             (compile-repeat (max 0 (- least 1)) (and most (- most 1))
                                             greedy? node next)))))
        (again search at))
      (define self
        (cond ((eqv? most 0) next)
              ((> least 0) once-more)
              (greedy? (lambda (search at) (or (once-more search at) (next search at))))
              (else (lambda (search at) (or (next search at) (once-more search at))))))
      self)

    (define (compile-backreference number fold-case? next)
      (lambda (search at)
        (let ((start (group-start search number)) (end (group-end search number))
              (text (search-text search)))
          (and start
               (let ((after (+ at (- end start))))
                 (and (<= after (search-end search))
                      ((if fold-case? string-ci=? string=?)
                       (substring text start end) (substring text at after))
                      (next search after)))))))

    (define (compile-behind node)
      (let* ((bounds (length-bounds node))
             (goal #f)
             (body (compile node (lambda (search at) (and (= at goal) at)))))
        (lambda (search at)
          (let try ((from (- at (car bounds))))
            (and (>= from (max (search-start search) (- at (cdr bounds))))
                 (begin (set! goal at) (or (body search from) (try (- from 1)))))))))

    ;; A part that is matched by itself has already set its groups when what follows it fails.
    (define (undoing matcher)
      (lambda (search at)
        (let ((before (vector-copy (search-marks search))))
          (or (matcher search at) (begin (vector-copy! (search-marks search) 0 before) #f)))))

    (define (compile node next)
      (define (provided holds?) (lambda (search at) (and (holds? search at) (next search at))))
      (define (part index) (list-ref node index))
      (case (car node)
        ((class)
         (let ((test? (part 1)))
           (lambda (search at) (and (passes? test? search at) (next search (+ at 1))))))
        ((sequence) (fold-right compile next (cdr node)))
        ((either)
         (let ((first (compile (part 1) next)) (second (compile (part 2) next)))
           (lambda (search at) (or (first search at) (second search at)))))
        ((group) (compile-group (part 1) (part 2) next))
        ((repeat)
         (if (and (part 3) (eq? (car (part 4)) 'class))
             (compile-class-run (part 1) (part 2) (cadr (part 4)) next)
             (compile-repeat (part 1) (part 2) (part 3) (part 4) next)))
        ((anchor) (provided (anchor-test (part 1))))
        ((backreference) (compile-backreference (part 1) (part 2) next))
        ((matched) (provided (lambda (search at) (group-start search (part 1)))))
        ((atomic)
         (let ((body (compile (part 1) finish)))
           (undoing (lambda (search at)
                      (let ((end (body search at))) (and end (next search end)))))))
        ((ahead behind)
         (let ((body (if (eq? (car node) 'ahead)
                         (compile (part 2) finish)
                         (compile-behind (part 2)))))
           (undoing (provided (if (part 1) body (lambda (search at) (not (body search at))))))))
        ((if)
         (let ((test (compile (part 1) finish))
               (yes (compile (part 2) next))
               (no (compile (part 3) next)))
           (undoing (lambda (search at) ((if (test search at) yes no) search at)))))))

    (define plain-regexps (make-key-weak-equal-hash-table))

    (define perl-regexps (make-key-weak-equal-hash-table))

    ;; (intern-regexp source perl? refuse): The one regexp with that source and syntax, so that
    ;; equal ones are `eq?`, and a string that is used as a pattern is seldom compiled again.
    (define (intern-regexp source perl? refuse)
      (let ((known (if perl? perl-regexps plain-regexps)))
        (or (hash-table-ref/default known source #f)
            (let-values (((node groups) (parse-regexp source perl? refuse)))
              (let ((regexp (make-regexp (string-copy source) perl? (+ groups 1)
                                         (compile node finish-unless-barred))))
                (hash-table-set! known (regexp-source regexp) regexp)
                regexp)))))

    ;; (match-at regexp search index): Where a match that starts at the index ends, or `#f`.
    (define (match-at regexp search at) ((regexp-matcher regexp) search at))

    ;; (search-from regexp search index): Whether there is a match at or after the index. If so, the
    ;; search's groups describe the first.
    (define (search-from regexp search from)
      (vector-fill! (search-marks search) #f)
      (let try ((at from))
        (cond ((> at (search-end search)) #f)
              ((match-at regexp search at)
               => (lambda (end)
                    (vector-set! (search-marks search) 0 at)
                    (vector-set! (search-marks search) 1 end)
                    (set-search-barred! search (and (= at end) end))
                    #t))
              (else (try (+ at 1))))))))
