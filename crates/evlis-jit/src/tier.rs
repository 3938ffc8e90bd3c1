//! The life of native code: requested, compiled, installed and discarded.

use std::cell::Cell;
use std::collections::VecDeque;

use evlis_runtime::Global;
use evlis_runtime::heap::{Arena, Stable};
use evlis_vm::{Code, Target, Tier, Vm};
use rustc_hash::FxHashMap;

use crate::backend::Backend;
use crate::budget::Budget;
use crate::exit::Bets;
use crate::memory::CodeMemory;
use crate::translate::{self, Dependencies, Lasting, Stance};
use crate::{Policy, abi};

/// After this many discarded compilations, code that has not run is compiled too.
const ATTEMPTS_WITH_PRUNING: u8 = 3;
/// After this many, the code bets on nothing and is never discarded, so deoptimisation ends.
const ATTEMPTS_WITH_BETS: u8 = 6;
/// A global that has been redefined under native code this often is no longer taken as constant.
const MAX_REDEFINITIONS: u8 = 3;

pub struct Jit {
    policy: Policy,
    /// Made at the first need; the inner `None` means that this host cannot run native code.
    backend: Option<Option<Backend>>,
    budget: Budget,
    memory: CodeMemory,
    /// What the backend's next results are for.
    queue: VecDeque<Job>,
    gate: Option<usize>,
    has_stubs: bool,
    installed: Vec<Compilation>,
    bets: Arena<Bets>,
    lasting: Lasting,
    redefinitions: FxHashMap<Global, u8>,
}

struct Compilation {
    bets: Stable<Bets>,
    dependencies: Dependencies,
    /// Zero until it is installed.
    address: usize,
}

enum Job {
    Gate,
    InterpreterEntry,
    Code(Compilation),
    /// Something that it relied on changed while it was being compiled.
    Cancelled,
}

impl Jit {
    pub fn new(policy: Policy) -> Self {
        Self {
            policy,
            backend: None,
            budget: Budget::new(),
            memory: CodeMemory::default(),
            queue: VecDeque::new(),
            gate: None,
            has_stubs: false,
            installed: Vec::new(),
            bets: Arena::default(),
            lasting: Lasting::default(),
            redefinitions: FxHashMap::default(),
        }
    }

    fn request(&mut self, vm: &mut Vm, target: Target) -> Option<()> {
        let backend = self.backend.get_or_insert_with(|| {
            let mut backend = Backend::new(self.policy.background)?;
            backend.submit(abi::gate(backend.host_convention));
            backend.submit(abi::interpreter_entry(backend.host_convention));
            self.queue.extend([Job::Gate, Job::InterpreterEntry]);
            Some(backend)
        });
        let backend = backend.as_mut()?;
        let attempts = target.entry().attempts.get();
        let stance = Stance {
            prunes: self.policy.prunes && attempts < ATTEMPTS_WITH_PRUNING,
            bets: attempts < ATTEMPTS_WITH_BETS,
        };
        let losses_left = Cell::new(stance.bets.then(|| self.policy.tolerated_exits << attempts));
        let bets = self.bets.add(Bets { target, losses_left });
        let (function, dependencies) =
            translate::translate(vm, &mut self.lasting, backend.host_convention, bets, stance)?;
        backend.submit(function);
        self.queue.push_back(Job::Code(Compilation { bets, dependencies, address: 0 }));
        Some(())
    }

    fn install_finished(&mut self, vm: &mut Vm) {
        while let Some(Some(backend)) = &mut self.backend
            && let Some(code) = backend.take_finished()
            && let Some(job) = self.queue.pop_front()
        {
            let length = code.as_ref().map_or(0, Vec::len);
            let address = code
                .filter(|_| !matches!(job, Job::Cancelled))
                .and_then(|code| self.memory.publish(&code));
            match (job, address) {
                (Job::Gate, _) => self.gate = address,
                (Job::InterpreterEntry, Some(entry)) if let Some(gate) = self.gate => {
                    vm.set_stubs(gate, entry);
                    self.has_stubs = true;
                }
                (Job::InterpreterEntry, _) => self.backend = Some(None),
                (Job::Code(compilation), Some(address)) if self.has_stubs => {
                    self.describe_for_perf(vm, compilation.bets.target, address, length);
                    vm.install(compilation.bets.target, Some(address));
                    self.installed.push(Compilation { address, ..compilation });
                }
                _ => {}
            }
        }
    }

    /// With `EVLIS_PERF_MAP` set, lets the Linux `perf` tool name native code.
    fn describe_for_perf(&self, vm: &Vm, target: Target, address: usize, length: usize) {
        use std::io::Write;
        if std::env::var_os("EVLIS_PERF_MAP").is_none() {
            return;
        }
        let name = target.code().info.name.map_or("lambda", |name| vm.runtime.symbols.name(name));
        let place =
            if let Target::Site(site) = target { format!("@{}", site.pc) } else { String::new() };
        let path = std::env::temp_dir().join(format!("perf-{}.map", std::process::id()));
        if let Ok(mut map) = std::fs::OpenOptions::new().create(true).append(true).open(path) {
            let _ = writeln!(
                map,
                "{address:x} {length:x} {name}{place}#{}",
                target.entry().attempts.get()
            );
        }
    }
}

impl Tier for Jit {
    fn is_interested(&self) -> bool {
        !self.policy.background || self.budget.is_warm()
    }
    fn promote(&mut self, vm: &mut Vm, target: Target) {
        let claimed = &target.entry().claimed;
        if !claimed.get() && (!self.policy.background || self.budget.allows_more()) {
            claimed.set(true);
            let started = std::time::Instant::now();
            self.request(vm, target);
            self.budget.charge(started);
        }
        self.install_finished(vm);
    }

    fn invalidate(&mut self, vm: &mut Vm, global: Global, revised: &[Code]) {
        let is_stale = |Compilation { dependencies, .. }: &Compilation| {
            dependencies.globals.contains(&global)
                || revised.iter().any(|code| dependencies.codes.contains(code))
        };
        let mut stale: Vec<_> =
            self.installed.extract_if(.., |compilation| is_stale(compilation)).collect();
        stale.retain(|compilation| compilation.bets.target.entry().native() == compilation.address);
        let mut targets: Vec<_> = stale.iter().map(|compilation| compilation.bets.target).collect();
        for job in &mut self.queue {
            if let Job::Code(compilation) = job
                && is_stale(compilation)
            {
                targets.push(compilation.bets.target);
                *job = Job::Cancelled;
            }
        }
        if !targets.is_empty() {
            let count = self.redefinitions.entry(global).or_default();
            *count += 1;
            global.volatile.update(|volatile| volatile || *count >= MAX_REDEFINITIONS);
        }
        targets.into_iter().for_each(|target| vm.install(target, None));
    }
}
