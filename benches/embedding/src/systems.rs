//! The same work in each language, through the fastest call that its API offers.

use steel::SteelVal;
use steel::steel_vm::register_fn::RegisterFn;

pub trait System: Sized {
    /// An engine with its standard library.
    fn create() -> impl Sized;

    /// An engine with the script loaded, and the host's `increment`.
    fn loaded() -> Self;

    fn add(&mut self, a: i64, b: i64) -> i64;

    fn count_through_host(&mut self, count: i64) -> i64;

    /// The 27th Fibonacci number, plus the longest Collatz chain that starts below 100,000.
    fn compute(&mut self) -> i64;
}

const SCHEME: &str = "
(define (add a b) (+ a b))
(define (count-up n) (let loop ((i 0)) (if (< i n) (loop (increment i)) i)))
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (chain n steps)
  (cond ((= n 1) steps)
        ((even? n) (chain (quotient n 2) (+ steps 1)))
        (else (chain (+ (* 3 n) 1) (+ steps 1)))))
(define (compute)
  (let loop ((n 1) (longest 0))
    (if (< n 100000) (loop (+ n 1) (max longest (chain n 0))) (+ (fib 27) longest))))";

const LUA: &str = "
function add(a, b) return a + b end
function count_up(n) local i = 0 while i < n do i = increment(i) end return i end
local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end
local function chain(n)
  local steps = 0
  while n ~= 1 do
    if n % 2 == 0 then n = n // 2 else n = 3 * n + 1 end
    steps = steps + 1
  end
  return steps
end
function compute()
  local longest = 0
  for n = 1, 99999 do longest = math.max(longest, chain(n)) end
  return fib(27) + longest
end";

const RHAI: &str = "
fn add(a, b) { a + b }
fn count_up(n) { let i = 0; while i < n { i = increment(i); } i }
fn fib(n) { if n < 2 { n } else { fib(n - 1) + fib(n - 2) } }
fn chain(n) {
  let steps = 0;
  while n != 1 { n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 }; steps += 1; }
  steps
}
fn compute() {
  let longest = 0;
  for n in 1..100000 { longest = max(longest, chain(n)); }
  fib(27) + longest
}";

pub struct Evlis(evlis::Engine, evlis::Value);

impl System for Evlis {
    fn create() -> impl Sized {
        evlis::Engine::new()
    }

    fn loaded() -> Self {
        let mut engine = evlis::Engine::new();
        engine.register("increment", |n: i64| n + 1).unwrap();
        engine.eval::<()>(SCHEME).unwrap();
        let add = engine.get("add").unwrap();
        Self(engine, add)
    }

    fn add(&mut self, a: i64, b: i64) -> i64 {
        self.0.call(&self.1, (a, b)).unwrap()
    }

    fn count_through_host(&mut self, count: i64) -> i64 {
        self.0.call("count-up", (count,)).unwrap()
    }

    fn compute(&mut self) -> i64 {
        self.0.call("compute", ()).unwrap()
    }
}

pub struct Lua(mlua::Lua, mlua::Function);

impl System for Lua {
    fn create() -> impl Sized {
        mlua::Lua::new()
    }

    fn loaded() -> Self {
        let lua = mlua::Lua::new();
        lua.globals()
            .set("increment", lua.create_function(|_, n: i64| Ok(n + 1)).unwrap())
            .unwrap();
        lua.load(LUA).exec().unwrap();
        let add = lua.globals().get("add").unwrap();
        Self(lua, add)
    }

    fn add(&mut self, a: i64, b: i64) -> i64 {
        self.1.call((a, b)).unwrap()
    }

    fn count_through_host(&mut self, count: i64) -> i64 {
        self.0.globals().get::<mlua::Function>("count_up").unwrap().call(count).unwrap()
    }

    fn compute(&mut self) -> i64 {
        self.0.globals().get::<mlua::Function>("compute").unwrap().call(()).unwrap()
    }
}

pub struct Rhai(rhai::Engine, rhai::AST, rhai::Scope<'static>);

impl Rhai {
    fn call(&mut self, name: &str, arguments: impl rhai::FuncArgs) -> i64 {
        let options = rhai::CallFnOptions::new().eval_ast(false);
        self.0.call_fn_with_options(options, &mut self.2, &self.1, name, arguments).unwrap()
    }
}

impl System for Rhai {
    fn create() -> impl Sized {
        rhai::Engine::new()
    }

    fn loaded() -> Self {
        let mut engine = rhai::Engine::new();
        engine.register_fn("increment", |n: i64| n + 1);
        let script = engine.compile(RHAI).unwrap();
        Self(engine, script, rhai::Scope::new())
    }

    fn add(&mut self, a: i64, b: i64) -> i64 {
        self.call("add", (a, b))
    }

    fn count_through_host(&mut self, count: i64) -> i64 {
        self.call("count_up", (count,))
    }

    fn compute(&mut self) -> i64 {
        self.call("compute", ())
    }
}

pub struct Steel(steel::steel_vm::engine::Engine, SteelVal);

fn integer(value: SteelVal) -> i64 {
    let SteelVal::IntV(n) = value else { panic!("expected an integer") };
    n as i64
}

impl System for Steel {
    fn create() -> impl Sized {
        steel::steel_vm::engine::Engine::new()
    }

    fn loaded() -> Self {
        let mut engine = steel::steel_vm::engine::Engine::new();
        engine.register_fn("increment", |n: isize| n + 1);
        engine.run(SCHEME).unwrap();
        let add = engine.extract_value("add").unwrap();
        Self(engine, add)
    }

    fn add(&mut self, a: i64, b: i64) -> i64 {
        let mut arguments = [a, b].map(|n| SteelVal::IntV(n as isize));
        integer(
            self.0.call_function_with_args_from_mut_slice(self.1.clone(), &mut arguments).unwrap(),
        )
    }

    fn count_through_host(&mut self, count: i64) -> i64 {
        integer(
            self.0
                .call_function_by_name_with_args("count-up", vec![SteelVal::IntV(count as isize)])
                .unwrap(),
        )
    }

    fn compute(&mut self) -> i64 {
        integer(self.0.call_function_by_name_with_args("compute", Vec::new()).unwrap())
    }
}
