;; Strings, and let without inner brackets

(let (greeting "Hello, " name "Haskell")
  (++ greeting name))
; expect "Hello, Haskell"
