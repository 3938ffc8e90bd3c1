//! Everything that primitives can reach.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use evlis_syntax::{Symbol, Symbols};

use crate::authority::Authority;
use crate::hashing::Identities;
use crate::heap::{HeapConfig, OwnedTable, Tracer};
use crate::port::{OutputPort, Port, Streams};
use crate::primitives::Patterns;
use crate::value::layout::{Header, Kind};
use crate::{Error, Heap, Result, Root, Value};

pub struct Runtime {
    pub heap: Heap,
    pub symbols: Symbols,
    pub ports: OwnedTable<Port>,
    pub host_objects: OwnedTable<HostObject>,
    pub authority: Authority,
    pub(crate) patterns: Patterns,
    /// An immutable vector indexed by [`Dynamic`]. A continuation saves and restores it whole.
    pub dynamic_state: Root,
    /// The dynamic state that a top-level form starts in.
    pub initial_dynamic_state: Root,
    /// Why the primitive that has just given [`Value::UNWIND`] failed.
    pub failure: Option<Error>,
    pub command_line: Vec<String>,
    /// How many collections there have been. Addresses hold while this stays the same.
    pub collections: u64,
    pub(crate) started: Instant,
    pub(crate) identities: Identities,
    permanent_bytes: usize,
    record_descriptors: Vec<RecordDescriptor>,
    /// For each record type, its index in `record_descriptors`.
    record_types: Vec<u32>,
}

/// A Rust value that a program can hold and pass on, but not look into.
pub struct HostObject {
    pub type_name: &'static str,
    pub contents: Arc<dyn Any + Send + Sync>,
}

/// The parts of the dynamic state. The library written in Scheme uses the same indices.
#[derive(Clone, Copy)]
pub enum Dynamic {
    Winders,
    Handlers,
    Parameters,
    InputPort,
    OutputPort,
    ErrorPort,
}

/// What one `define-record-type` form says. Each evaluation of it makes a new type.
pub struct RecordDescriptor {
    pub name: Symbol,
    pub fields: Vec<Symbol>,
}

impl Runtime {
    pub fn new(config: HeapConfig, streams: Streams) -> Self {
        let mut heap = Heap::new(config);
        let mut ports = OwnedTable::new(Kind::Port);
        let [input, output, error] =
            streams.into_ports(heap.meter.alarm.clone()).map(|port| ports.adopt(&mut heap, port));
        let state = heap.array_of(&[Value::NULL, Value::NULL, Value::NULL, input, output, error]);
        Self {
            dynamic_state: heap.root(state),
            initial_dynamic_state: heap.root(state),
            heap,
            symbols: Symbols::default(),
            ports,
            host_objects: OwnedTable::new(Kind::Host),
            authority: Authority::default(),
            patterns: Patterns::default(),
            failure: None,
            command_line: Vec::new(),
            collections: 0,
            started: Instant::now(),
            identities: Identities::default(),
            permanent_bytes: 0,
            record_descriptors: Vec::new(),
            record_types: Vec::new(),
        }
    }

    #[inline]
    pub fn dynamic(&self, part: Dynamic) -> Value {
        part.of(self.dynamic_state.get())
    }

    /// Collects; see [`Heap::collect`]. Gives the live size after a major collection.
    pub fn collect(&mut self, trace_roots: impl FnOnce(&mut Tracer<'_>)) -> Option<usize> {
        let mut dead = Vec::new();
        self.collections += 1;
        let live_bytes = self.heap.collect(trace_roots, |survivors| {
            self.ports.sweep(survivors, drop);
            self.host_objects.sweep(survivors, |object| dead.push(object));
            self.identities.sweep(survivors);
        });
        // The host's destructors run when the heap is whole again, and no call is there to fail.
        dead.into_iter().for_each(|object| drop(catch_unwind(AssertUnwindSafe(|| drop(object)))));
        let live_bytes = live_bytes?;
        let buffers: usize = self.ports.iter_mut().map(|port| port.buffer_bytes()).sum();
        Some(
            live_bytes
                + buffers
                + self.symbols.bytes()
                + self.identities.bytes()
                + self.permanent_bytes,
        )
    }

    /// Counts memory that is never freed against the heap limit.
    pub fn note_permanent(&mut self, bytes: usize) {
        self.permanent_bytes += bytes;
        self.heap.note_external(bytes);
    }

    /// Writes out what standard output has buffered.
    #[cold]
    pub fn flush_console(&mut self) -> Result<()> {
        self.console().map_or(Ok(()), OutputPort::flush)
    }

    /// Standard error.
    pub fn console_errors(&mut self) -> Option<&mut OutputPort> {
        self.ports.get(Dynamic::ErrorPort.of(self.initial_dynamic_state.get()))?.as_output()
    }

    /// Shows pending output, then reads a line of standard input.
    pub fn read_console_line(&mut self) -> Result<Option<String>> {
        self.flush_console()?;
        match self.ports.get(Dynamic::InputPort.of(self.initial_dynamic_state.get())) {
            Some(Port::Input(input)) => input.read_line(self.heap.limit()),
            _ => Ok(None),
        }
    }

    /// Standard output.
    pub fn console(&mut self) -> Option<&mut OutputPort> {
        self.ports.get(Dynamic::OutputPort.of(self.initial_dynamic_state.get()))?.as_output()
    }

    /// Writes out what every open port has buffered, and gives the first failure.
    #[inline]
    pub fn flush_all(&mut self) -> Result<()> {
        let outputs =
            self.ports.iter_mut().filter_map(Port::as_output).filter(|port| port.has_buffered());
        outputs.map(OutputPort::flush).fold(Ok(()), Result::and)
    }

    /// Gives the number that `%make-record-type` takes.
    pub fn describe_record(&mut self, descriptor: RecordDescriptor) -> usize {
        self.record_descriptors.push(descriptor);
        self.record_descriptors.len() - 1
    }

    pub(crate) fn new_record_type(&mut self, descriptor: usize) -> Result {
        let too_many = || Error::limit("too many record types or fields");
        let fields = self.record_descriptors.get(descriptor).ok_or_else(too_many)?.fields.len();
        let fields = u16::try_from(fields).map_err(|_| too_many())?;
        let id = u32::try_from(self.record_types.len()).map_err(|_| too_many())?;
        self.record_types.push(descriptor as u32);
        self.note_permanent(size_of::<u32>());
        Ok(Value::record_type(id, fields))
    }

    pub fn record_descriptor(&self, header: Header) -> &RecordDescriptor {
        &self.record_descriptors[self.record_types[header.id() as usize] as usize]
    }

    /// The name of a record type without the customary angle brackets.
    pub fn record_type_name(&self, header: Header) -> &str {
        let name = self.symbols.name(self.record_descriptor(header).name);
        name.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(name)
    }
}

impl Dynamic {
    pub const ALL: [Self; 6] = [
        Self::Winders,
        Self::Handlers,
        Self::Parameters,
        Self::InputPort,
        Self::OutputPort,
        Self::ErrorPort,
    ];
    #[inline]
    pub fn of(self, state: Value) -> Value {
        let parts = state.as_vector().map(|parts| parts.cells()).unwrap_or_default();
        parts.get(self as usize).map_or(Value::NULL, |part| part.get())
    }
}
