#!r6rs
(library (support geo metric (1 2))
  (export (rename (kilo k) (milli m)) unit in)
  (import (rnrs base (6)) (for (rnrs syntax-case) expand (meta 0)))
  (define kilo 1000)
  (define milli 1/1000)
  (define-syntax in (syntax-rules ()))
  (define-syntax unit
    (lambda (form)
      (syntax-case form (in)
        [(_ n in name) #'(list (* n kilo) 'name)]
        [(_ . other) #''no-unit]))))
