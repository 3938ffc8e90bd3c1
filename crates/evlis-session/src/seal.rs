//! Sealed names: chosen sources keep their present meanings, whatever other sources do to them.
//!
//! A grader seals `equal?` for its tests, which share a top level with the code that they judge.
//! The expander keeps each name's binding. A variable also gets a *twin* with the same value, which
//! no name leads to, and the sealed sources' code is rewritten to read the twin.

use std::path::{Path, PathBuf};

use evlis_compiler::core::{Expr, Form, Kind};
use evlis_expander::{Collection, Result};
use evlis_runtime::{Global, Value};
use evlis_syntax::Span;
use rustc_hash::FxHashMap;

use crate::backlog::Unit;
use crate::front_end::FrontEndState;
use crate::session::Session;

#[derive(Default)]
struct Seal {
    /// The names of the sources for which the seal holds.
    sources: Vec<PathBuf>,
    /// Each sealed variable and its twin, by name.
    twins: FxHashMap<String, (Global, Global)>,
    /// The variable that the sealed source is about to define.
    defining: Option<Global>,
}

impl FrontEndState for Seal {
    fn trace_roots(&mut self, collection: &mut Collection<'_>) {
        let globals = self.twins.values().flat_map(|&(variable, twin)| [variable, twin]);
        globals.for_each(|global| collection.tracer.global(global));
    }

    fn sweep(&mut self, _: &Collection<'_>) -> usize {
        0
    }
}

fn use_twins(expr: &mut Expr, twins: &FxHashMap<Global, Global>, defining: Option<Global>) {
    match &mut expr.kind {
        // A definition that the source has not announced may come from the judged code's macro.
        Kind::Define(global, _) if Some(*global) != defining => {}
        Kind::Global(global) | Kind::Likely(global, _) | Kind::Define(global, _) => {
            *global = twins.get(global).copied().unwrap_or(*global);
        }
        _ => {}
    }
    expr.for_children_mut(|child| use_twins(child, twins, defining));
}

impl Session {
    /// Makes the seal hold for the sources of these names.
    pub fn seal_sources(&mut self, sources: Vec<PathBuf>) {
        self.state_mut::<Seal>().sources = sources;
    }

    /// Seals the name, if it means something now.
    pub fn seal(&mut self, name: &str) {
        if self.get(name).is_ok() {
            self.update_twin(name);
        }
        self.seal_binding(name);
    }

    /// Gives the variable's twin its present value, if any. Sealed code that is written before a
    /// sealed definition can then use that definition, since the twin stays the same.
    pub fn update_twin(&mut self, name: &str) {
        let Ok(variable) = self.variable(name, false) else { return };
        let twin = self.twin_for(name, variable);
        if let Ok(value) = self.get(name) {
            self.vm.define(twin, value);
        }
    }

    /// Lets the sealed source see what others do to the name.
    pub fn unseal(&mut self, name: &str) {
        self.state_mut::<Seal>().twins.remove(name);
        let name = self.spell(name);
        self.expander.unseal(name);
    }

    /// Announces that the sealed source is about to define the name.
    pub fn begin_sealed_definition(&mut self, name: &str) {
        let symbol = self.spell(name);
        self.expander.unseal(symbol);
        if let Ok(variable) = self.variable(name, true) {
            self.twin_for(name, variable);
            self.state_mut::<Seal>().defining = Some(variable);
        }
    }

    /// Seals the name that has just been defined. Other sources get its value if it `is_shared`.
    pub fn end_sealed_definition(&mut self, name: &str, is_shared: bool) {
        let seal = self.state_mut::<Seal>();
        seal.defining = None;
        match seal.twins.get(name).copied() {
            Some((_, twin)) if twin.value.get() == Value::UNBOUND => drop(seal.twins.remove(name)),
            Some((variable, twin)) if is_shared => self.vm.define(variable, twin.value.get()),
            _ => {}
        }
        self.seal_binding(name);
    }

    pub(crate) fn twin_of(&self, name: &str) -> Option<Global> {
        Some(self.state::<Seal>()?.twins.get(name)?.1)
    }

    fn twin_for(&mut self, name: &str, variable: Global) -> Global {
        let twin = self.twin_of(name).unwrap_or_else(|| self.vm.runtime.heap.global(variable.name));
        twin.declared.set(true);
        twin.keeps_caller.set(variable.keeps_caller.get());
        self.state_mut::<Seal>().twins.insert(name.into(), (variable, twin));
        twin
    }

    fn seal_binding(&mut self, name: &str) {
        let name = self.spell(name);
        self.expand().seal(name);
    }

    pub(crate) fn translate(&mut self, unit: &Unit) -> Result<Form> {
        let span = if let Unit::Form(form) = unit { form.span } else { Span::NONE };
        self.under_seal(span, |this| this.language.front_end.translate(this, unit))
    }

    /// Calls `translate` for the top-level form at `span`, with the seal if it holds there.
    pub(crate) fn under_seal(
        &mut self,
        span: Span,
        translate: impl FnOnce(&mut Self) -> Result<Form>,
    ) -> Result<Form> {
        let is_sealed = |seal: &Seal| {
            let name = self.sources.source_of(span).map(|source| Path::new(source.0));
            let name = name.map(|name| name.strip_prefix(".").unwrap_or(name));
            seal.sources.iter().any(|sealed| Some(sealed.as_path()) == name)
        };
        if !self.state::<Seal>().is_some_and(is_sealed) {
            return translate(self);
        }
        self.expander.seal_next_form(true);
        let translated = translate(self);
        self.expander.seal_next_form(false);
        let (mut form, seal) = (translated?, self.state_mut::<Seal>());
        use_twins(&mut form.body, &seal.twins.values().copied().collect(), seal.defining);
        Ok(form)
    }
}
