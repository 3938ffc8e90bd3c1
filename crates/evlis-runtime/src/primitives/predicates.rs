//! Equivalence, booleans and symbols.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use evlis_syntax::Symbol;

    use crate::primitives::ordered;
    use crate::value::Text;
    use crate::{Comparison, Result, Runtime, Types, Value, equality, utf8};

    /// `(eq? first second)`: Whether the two are the very same object. Use `eqv?` for numbers, and
    /// `equal?` to compare contents.
    #[primitive("eq?", Eq)]
    fn is_eq(a: Value, b: Value) -> bool {
        a == b
    }

    /// `(eqv? first second)`: Whether the two are the very same object, or numbers of the same
    /// value and exactness.
    #[primitive("eqv?", Eqv)]
    fn is_eqv(a: Value, b: Value) -> bool {
        equality::eqv(a, b)
    }

    /// `(equal? first second)`: Whether the two have the same contents, looking inside lists,
    /// vectors, strings and bytevectors.
    #[primitive("equal?", Equal)]
    fn is_equal(runtime: &Runtime, a: Value, b: Value) -> crate::Result<bool> {
        equality::equal(a, b, &runtime.heap.meter)
    }

    /// `(not object)`: Gives `#t` if the object is `#f`, and `#f` for anything else.
    #[primitive(Is(Types::FALSE))]
    fn not(value: Value) -> bool {
        !value.is_true()
    }

    /// `(boolean? object)`: Whether the object is `#t` or `#f`.
    #[primitive("boolean?", Is(Types::BOOLEAN))]
    fn is_boolean(value: Value) -> bool {
        Types::BOOLEAN.admits(value)
    }

    /// `(boolean=? boolean more ...)`: Whether the booleans are all true or all false.
    #[primitive("boolean=?")]
    fn booleans_equal(first: bool, rest: &[Value]) -> Result<bool> {
        ordered(Comparison::Equal, first, rest, |truth| truth)
    }

    /// `(symbol? object)`: Whether the object is a symbol.
    #[primitive("symbol?", Is(Types::SYMBOL))]
    fn is_symbol(value: Value) -> bool {
        value.as_symbol().is_some()
    }

    /// `(symbol=? symbol more ...)`: Whether the symbols are all the same.
    #[primitive("symbol=?")]
    fn symbols_equal(first: Symbol, rest: &[Value]) -> Result<bool> {
        ordered(Comparison::Equal, first, rest, |symbol| symbol)
    }

    /// `(symbol->string symbol)`: The symbol's name, as a new string.
    #[primitive("symbol->string")]
    fn symbol_to_string(runtime: &mut Runtime, symbol: Symbol) -> Result {
        runtime.heap.checked_string(runtime.symbols.name(symbol))
    }

    /// `(string->symbol string)`: The symbol that has the string as its name.
    #[primitive("string->symbol")]
    fn string_to_symbol(runtime: &mut Runtime, name: Text) -> Symbol {
        utf8::with_str(name.cells(), |name| runtime.intern(name))
    }

    #[primitive("%uninterned-symbol")]
    fn uninterned_symbol(runtime: &mut Runtime, name: Text) -> Symbol {
        let symbol = utf8::with_str(name.cells(), |name| runtime.symbols.uninterned(name));
        runtime.heap.note_external(runtime.symbols.take_new_bytes());
        symbol
    }
}
