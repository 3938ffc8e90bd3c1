//! Random programs that end, with few names, so that shadowing and capture are common.

/// The top-level procedures have these names too.
const NAMES: [&str; 5] = ["f", "g", "x", "y", "list"];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Number,
    /// From a number to a number.
    Procedure,
    /// It is in scope but may have no value yet, or may recurse without end.
    Unusable,
}

type Scope = Vec<(&'static str, Type)>;

struct Generator(u64);

fn with(scope: &Scope, more: &[(&'static str, Type)]) -> Scope {
    [scope, more].concat()
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn names(&mut self) -> [&'static str; 2] {
        let first = self.below(NAMES.len());
        [NAMES[first], NAMES[(first + 1 + self.below(NAMES.len() - 1)) % NAMES.len()]]
    }

    fn variable(&mut self, scope: &Scope, wanted: Type) -> Option<String> {
        let type_of = |name| scope.iter().rfind(|entry| entry.0 == name).map(|entry| entry.1);
        let fitting: Vec<_> = NAMES.into_iter().filter(|&it| type_of(it) == Some(wanted)).collect();
        (!fitting.is_empty()).then(|| fitting[self.below(fitting.len())].into())
    }

    fn procedure(&mut self, scope: &Scope, depth: usize) -> String {
        let [a, b] = self.names();
        match self.below(if depth == 0 { 1 } else { 5 }) {
            0 | 1 => self.variable(scope, Type::Procedure).unwrap_or("-".into()),
            2 => {
                let value = self.procedure(scope, depth - 1);
                let body = self.procedure(&with(scope, &[(b, Type::Procedure)]), depth - 1);
                format!("((lambda ({b}) {body}) {value})")
            }
            _ => format!(
                "(lambda ({a}) {})",
                self.body(&with(scope, &[(a, Type::Number)]), depth - 1)
            ),
        }
    }

    fn body(&mut self, scope: &Scope, depth: usize) -> String {
        if depth == 0 || self.below(4) > 0 {
            return self.number(scope, depth);
        }
        let ([a, b], [parameter, _]) = (self.names(), self.names());
        let hidden = with(scope, &[(a, Type::Unusable), (b, Type::Unusable)]);
        let value = self.number(&hidden, depth - 1);
        let inside = with(&hidden, &[(a, Type::Number), (parameter, Type::Number)]);
        let mut definitions = [
            format!("(define {a} {value})"),
            format!("(define ({b} {parameter}) {})", self.body(&inside, depth - 1)),
        ];
        definitions.rotate_left(self.below(2));
        let last = self.number(&with(scope, &[(a, Type::Number), (b, Type::Procedure)]), depth - 1);
        format!("{} {last}", definitions.join(" "))
    }

    fn test(&mut self, scope: &Scope, depth: usize) -> String {
        match self.below(if depth == 0 { 3 } else { 5 }) {
            0 => ["#t", "#f"][self.below(2)].into(),
            1 | 2 => format!("(even? {})", self.number(scope, depth)),
            form => {
                let tests: Vec<_> =
                    (0..self.below(4)).map(|_| self.test(scope, depth - 1)).collect();
                format!("({} {})", if form == 3 { "and" } else { "or" }, tests.join(" "))
            }
        }
    }

    fn number(&mut self, scope: &Scope, depth: usize) -> String {
        if depth == 0 || self.below(8) == 0 {
            let variable = self.variable(scope, Type::Number).filter(|_| self.below(4) > 0);
            return variable.unwrap_or_else(|| self.below(10).to_string());
        }
        let ([a, b], depth) = (self.names(), depth - 1);
        let (n, m, t) =
            (self.number(scope, depth), self.number(scope, depth), self.test(scope, depth));
        let (p, plain) = (self.procedure(scope, depth), self.body(scope, depth));
        let both = with(scope, &[(a, Type::Number), (b, Type::Procedure)]);
        let counted = with(scope, &[(a, Type::Number), (b, Type::Unusable)]);
        match self.below(19) {
            0 => format!("(+ {n} {m})"),
            1..=3 => format!("({p} {n})"),
            4 => format!("(if {t} {n} {m})"),
            5 => format!("(cond ({t} {plain}) ((and (odd? {n}) 7) => {p}) (else {m}))"),
            6 => format!("(case {n} ((0 1 2) {plain}) ((3 4) => {p}) (else {m}))"),
            7 => format!("(let (({a} {n}) ({b} {p})) {})", self.body(&both, depth)),
            8 => {
                let second = self.procedure(&with(scope, &[(a, Type::Number)]), depth);
                format!("(let* (({a} {n}) ({b} {second})) {})", self.body(&both, depth))
            }
            9 => {
                let hidden = with(&counted, &[(a, Type::Unusable)]);
                let (value, inside) = (self.number(&hidden, depth), self.number(&counted, depth));
                let keyword = ["letrec", "letrec*"][self.below(2)];
                let body = self.body(&both, depth);
                format!("({keyword} (({a} {value}) ({b} (lambda (z) (+ z {inside})))) {body})")
            }
            10 => {
                let step = self.number(&counted, depth);
                format!("(let {b} (({a} {n}) (z 2)) (if (= z 0) {a} ({b} {step} (- z 1))))")
            }
            11 => {
                let step = self.number(&with(scope, &[(a, Type::Number)]), depth);
                format!("(do (({a} {n} {step}) (z 0 (+ z 1))) ((= z 2) {a}))")
            }
            12 => format!("(apply + (map {p} `(,{n} ,@(cons {m} '()))))"),
            13 => format!("(begin (when {t} {plain}) (unless {t} {n}) {m})"),
            14 => format!("(or (and {t} {n}) {m})"),
            15 => format!("(force (stream-cdr (cons-stream {n} (delay {m}))))"),
            16 => {
                format!("(bind {a} {n} {})", self.number(&with(scope, &[(a, Type::Number)]), depth))
            }
            17 => format!("(either {t} {n} {m})"),
            _ => format!("((lambda ({a} . z) (apply (car z) (cons {a} '()))) {n} {p})"),
        }
    }
}

pub fn program(seed: u64) -> String {
    let mut generator = Generator(seed);
    let scope = vec![("f", Type::Procedure), ("g", Type::Procedure), ("x", Type::Number)];
    let expressions: Vec<_> = (0..3).map(|_| generator.number(&scope, 3)).collect();
    format!(
        "(define-syntax bind (syntax-rules () ((_ name value body) (let ((name value)) body))))
(define-syntax either (syntax-rules () ((_ test a b) (let ((x test)) (if x a b)))))
(define (f n) (+ n 1))
(define g (lambda (n) (* n 2)))
(define x 5)
{}",
        expressions.join("\n")
    )
}
