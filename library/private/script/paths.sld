;;; MIT Scheme's pathnames, which are strings here, and the working directory.
(define-library (private script paths)
  (export current-load-pathname load-relative current-filename
          pwd working-directory-pathname set-working-directory-pathname!
          with-working-directory-pathname getcwd chdir
          ->pathname ->namestring directory-namestring directory-pathname file-namestring
          pathname-as-directory pathname-directory pathname-name pathname-type pathname-new-type
          merge-pathnames dirname basename load-option)
  (import (%system) (only (srfi 13) string-index-right string-prefix? string-suffix?)
          (only (private script text) string-split))
  (begin
    ;;; Loading

    (define (file-being-loaded who)
      (or (%current-source) (%assertion-violation who "no file is being loaded")))

    ;; (current-load-pathname): The absolute path of the file that is being loaded or run.
    (define (current-load-pathname) (%absolute-path (file-being-loaded 'current-load-pathname)))

    ;; (current-filename): Like `current-load-pathname`, but `#f` if there is no such file.
    (define (current-filename) (and (%current-source) (current-load-pathname)))

    ;; (load-relative filename): Loads a file that is named relative to the one being loaded or run.
    (define (load-relative name)
      (%require load-relative string? "a string" name)
      (let ((loader (%current-source)))
        (load (if loader (path-join (directory-namestring (%reachable loader)) name) name))))

    ;; (load-option name): Checks that Evlis has this option of MIT Scheme's. A script sees the
    ;; names of each without loading it.
    (define (load-option name)
      (unless (memq name '(format hash-table regular-expression sos))
        (%wrong-type 'load-option "format, hash-table, regular-expression or sos" name)))

    ;;; The working directory

    ;; (pwd): The directory from which relative paths start, ending in a slash.
    (define (pwd) (pathname-as-directory (current-directory)))

    ;; (working-directory-pathname): The same as `pwd`.
    (define (working-directory-pathname) (pwd))

    ;; (getcwd): The same as `current-directory`.
    (define (getcwd) (current-directory))

    ;; (chdir path): Makes relative paths start from this directory.
    (define (chdir path)
      (%require chdir string? "a string" path)
      (%set-current-directory! (if (string=? path "") "." path)))

    ;; (set-working-directory-pathname! path): Like `chdir`, and gives the new `(pwd)`.
    (define (set-working-directory-pathname! path) (chdir path) (pwd))

    ;; (with-working-directory-pathname path thunk): Calls `thunk` while relative paths start from
    ;; this directory.
    (define (with-working-directory-pathname path thunk)
      (define (swap!) (let ((outer (current-directory))) (chdir path) (set! path outer)))
      (dynamic-wind swap! thunk swap!))

    ;;; Parts of a path

    ;; (->namestring path): The path itself, since a pathname is a string.
    (define (->namestring path) (%require ->namestring string? "a string" path) path)

    ;; (->pathname path): The path itself, since a pathname is a string.
    (define (->pathname path) (%require ->pathname string? "a string" path) path)

    (define (name-start path) (+ (or (string-index-right (->namestring path) #\/) -1) 1))

    ;; A dot at the start or the end of a name does not begin a type.
    (define (type-dot path)
      (let ((dot (string-index-right (->namestring path) #\.)))
        (and dot (< (name-start path) dot (- (string-length path) 1)) dot)))

    ;; (directory-namestring path): The path up to and including its last slash.
    (define (directory-namestring path) (string-copy path 0 (name-start path)))

    ;; (directory-pathname path): The same as `directory-namestring`.
    (define (directory-pathname path) (directory-namestring path))

    ;; (file-namestring path): The path after its last slash.
    (define (file-namestring path) (string-copy path (name-start path)))

    ;; (pathname-as-directory path): The path, ending in a slash.
    (define (pathname-as-directory path)
      (if (string=? (file-namestring path) "") path (string-append path "/")))

    ;; (pathname-directory path): `absolute` or `relative` and then the directories' names, with
    ;; `up` for `..`. It is `#f` if the path has no slash.
    (define (pathname-directory path)
      (let ((parts (string-split (directory-namestring path) #\/)))
        (and (pair? (cdr parts))
             (cons (if (string=? (car parts) "") 'absolute 'relative)
                   (map (lambda (part) (if (string=? part "..") 'up part))
                        (filter (lambda (part) (not (member part '("" ".")))) parts))))))

    ;; (pathname-name path): The file's name without its type, or `#f` for a directory.
    (define (pathname-name path)
      (let ((name (substring path (name-start path) (or (type-dot path) (string-length path)))))
        (and (not (string=? name "")) name)))

    ;; (pathname-type path): What follows the last dot in the file's name, or `#f`.
    (define (pathname-type path) (and (type-dot path) (string-copy path (+ (type-dot path) 1))))

    (define (assembled directory name type)
      (string-append directory (or name "") (if type "." "") (or type "")))

    ;; (pathname-new-type path type): The path with another type, or with none for `#f`.
    (define (pathname-new-type path type)
      (assembled (directory-namestring path) (pathname-name path) type))

    ;; (merge-pathnames path [defaults]): The path, with the directory, name and type that it lacks
    ;; taken from `defaults`, or else from `(pwd)`.
    (define (merge-pathnames path #!optional given)
      (let ((defaults (if (default-object? given) (pwd) given)))
        (assembled (string-append (if (string-prefix? "/" path) "" (directory-namestring defaults))
                                  (directory-namestring path))
                   (or (pathname-name path) (pathname-name defaults))
                   (or (pathname-type path) (pathname-type defaults)))))

    ;; (dirname path): The path without its last part.
    (define (dirname path) (or (path-parent path) path))

    ;; (basename path [suffix]): The last part of the path, without `suffix` if it ends in that.
    (define (basename path #!optional suffix)
      (let ((name (or (path-name path) path)))
        (if (and (string? suffix) (string-suffix? suffix name))
            (string-copy name 0 (- (string-length name) (string-length suffix)))
            name)))))
