//! How records look to a tool. Promises and hash tables are records of the built-in library's.

use evlis_runtime::slots::SLOT_LENGTH;
use evlis_runtime::value::layout::Kind;
use evlis_runtime::{List, Runtime, Value};
use evlis_session::View;

/// The keys and values in a bucket. A weak table wraps each pair in an ephemeron.
fn entries_in(bucket: Value) -> impl Iterator<Item = (Value, Value)> {
    let datum = |item: Value| item.as_object(Kind::Ephemeron).map_or(item, |it| it.get(1));
    let items = bucket.to::<List>().into_iter().flat_map(List::iter);
    items.map(datum).filter_map(Value::as_pair).map(|entry| (entry.car(), entry.cdr()))
}

pub fn of_record(runtime: &Runtime, value: Value, max_fields: usize) -> Option<View> {
    let record = value.as_object(Kind::Record)?;
    let (name, first) = (runtime.record_type_name(record.header()), record.fields().first());
    let fields = match (name, first.map(|field| field.get())) {
        ("%promise", Some(contents)) => {
            let contents = contents.as_pair()?;
            let is_done = runtime.symbols.name(contents.car().as_symbol()?) == "done";
            return Some(View::Promise(is_done.then(|| contents.cdr())));
        }
        ("%hash-table", Some(slots)) if let Some(slots) = slots.as_vector() => {
            let has_buckets = record.get(3).as_closure().is_some();
            let slots = slots.cells().as_chunks::<SLOT_LENGTH>().0.iter();
            let full = slots.filter(|[hash, ..]| hash.get().as_fixnum().is_some());
            let entries = full.map(|[_, key, value]| (key.get(), value.get()));
            if has_buckets {
                entries.flat_map(|(_, bucket)| entries_in(bucket)).take(max_fields).collect()
            } else {
                entries.take(max_fields).collect()
            }
        }
        _ if name.starts_with('%') => return Some(View::Opaque),
        _ => {
            let names = runtime.record_descriptor(record.header()).fields.iter();
            let fields = names.zip(record.fields()).take(max_fields);
            fields.map(|(&name, field)| (Value::symbol(name), field.get())).collect()
        }
    };
    Some(View::Object { name: name.trim_start_matches('%').into(), fields })
}
