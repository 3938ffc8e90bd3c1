(regex-search "(\\w+)@(\\w+)(\\.org)?" "write to zoë@home") ; expect ("zoë@home" "zoë" "home" #f)
(regex-search "^b" "ab") ; expect #f
(regex-search-all "\\d+" "1, 22, 333") ; expect (("1") ("22") ("333"))
(regex-replace "(?<x>a)" "banana" "[${x}$$]") ; expect "b[a$]nana"
(regex-replace-all "a(n?)" "banana" "${1}o") ; expect "bnonoo"
(regex-split ",\\s*" "a, b,,c,") ; expect ("a" "b" "" "c" "")
(regex-search (regex-quote "1+1") "11 1+1") ; expect ("1+1")
(regex-search "(" "") ; expect error: regex-search: unclosed group in the pattern "("

;; There is no backtracking, so no pattern takes exponential time.
(regex-search "(a*)*b" (make-string 5000 #\a)) ; expect #f
