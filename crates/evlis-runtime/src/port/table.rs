//! A runtime's ports.
//!
//! Finding a port's buffer takes a chain of loads, which is most of the cost of reading a character.
//! So one textual input port at a time *lends* its buffer to the table. Any other use of that port
//! takes the buffer back first, and so does a collection, which may move the port's owner.

use std::cell::Cell;
use std::mem::offset_of;

use super::input::Unread;
use super::{Contents, OutputPort, Port};
use crate::heap::{OwnedTable, Tracer};
use crate::value::layout::Kind;
use crate::{Heap, Runtime, Value};

const NO_LENDER: Value = Value::UNBOUND;

/// The field of a port in which the library keeps what it knows of the port. It starts as `#f`.
pub(crate) fn attachment<'a>(port: Value) -> Option<&'a Cell<Value>> {
    port.as_object(Kind::Port)?.fields().get(1)
}

pub(crate) struct Ports {
    table: OwnedTable<Port, 2>,
    lender: Value,
    lent: Unread,
    /// The address and the length of the lent buffer, which do not change during a loan.
    lent_extent: [usize; 2],
    /// How many files have been closed since the last major collection, and not yet replaced. What
    /// the heap was charged for each of them pays for the next file that is opened.
    pub(crate) closed_files: usize,
}

/// Where native code finds the loan, as offsets in a [`Runtime`].
pub struct Loan;

impl Loan {
    pub const LENDER: usize = offset_of!(Runtime, ports.lender);
    pub const ADDRESS: usize = offset_of!(Runtime, ports.lent_extent);
    pub const LENGTH: usize = Self::ADDRESS + size_of::<usize>();
    pub const POSITION: usize = offset_of!(Runtime, ports.lent.position);
}

impl Ports {
    pub(crate) fn new() -> Self {
        let table = OwnedTable::new(Kind::Port);
        Self {
            table,
            lender: NO_LENDER,
            lent: Unread::default(),
            lent_extent: [0; 2],
            closed_files: 0,
        }
    }

    pub(crate) fn adopt(&mut self, heap: &mut Heap, port: Port) -> Value {
        // A new port is likelier to be read than one that has been left in the middle.
        self.end_loan();
        self.table.adopt(heap, port)
    }

    #[inline]
    pub(crate) fn get(&mut self, owner: Value) -> Option<&mut Port> {
        if owner == self.lender {
            self.end_loan();
        }
        self.table.get(owner)
    }

    /// The port may have lent its buffer.
    pub(crate) fn peek(&self, owner: Value) -> Option<&Port> {
        self.table.peek(owner)
    }

    /// Only input ports lend, so this leaves the loan alone.
    #[inline(always)]
    pub(crate) fn output(&mut self, owner: Value) -> Option<&mut OutputPort> {
        match self.table.get(owner)? {
            Port::Output(port) => Some(port),
            _ => None,
        }
    }

    /// As [`Self::output`], but also gives the output side of an input/output port.
    #[inline]
    pub(crate) fn for_writing(&mut self, owner: Value) -> Option<&mut OutputPort> {
        match self.table.get(owner)? {
            Port::Input(_) => None,
            Port::Output(port) => Some(port),
            Port::Both(both) => Some(both.for_writing()),
        }
    }

    pub(crate) fn outputs(&mut self) -> impl Iterator<Item = &mut OutputPort> {
        self.table.iter_mut().filter_map(Port::as_output)
    }

    /// What a textual input port has buffered. It is `None` while the port could lend and has not,
    /// so that the caller's slower path calls [`Self::start_loan`].
    #[inline(always)]
    pub(crate) fn unread_text(&mut self, owner: Value) -> Option<&mut Unread> {
        if owner == self.lender {
            return Some(&mut self.lent);
        }
        std::hint::cold_path();
        if self.lender == NO_LENDER {
            return None;
        }
        self.table.get(owner)?.unread(Contents::Text)
    }

    #[inline(always)]
    pub(crate) fn unread_bytes(&mut self, owner: Value) -> Option<&mut Unread> {
        self.table.get(owner)?.unread(Contents::Binary)
    }

    /// Has the port lend its buffer, unless another does. Ports that are read in turn would
    /// otherwise swap at every character.
    pub(crate) fn start_loan(&mut self, owner: Value) {
        if self.lender == NO_LENDER {
            self.swap_buffers(owner);
            self.lender = owner;
        }
    }

    pub(crate) fn end_loan(&mut self) {
        let lender = std::mem::replace(&mut self.lender, NO_LENDER);
        self.swap_buffers(lender);
    }

    #[inline]
    fn swap_buffers(&mut self, owner: Value) {
        if let Some(unread) = self.table.get(owner).and_then(|port| port.unread(Contents::Text)) {
            std::mem::swap(unread, &mut self.lent);
            self.lent_extent =
                [self.lent.buffer.as_ptr().expose_provenance(), self.lent.buffer.len()];
        }
    }

    /// Removes the ports that have not survived, and returns those that may have output to flush.
    pub(crate) fn sweep(&mut self, tracer: &Tracer) -> Vec<OutputPort> {
        debug_assert!(self.lender == NO_LENDER);
        if tracer.is_major() {
            self.closed_files = 0;
        }
        let mut unflushed = Vec::new();
        self.table.sweep(tracer, |port| match port {
            Port::Output(port) if port.has_sink() => unflushed.push(port),
            Port::Both(both) => unflushed.push(both.output),
            _ => {}
        });
        unflushed
    }

    /// The size of the table and of the ports' buffers, during a collection.
    pub(crate) fn bytes(&mut self) -> usize {
        self.table.bytes() + self.table.iter_mut().map(|port| port.buffer_bytes()).sum::<usize>()
    }
}
