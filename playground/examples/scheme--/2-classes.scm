;; Classes and patterns

(class (Leaf value)
  (class (Node left right)
    (def sum (lambda (tree)
               (case tree
                 ((Leaf v) v)
                 ((Node l r) (+ (sum l) (sum r)))))
      (sum (Node (Leaf 1)
                 (Node (Leaf 2) (Leaf 3)))))))
; expect 6
