//! Everything that primitives can reach.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use evlis_syntax::{Pinned, Pool, Symbol, Symbols};

use crate::authority::Authority;
use crate::hashing::Identities;
use crate::heap::{HeapConfig, OwnedTable, Tracer};
use crate::platform::Instant;
use crate::port::{InputPort, OutputPort, Ports, Streams};
use crate::primitives::Patterns;
use crate::record_type::{Ancestors, RecordDescriptor};
use crate::value::layout::Kind;
use crate::{Error, Heap, Result, Root, Value};

pub struct Runtime {
    pub heap: Heap,
    pub symbols: Symbols,
    pub(crate) ports: Ports,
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
    /// The first error from flushing a collected port, kept until it can be reported.
    lost_write: Option<Error>,
    pub(crate) started: Instant,
    pub(crate) identities: Identities,
    pub(crate) record_types: Pool<RecordDescriptor>,
    /// By the id of a record type.
    pub(crate) ancestors: Vec<Ancestors>,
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

impl Runtime {
    pub fn new(config: HeapConfig, streams: Streams) -> Self {
        let mut heap = Heap::new(config);
        let mut ports = Ports::new();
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
            lost_write: None,
            started: Instant::now(),
            identities: Identities::default(),
            record_types: Pool::default(),
            ancestors: Vec::new(),
        }
    }

    #[inline]
    pub fn dynamic(&self, part: Dynamic) -> Value {
        part.of(self.dynamic_state.get())
    }

    /// The symbol with this spelling, counted against the heap limit if it is new.
    pub fn intern(&mut self, name: &str) -> Symbol {
        let symbol = self.symbols.intern(name);
        self.heap.note_external(self.symbols.take_new_bytes());
        symbol
    }

    /// See [`Heap::begin_collection`].
    pub fn begin_collection(&mut self, pinned: Option<Pinned>) -> Result<Tracer> {
        self.ports.end_loan();
        let mut tracer = self.heap.begin_collection(pinned)?;
        if let Some(pinned) = pinned {
            self.symbols.pinned(pinned).for_each(|symbol| tracer.symbol(symbol));
        }
        Ok(tracer)
    }

    /// Traces what the record types refer to, for those that have been reached since the last call.
    pub fn visit_reached(&self, tracer: &mut Tracer) {
        while let Some(id) = tracer.reached.record_types.next_unvisited() {
            self.record_types[id].trace(tracer);
        }
    }

    /// See [`Heap::end_collection`].
    pub fn end_collection(&mut self, tracer: Tracer, mut outside_bytes: usize) -> Result<()> {
        let (ports, mut host_objects) = (self.ports.sweep(&tracer), Vec::new());
        self.host_objects.sweep(&tracer, |object| host_objects.push(object));
        self.identities.sweep(&tracer);
        if tracer.is_major() {
            self.record_types.sweep(&tracer.reached.record_types, drop);
            outside_bytes += self.symbols.sweep(&tracer.reached.symbols) + self.table_bytes();
        }
        let result = self.heap.end_collection(tracer, outside_bytes);
        // Destructors and writers are the host's code, so they run only after the collection has
        // ended.
        host_objects.into_iter().for_each(drop_quietly);
        for mut port in ports {
            let failure = port.flush().err();
            self.lost_write = self.lost_write.take().or(failure);
        }
        result
    }

    fn table_bytes(&mut self) -> usize {
        self.ports.bytes()
            + self.host_objects.bytes()
            + self.identities.bytes()
            + self.patterns.bytes()
            + self.record_types.iter().map(RecordDescriptor::bytes).sum::<usize>()
    }

    /// Writes out what standard output has buffered.
    #[cold]
    pub fn flush_console(&mut self) -> Result<()> {
        self.console().map_or(Ok(()), OutputPort::flush)
    }

    /// Standard error.
    pub fn console_errors(&mut self) -> Option<&mut OutputPort> {
        self.ports.output(Dynamic::ErrorPort.of(self.initial_dynamic_state.get()))
    }

    /// Shows pending output, then reads a line of standard input.
    pub fn read_console_line(&mut self) -> Result<Option<String>> {
        self.flush_console()?;
        let limit = self.heap.limit();
        self.console_input().map_or(Ok(None), |input| input.read_line(limit))
    }

    /// Standard input.
    pub fn console_input(&mut self) -> Option<&mut InputPort> {
        self.ports.get(Dynamic::InputPort.of(self.initial_dynamic_state.get()))?.as_input()
    }

    /// Standard output.
    pub fn console(&mut self) -> Option<&mut OutputPort> {
        self.ports.output(Dynamic::OutputPort.of(self.initial_dynamic_state.get()))
    }

    /// Flushes every open port, and returns the first error. That may be an earlier one, from a
    /// port that has since been collected.
    #[inline]
    pub fn flush_all(&mut self) -> Result<()> {
        let earlier = self.lost_write.take().map_or(Ok(()), Err);
        let outputs = self.ports.outputs().filter(|port| port.has_buffered());
        outputs.map(OutputPort::flush).fold(earlier, Result::and)
    }
}

/// Drops a host's value and ignores any panic, since there is no call in progress to report it to.
pub fn drop_quietly<T>(item: T) {
    drop(catch_unwind(AssertUnwindSafe(|| drop(item))));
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
