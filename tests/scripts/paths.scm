;;; Parts of a path
(map (lambda (part) (part "/a/b.c.d"))
     (list directory-namestring directory-pathname file-namestring pathname-directory pathname-name
           pathname-type pathname-as-directory ->namestring ->pathname dirname basename))
; expect ("/a/" "/a/" "b.c.d" (absolute "a") "b.c" "d" "/a/b.c.d/" "/a/b.c.d" "/a/b.c.d" "/a" "b.c.d")
(list (pathname-directory "a/../b") (pathname-directory "b") (pathname-type "a.b/.c") (pathname-name "a/"))
; expect ((relative "a" up) #f #f #f)
(list (pathname-new-type "a/b.c" "d") (merge-pathnames "x" "/a/b.c") (merge-pathnames "/y/" "/a/b")
      (basename "a/b.c" ".c"))
; expect ("a/b.d" "/a/x.c" "/y/b" "b")
(directory-namestring 5) ; expect error: directory-namestring: expected a string, got 5

;;; The file that is being loaded
(define here (directory-namestring (current-load-pathname)))
(file-namestring (current-filename)) ; expect "paths.scm"
(load-relative "support/outer") ; expect ("inner.scm" "inner.scm" "inner.scm" "outer.scm")
(guard (raised (#t (file-namestring (current-load-pathname)))) (load-relative "support/failing"))
; expect "paths.scm"

;;; The working directory
(define start (pwd))
(with-working-directory-pathname (string-append here "support")
  (lambda () (list (file-exists? "outer.scm") (basename (getcwd)) (load "inner/inner"))))
; expect (#t "support" "inner.scm")
(call/cc (lambda (leave) (with-working-directory-pathname here (lambda () (leave 0)))))
(list (equal? start (working-directory-pathname)) (equal? start (merge-pathnames ""))) ; expect (#t #t)
(basename (set-working-directory-pathname! here)) ; expect "scripts"
(chdir "no such folder") ; expect error: no such directory: "no such folder"
(chdir start)
