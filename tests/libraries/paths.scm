(path-join "a" "b" "c.tar.gz") ; expect "a/b/c.tar.gz"
(map path-parent '("a/b" "a" "/")) ; expect ("a" "." #f)
(map path-name '("a/b.txt" "a/" "..")) ; expect ("b.txt" "a" #f)
(map path-extension '("c.tar.gz" ".profile" "a.b/c")) ; expect ("gz" #f #f)
(directory-exists? (current-directory)) ; expect #t
