//! Frames in the heap, and the places where they resume.
//!
//! A frame is a header that names its [`Site`], the next frame, and the site's live registers.
//! Both tiers use this one layout, so either can resume what the other suspended.

use evlis_compiler::bytecode::Register;
use evlis_runtime::heap::{Owned, Stable};
use evlis_runtime::value::Object;
use evlis_runtime::value::layout::{Header, Kind};
use evlis_runtime::{Heap, Value};
use evlis_syntax::Span;

use crate::stack::Frame;
use crate::{Action, Code, EntryPoint, Vm};

/// How many fields come before a frame's registers.
pub const FRAME_LINK_WORDS: usize = 1;

pub type Site = Stable<ResumePoint>;

/// A place in a function, relative to the instruction with this index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// The instruction is about to run.
    Before(usize),
    /// The instruction is waiting for its result.
    After(usize),
    /// The instruction has failed. Such a frame only locates the error, and is never resumed.
    Failed(usize),
}

impl Position {
    fn index(self) -> usize {
        match self {
            Self::Before(pc) => 3 * pc,
            Self::After(pc) => 3 * pc + 1,
            Self::Failed(pc) => 3 * pc + 2,
        }
    }
}

pub struct ResumePoint {
    pub code: Code,
    /// The instruction that runs next.
    pub pc: usize,
    /// The register that receives the value that the frame is resumed with.
    pub result: Option<Register>,
    /// The registers that the frame holds, in ascending order.
    pub live: Box<[Register]>,
    pub header: Header,
    pub entry: EntryPoint,
    pub(crate) span: Span,
}

impl ResumePoint {
    /// Whether its first register is the running closure.
    pub(crate) fn holds_closure(&self) -> bool {
        self.live.first() == Some(&0)
    }

    pub(crate) fn bytes(&self) -> usize {
        2 * Owned::<Self>::BYTES + size_of_val(&*self.live)
    }
}

impl Vm {
    #[inline]
    pub fn site(&mut self, code: Code, position: Position) -> Site {
        let known = code.sites.borrow().get(position.index()).copied().flatten();
        known.unwrap_or_else(|| self.new_site(code, position))
    }

    #[cold]
    fn new_site(&mut self, code: Code, position: Position) -> Site {
        let (Position::Before(at) | Position::After(at) | Position::Failed(at)) = position;
        let (pc, result, countdown) = match position {
            Position::After(_) => {
                (at + 1, code.body().instructions[at].result(), self.thresholds.resumes)
            }
            _ => (at, None, 0),
        };
        let is_live = |register: &Register| {
            position != Position::Failed(at)
                && Some(*register) != result
                && code.liveness().is_live(pc, *register)
        };
        let live: Box<[_]> = (0..code.registers).filter(is_live).collect();
        let length = (FRAME_LINK_WORDS + live.len()) as u16;
        let header = Header::with_id(Kind::Frame, length, self.sites.next_id());
        let (entry, span) = (EntryPoint::new(countdown), code.spans[at]);
        let point = Owned::new(ResumePoint { code, pc, result, live, header, entry, span });
        let site = point.stable();
        self.sites.add(point);
        self.runtime.heap.note_external(site.bytes());
        let mut known = code.sites.borrow_mut();
        known.resize(3 * code.spans.len(), None);
        known[position.index()] = Some(site);
        site
    }

    #[inline]
    pub(crate) fn site_of(&self, frame: Object) -> Site {
        self.sites[frame.header().id()].stable()
    }

    /// Allocates an unlinked heap frame whose `i`th live register is `register(i)`.
    #[inline]
    pub(crate) fn heap_frame(
        &mut self,
        site: Site,
        mut register: impl FnMut(&mut Heap, usize) -> Value,
    ) -> Value {
        self.runtime.heap.nesting_object(site.header, |heap, field| {
            match field.checked_sub(FRAME_LINK_WORDS) {
                Some(index) => register(heap, index),
                None => Value::NULL,
            }
        })
    }

    /// Whether the frames that are unwinding will ever be resumed.
    #[inline]
    pub fn keeps_frames(&self) -> bool {
        !matches!(self.pending, Action::Throw { .. })
    }

    /// Moves one frame to the heap. Frames must come in order, from the newest to the oldest.
    #[inline]
    pub fn spill(&mut self, site: Site, register: impl FnMut(&mut Heap, usize) -> Value) {
        let frame = self.heap_frame(site, register);
        let first = self.spilled.map_or(frame, |(first, last)| {
            link(last, frame);
            first
        });
        self.spilled = Some((first, frame));
    }

    /// Records where the error that is being raised happened.
    pub fn spill_failure(&mut self, site_id: u32) {
        self.spill(self.sites[site_id].stable(), |_, _| Value::FALSE);
    }

    /// Moves an interpreter frame and its callers to the heap, as far as the nearest native frame.
    pub(crate) fn unwind_from(
        &mut self,
        mut frame: Frame,
        mut position: Option<Position>,
    ) -> Value {
        while self.keeps_frames() {
            if let Some(position) = position {
                let site = self.site(frame.code(), position);
                self.spill(site, |_, i| frame.get(site.live[i]));
            }
            let Some((caller, resume)) = frame.caller() else { break };
            (frame, position) = (caller, Some(Position::After(caller.code().pc_at(resume))));
        }
        Value::UNWIND
    }

    /// Puts the spilled frames in front of the continuation, once the stack is empty.
    #[inline]
    pub(crate) fn finish_unwinding(&mut self) {
        if let Some((first, last)) = self.spilled.take() {
            link(last, self.continuation);
            self.continuation = first;
        }
    }

    /// The calls in progress in a stopped program, newest first.
    pub fn backtrace(&self) -> impl Iterator<Item = (Code, Span)> {
        self.frame_sites().map(|site| (site.code, site.span))
    }

    pub(crate) fn frame_sites(&self) -> impl Iterator<Item = Site> {
        let frame = |value: Value| value.as_object(Kind::Frame);
        std::iter::successors(frame(self.continuation), move |current| frame(current.get(0)))
            .map(|current| self.site_of(current))
    }
}

#[inline]
fn link(frame: Value, next: Value) {
    // The frame was made since the last collection, so it needs no barrier.
    frame.as_object(Kind::Frame).inspect(|frame| frame.fields()[0].set(next));
}
