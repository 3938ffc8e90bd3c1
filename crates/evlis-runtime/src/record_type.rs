//! Record types, for every standard.
//!
//! A record's header names its type, so testing for a sealed type is one comparison. A test for any
//! other type looks up which ancestor the record's type has at that depth, in a table that native
//! code reads too.

use evlis_syntax::{Pool, Symbol};

use crate::heap::Tracer;
use crate::value::Object;
use crate::value::layout::{Header, Kind};
use crate::{Error, Result, Runtime, Value};

/// The ids of a type's ancestors and of the type itself, by depth.
pub(crate) type Ancestors = [u32; Header::TABULATED_DEPTHS];

const NO_ANCESTORS: Ancestors = [u32::MAX; _];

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
        2 * (Pool::<Self>::SLOT_BYTES + size_of::<Ancestors>())
            + size_of_val(&*self.fields)
            + size_of_val(&*self.details)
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
        let (parent, id) = (descriptor.parent, self.record_types.add(descriptor));
        let header = Header(Header::with_id(Kind::Record, fields, id).0 | flags);
        self.tabulate(header, parent);
        Ok(Value::record_type(header))
    }

    fn tabulate(&mut self, header: Header, parent: Option<Header>) {
        let mut row = parent.map_or(NO_ANCESTORS, |parent| self.ancestors[parent.id() as usize]);
        if let Some(own) = row.get_mut(header.depth()) {
            *own = header.id();
        }
        let index = header.id() as usize;
        self.ancestors.resize(self.ancestors.len().max(index + 1), NO_ANCESTORS);
        self.ancestors[index] = row;
        self.heap.context().ancestors.set(self.ancestors.as_ptr().expose_provenance());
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
        if let Some(&found) = self.ancestors[kind.id() as usize].get(ancestor.depth()) {
            return found == ancestor.id();
        }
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
