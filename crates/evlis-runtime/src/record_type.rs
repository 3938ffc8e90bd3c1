//! Record types, for every standard.
//!
//! A record's header names its type. So testing for a type is one comparison, unless the type has
//! subtypes and the record is of a deeper type, in which case its ancestors are searched.

use evlis_syntax::{Pool, Symbol};

use crate::heap::Tracer;
use crate::value::Object;
use crate::value::layout::{Header, Kind};
use crate::{Error, Result, Runtime, Value};

/// Each evaluation of a `define-record-type` form makes a new one.
pub struct RecordDescriptor {
    pub name: Symbol,
    /// The parent's fields come first.
    pub fields: Box<[Symbol]>,
    pub parent: Option<Header>,
    /// What R6RS's inspection procedures report. It holds only immediates, such as symbols.
    pub(crate) details: Box<[Value]>,
}

impl RecordDescriptor {
    pub(crate) fn bytes(&self) -> usize {
        2 * Pool::<Self>::SLOT_BYTES + size_of_val(&*self.fields) + size_of_val(&*self.details)
    }

    pub(crate) fn trace(&self, tracer: &mut Tracer) {
        let details = self.details.iter().filter_map(|detail| detail.as_symbol());
        let names = self.fields.iter().copied().chain([self.name]).chain(details);
        names.for_each(|name| tracer.symbol(name));
        self.parent.inspect(|parent| _ = tracer.reached.record_types.insert(parent.id()));
    }
}

impl Runtime {
    pub(crate) fn new_record_type(
        &mut self,
        descriptor: RecordDescriptor,
        is_extensible: bool,
    ) -> Result {
        let fields = u16::try_from(descriptor.fields.len())
            .map_err(|_| Error::limit("too many fields for a record type"))?;
        let flags = descriptor.parent.map_or(0, Header::depth_of_children)
            | if is_extensible { Header::EXTENSIBLE } else { 0 };
        self.heap.note_external(descriptor.bytes());
        let header = Header::with_id(Kind::Record, fields, self.record_types.add(descriptor));
        Ok(Value::record_type(Header(header.0 | flags)))
    }

    pub fn record_descriptor(&self, header: Header) -> &RecordDescriptor {
        &self.record_types[header.id()]
    }

    /// The name of a record type without the customary angle brackets.
    pub fn record_type_name(&self, header: Header) -> &str {
        let name = self.symbols.name(self.record_descriptor(header).name);
        name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name)
    }

    /// Whether the first type is the second, or inherits from it.
    pub fn is_record_subtype(&self, mut kind: Header, ancestor: Header) -> bool {
        while kind != ancestor && kind.may_inherit_from(ancestor) {
            let Some(parent) = self.record_descriptor(kind).parent else { break };
            kind = parent;
        }
        kind == ancestor
    }

    /// The value as a record of this type or of a subtype.
    #[inline]
    pub fn as_record_of(&self, kind: Header, value: Value) -> Option<Object> {
        value.as_object(Kind::Record).filter(|it| self.is_record_subtype(it.header(), kind))
    }
}
