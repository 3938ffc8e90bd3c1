(string->json "{\"a\": [1, -2.5e1, true, null], \"b\": {}, \"\\u00e9\": \"x\\ny\"}")
; expect ((a . #(1 -25.0 #t null)) (b) (é . "x\ny"))
(display (json->string '((a . #(1 1/2 #f null)) ("b c") (d . "\"\x1;"))))
; expect {"a":[1,0.5,false,null],"b c":{},"d":"\"\u0001"}
(string->json "0.1") ; expect 0.1
(string->json "18446744073709551615") ; expect 18446744073709551615

(guard (e ((read-error? e) (error-object-message e))) (string->json "[1,\n 2] x"))
; expect "string->json: trailing characters at line 2 column 5"
(string->json (make-string 100000 #\[)) ; expect error: string->json: recursion limit exceeded…
(json->string '(1 2)) ; expect error: json->string: expected a (key . value) pair…
(json->string +nan.0) ; expect error: json->string: expected a value that JSON can hold, got +nan.0
(json->string '#0=#(#0#)) ; expect error: json->string: the value is circular, or nested 128 deep
