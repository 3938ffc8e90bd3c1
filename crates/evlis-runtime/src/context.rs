//! The state that running code uses most. Native code keeps its address in a pinned register.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI64, AtomicU64, AtomicUsize};

/// A word with plain loads and stores that other threads and native code may share.
#[derive(Default)]
#[repr(transparent)]
pub struct SharedWord(AtomicUsize);

impl SharedWord {
    #[inline]
    pub fn get(&self) -> usize {
        self.0.load(Relaxed)
    }

    #[inline]
    pub fn set(&self, word: usize) {
        self.0.store(word, Relaxed);
    }
}

#[repr(C)]
pub struct Context {
    /// The next free byte of the nursery.
    pub cursor: SharedWord,
    /// Where the nursery ends, for now.
    pub limit: SharedWord,
    /// Native code polls by checking that the machine stack pointer is above this.
    pub stack_floor: SharedWord,
    /// The interpreter polls by checking that its frame is below this.
    pub register_ceiling: SharedWord,
    /// The start of the nursery's address range, for the write barrier.
    pub nursery: SharedWord,
    /// Where native code's write barrier logs the next slot, and where the log ends.
    pub log_cursor: SharedWord,
    pub log_limit: SharedWord,
    /// The frame pointer of the stub through which the driver has called native code, or zero.
    /// Native code compares its caller's frame pointer with this to learn whether it is the only
    /// frame.
    pub driver_frame: SharedWord,
    /// How many more steps may run before the program pauses or fails.
    pub fuel: AtomicI64,
    /// The address of the VM, for the helpers that native code calls.
    pub vm: SharedWord,
    /// The address of the table of every record type's ancestors, which moves when it grows.
    pub ancestors: SharedWord,
    /// The [`Arguments`](crate::value::Arguments) for a primitive: the address of `scratch`, and a count.
    pub arguments: [SharedWord; 2],
    /// Carries arguments to calls, and live values out of native frames.
    pub scratch: [AtomicU64; Self::SCRATCH_WORDS],
}

impl Context {
    pub const SCRATCH_WORDS: usize = 256;

    pub(crate) fn new() -> Self {
        Self {
            cursor: SharedWord::default(),
            limit: SharedWord::default(),
            stack_floor: SharedWord::default(),
            register_ceiling: SharedWord::default(),
            nursery: SharedWord::default(),
            log_cursor: SharedWord::default(),
            log_limit: SharedWord::default(),
            driver_frame: SharedWord::default(),
            fuel: AtomicI64::default(),
            vm: SharedWord::default(),
            ancestors: SharedWord::default(),
            arguments: Default::default(),
            scratch: [const { AtomicU64::new(0) }; Self::SCRATCH_WORDS],
        }
    }

    /// Makes the next poll fail, in either tier.
    pub fn request_safepoint(&self) {
        self.stack_floor.set(usize::MAX);
        self.register_ceiling.set(0);
    }

    #[inline]
    pub fn safepoint_requested(&self) -> bool {
        self.register_ceiling.get() == 0
    }
}
