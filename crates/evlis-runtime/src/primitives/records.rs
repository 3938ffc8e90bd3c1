//! Records, and the boxes that hold assigned variables.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use std::cell::Cell;

    use evlis_syntax::Symbol;

    use crate::value::layout::{Header, Kind};
    use crate::{Error, FromValue, List, RecordDescriptor, Result, Runtime, Types, Value};

    #[derive(Clone, Copy)]
    struct RecordType(Header);

    impl FromValue for RecordType {
        const EXPECTED: &str = "a record type";

        fn from_value(value: Value) -> Option<Self> {
            value.as_record_type().map(Self)
        }
    }

    #[primitive("%make-record-type")]
    fn make_record_type(runtime: &mut Runtime, name: Symbol, fields: List) -> Result {
        let fields = fields.iter().map(Value::to).collect::<Result<_>>()?;
        let (parent, details) = Default::default();
        runtime.new_record_type(RecordDescriptor { name, fields, parent, details }, false)
    }

    /// Makes a type with a parent, unless that is `#f`. It can be a parent itself unless the first
    /// of its details is `#t`, which seals it.
    #[primitive("%make-record-subtype")]
    fn make_record_subtype(
        runtime: &mut Runtime,
        name: Symbol,
        fields: List,
        parent: Value,
        details: Option<List>,
    ) -> Result {
        let header = parent.as_record_type().filter(|header| header.is_extensible());
        if header.is_none() && parent.is_true() {
            return Err(Error::wrong_type(
                "a record type that is not sealed as the parent",
                parent,
            ));
        }
        let details: Box<[_]> = details.into_iter().flat_map(List::iter).collect();
        let is_plain = |it: &&Value| Types::BOOLEAN.admits(**it) || it.as_symbol().is_some();
        if let Some(&other) = details.iter().find(|it| !is_plain(it)) {
            return Err(Error::wrong_type("a symbol or a boolean", other));
        }
        let inherited = header.iter().flat_map(|&it| &runtime.record_descriptor(it).fields);
        let fields = inherited.copied().map(Ok).chain(fields.iter().map(Value::to));
        let (fields, is_sealed) =
            (fields.collect::<Result<_>>()?, details.starts_with(&[Value::TRUE]));
        let descriptor = RecordDescriptor { name, fields, parent: header, details };
        runtime.new_record_type(descriptor, !is_sealed)
    }

    #[primitive("%record-type?")]
    fn is_record_type(value: Value) -> bool {
        value.as_record_type().is_some()
    }

    #[primitive("%record-type-of")]
    fn record_type_of(value: Value) -> Option<Value> {
        value.as_object(Kind::Record).map(|record| Value::record_type(record.header()))
    }

    #[primitive("%record-type-parent")]
    fn record_type_parent(runtime: &Runtime, kind: RecordType) -> Option<Value> {
        runtime.record_descriptor(kind.0).parent.map(Value::record_type)
    }

    #[primitive("%record-type-name")]
    fn record_type_name(runtime: &Runtime, kind: RecordType) -> Symbol {
        runtime.record_descriptor(kind.0).name
    }

    #[primitive("%record-type-fields")]
    fn record_type_fields(runtime: &mut Runtime, kind: RecordType) -> Value {
        let names = runtime.record_types[kind.0.id()].fields.iter().copied().map(Value::symbol);
        runtime.heap.prepend(names, Value::NULL)
    }

    #[primitive("%record-type-details")]
    fn record_type_details(runtime: &mut Runtime, kind: RecordType) -> Value {
        runtime.heap.list(&runtime.record_types[kind.0.id()].details)
    }

    #[primitive("%record-type-extensible?")]
    fn is_extensible(kind: RecordType) -> bool {
        kind.0.is_extensible()
    }

    #[primitive("%record-subtype?")]
    fn is_subtype(runtime: &Runtime, kind: RecordType, ancestor: RecordType) -> bool {
        runtime.is_record_subtype(kind.0, ancestor.0)
    }

    #[primitive("%make-record", MakeRecord)]
    fn make_record(runtime: &mut Runtime, kind: RecordType, fields: &[Value]) -> Value {
        runtime.heap.object_with(kind.0, |i| fields.get(i).copied().unwrap_or(Value::FALSE))
    }

    #[primitive("%record?", IsRecord)]
    fn is_record(runtime: &Runtime, kind: RecordType, value: Value) -> bool {
        runtime.as_record_of(kind.0, value).is_some()
    }

    #[inline]
    fn field<'a>(
        runtime: &Runtime,
        kind: RecordType,
        record: Value,
        index: usize,
        who: Symbol,
    ) -> Result<&'a Cell<Value>> {
        let found = runtime.as_record_of(kind.0, record);
        found.and_then(|record| record.fields().get(index)).ok_or_else(|| {
            let name = runtime.record_type_name(kind.0);
            // That one of the library's own types is a record is no concern of the program's.
            let expected = match name.strip_prefix('%').map(|name| name.replace('-', " ")) {
                Some(name) if name.starts_with(['a', 'e', 'i', 'o', 'u']) => format!("an {name}"),
                Some(name) => format!("a {name}"),
                None => format!("a record of type {name}"),
            };
            Error::wrong_type(&expected, record).within(runtime.symbols.name(who))
        })
    }

    #[primitive("%record-ref", RecordRef)]
    fn record_ref(
        runtime: &Runtime,
        kind: RecordType,
        record: Value,
        index: usize,
        who: Symbol,
    ) -> Result {
        field(runtime, kind, record, index, who).map(Cell::get)
    }

    #[primitive("%record-set!", RecordSet)]
    fn record_set(
        runtime: &mut Runtime,
        kind: RecordType,
        record: Value,
        index: usize,
        who: Symbol,
        value: Value,
    ) -> Result<()> {
        field(runtime, kind, record, index, who).map(|slot| runtime.heap.store(slot, value))
    }

    #[primitive("%box", MakeBox)]
    fn make_box(runtime: &mut Runtime, value: Value) -> Value {
        runtime.heap.object(Kind::Box, &[value])
    }

    #[primitive("%box?", Is(Types::BOX))]
    fn is_box(value: Value) -> bool {
        Types::BOX.admits(value)
    }

    fn contents<'a>(value: Value) -> Result<&'a Cell<Value>> {
        let object = value.as_object(Kind::Box).ok_or_else(|| Error::wrong_type("a box", value))?;
        Ok(&object.fields()[0])
    }

    #[primitive("%unbox", Unbox)]
    fn unbox(value: Value) -> Result {
        contents(value).map(Cell::get)
    }

    #[primitive("%set-box!", SetBox)]
    fn set_box(runtime: &mut Runtime, target: Value, value: Value) -> Result<()> {
        contents(target).map(|slot| runtime.heap.store(slot, value))
    }

    #[primitive("%check-initialised", CheckInitialised)]
    fn check_initialised(value: Value, name: Value) -> Result {
        if value == Value::UNBOUND {
            return Err(Error::new("variable used before its definition:", &[name]));
        }
        Ok(value)
    }
}
