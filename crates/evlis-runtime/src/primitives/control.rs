//! Procedures, multiple values, error objects and the dynamic state.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use std::cell::Cell;

    use evlis_syntax::Symbol;

    use crate::value::layout::Kind;
    use crate::value::{Closure, Object, Vector};
    use crate::{Condition, ConditionKind, Control, Error, Fault, Result, Runtime, Types, Value};

    /// `(procedure? object)`: Whether the object is a procedure.
    #[primitive("procedure?", Is(Types::PROCEDURE))]
    fn is_procedure(value: Value) -> bool {
        value.as_closure().is_some()
    }

    #[primitive("%same-lambda?")]
    fn is_same_lambda(value: Value, model: Closure) -> bool {
        value.as_closure().is_some_and(|closure| closure.code() == model.code())
    }

    /// `(apply procedure argument more ...)`: Calls the procedure with the arguments. The last must
    /// be a list, and its items are passed one by one.
    #[primitive(Control(Control::Apply))]
    fn apply(_procedure: Closure, _first: Value, _rest: &[Value]) {}

    /// `(call-with-current-continuation procedure)`: Calls the procedure with a continuation.
    /// Calling that, at any time, makes this call return the values that it is given.
    #[primitive(Control(Control::CallWithCurrentContinuation))]
    fn call_with_current_continuation(_receiver: Closure) {}

    /// `(call/cc procedure)`: Short for `call-with-current-continuation`. Calls the procedure with
    /// a continuation that jumps back here with a result.
    #[primitive("call/cc", Control(Control::CallWithCurrentContinuation))]
    fn call_cc(_receiver: Closure) {}

    /// `(values object ...)`: Returns all the objects at once, for `let-values` or
    /// `call-with-values` to receive.
    #[primitive(Values)]
    fn values(runtime: &mut Runtime, values: &[Value]) -> Value {
        runtime.heap.values(values)
    }

    #[primitive("%values?", Is(Types::VALUES))]
    fn is_multiple(value: Value) -> bool {
        Types::VALUES.admits(value)
    }

    /// Whether `value` is exactly `count` values. A single value is not wrapped, so
    /// `count` is not 1.
    #[primitive("%values-of-count?", IsValues)]
    fn is_values_of_count(value: Value, count: usize) -> bool {
        value.as_object(Kind::Values).is_some_and(|values| values.fields().len() == count)
    }

    #[primitive("%values-ref", ValuesRef)]
    fn values_ref(values: Value, index: usize) -> Result {
        let field = values.as_object(Kind::Values).and_then(|values| values.fields().get(index));
        field.map(Cell::get).ok_or_else(|| Error::wrong_type("more values", values))
    }

    #[primitive("%values->list")]
    fn values_to_list(runtime: &mut Runtime, value: Value) -> Value {
        match value.as_object(Kind::Values) {
            Some(values) => {
                runtime.heap.prepend(values.fields().iter().map(Cell::get), Value::NULL)
            }
            None => runtime.heap.list(&[value]),
        }
    }

    #[primitive("%dynamic-state", DynamicState)]
    fn dynamic_state(runtime: &Runtime) -> Value {
        runtime.dynamic_state.get()
    }

    #[primitive("%set-dynamic-state!", SetDynamicState)]
    fn set_dynamic_state(runtime: &mut Runtime, state: Vector) {
        runtime.heap.store(&runtime.dynamic_state, state.value());
    }

    #[primitive("%make-error")]
    fn make_error(runtime: &mut Runtime, message: Value, irritants: Value) -> Value {
        runtime.heap.object(Kind::Condition, &[ConditionKind::User.value(), message, irritants])
    }

    /// An error object of any kind. With `parts`, it is a compound condition too.
    #[primitive("%make-condition")]
    fn make_condition(
        runtime: &mut Runtime,
        kind: Symbol,
        message: Value,
        irritants: Value,
        parts: Option<Value>,
    ) -> Result {
        let found = ConditionKind::NAMES.iter().find(|it| it.1 == runtime.symbols.name(kind));
        let found =
            found.ok_or_else(|| Error::wrong_type("a kind of error", Value::symbol(kind)))?;
        let fields = [found.0.value(), message, irritants, parts.unwrap_or(Value::FALSE)];
        Ok(runtime.heap.object(Kind::Condition, &fields))
    }

    #[primitive("%error-kind")]
    fn error_kind(runtime: &mut Runtime, error: Value) -> Result<Option<Symbol>> {
        let kind = error_object(error)?.get(Condition::KIND);
        let found = ConditionKind::NAMES.iter().find(|it| it.0.value() == kind);
        Ok(found.map(|it| runtime.intern(it.1)))
    }

    #[primitive("%error-parts")]
    fn error_parts(error: Value) -> Result<Option<Value>> {
        Ok(error_object(error)?.fields().get(Condition::PARTS).map(Cell::get))
    }

    /// Lets the library fail in the same words as a primitive.
    #[primitive("%wrong-type")]
    fn wrong_type(runtime: &Runtime, who: Symbol, expected: String, found: Value) -> Result {
        Err(Error::wrong_type(&expected, found).within(runtime.symbols.name(who)))
    }

    /// Fails in a course language's own words.
    #[primitive("%fail")]
    fn fail(parts: &[Value]) -> Result {
        verbatim(parts, &[])
    }

    /// Like `%fail`, for a value of the wrong type. The advice is chosen by `complaint`, which says
    /// in a primitive's words what was expected.
    #[primitive("%fail-on")]
    fn fail_on(found: Value, complaint: Value, parts: &[Value]) -> Result {
        verbatim(parts, &[found, complaint])
    }

    /// Like `%fail`, for a mistake whose hint was chosen when its form was translated.
    #[primitive("%fail-with-hint")]
    fn fail_with_hint(message: Value, hint: Value) -> Result {
        verbatim(&[message], &[hint])
    }

    fn verbatim(parts: &[Value], irritants: &[Value]) -> Result {
        let message = parts.iter().map(|part| part.to::<String>()).collect::<Result<String>>()?;
        Err(Error::of_kind(ConditionKind::Verbatim, message, irritants))
    }

    #[primitive("%uncaught")]
    fn uncaught(raised: Value) -> Result {
        Err(Fault::Uncaught(raised).into())
    }

    /// `(error-object? object)`: Whether the object is an error made by `error` or by a built-in
    /// that failed.
    #[primitive("error-object?")]
    fn is_error_object(value: Value) -> bool {
        value.as_object(Kind::Condition).is_some()
    }

    fn error_object(value: Value) -> Result<Object> {
        value.as_object(Kind::Condition).ok_or_else(|| Error::wrong_type("an error object", value))
    }

    /// `(error-object-message error)`: The message of an error object, without its irritants.
    #[primitive]
    fn error_object_message(error: Value) -> Result {
        Ok(error_object(error)?.get(Condition::MESSAGE))
    }

    /// `(error-object-irritants error)`: The list of objects that came with an error object's
    /// message.
    #[primitive]
    fn error_object_irritants(error: Value) -> Result {
        Ok(error_object(error)?.get(Condition::IRRITANTS))
    }

    fn is_of_kind(value: Value, kind: ConditionKind) -> bool {
        error_object(value).is_ok_and(|error| error.get(Condition::KIND) == kind.value())
    }

    /// `(read-error? object)`: Whether the object is an error from reading badly formed text.
    #[primitive("read-error?")]
    fn is_read_error(value: Value) -> bool {
        is_of_kind(value, ConditionKind::Read)
    }

    /// `(file-error? object)`: Whether the object is an error about a file, such as one that cannot
    /// be opened.
    #[primitive("file-error?")]
    fn is_file_error(value: Value) -> bool {
        is_of_kind(value, ConditionKind::File)
    }
}
