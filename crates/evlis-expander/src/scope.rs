//! What identifiers mean.
//!
//! Hygiene works by renaming, as in Clinger and Rees's "Macros That Work". Each use of a macro
//! puts a new [`Mark`] on the identifiers that the macro itself contributes. A binding form binds
//! an identifier together with its mark, so neither side can capture the other's names. A marked
//! identifier that nothing binds means what it meant, without that mark, where the macro was
//! defined. Any kind of transformer fits: it only has to mark what it introduces.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use evlis_compiler::core::Variable;
use evlis_library::Library;
use evlis_runtime::{ConstantRef, Global};
use evlis_syntax::{Identifier, Mark, Pinned, Pool, Reached, Span, Symbol};
use rustc_hash::FxHashMap;

use crate::collect::Collection;
use crate::procedural::Transformer;
use crate::specials::Special;
use crate::syntax_rules::SyntaxRules;

const SCOPE_BYTES: usize = Pool::<ScopeData>::SLOT_BYTES;
const MARK_BYTES: usize = Pool::<(Scope, Mark)>::SLOT_BYTES;
/// The memory that an entry takes, with its share of the hash table's empty slots.
const ENTRY_BYTES: usize = 2 * size_of::<(Identifier, Entry)>();

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scope(pub(crate) u32);

impl Scope {
    /// Holds everything built in, exported or not.
    pub(crate) const SYSTEM: Self = Self(0);
}

#[derive(Clone)]
pub(crate) enum Binding {
    Local(Variable),
    Global(Global),
    Special(&'static Special),
    Macro(Arc<SyntaxRules>),
    Transformer(Transformer),
    /// A value for macros to look up, made by Chez Scheme's `make-compile-time-value`.
    Value(ConstantRef),
    /// One of Chez Scheme's named modules. The scope holds its exports.
    Module(Scope),
    /// Bound by `syntax-case`, under `depth` ellipses. The variable `holder` has what it matched.
    PatternVariable {
        holder: Symbol,
        depth: usize,
    },
    /// Whatever this name means in the system scope or an embedded library's, where it is defined.
    /// That is worked out only if it is used.
    BuiltIn(Scope, Symbol),
}

impl Binding {
    pub fn is_syntax(&self) -> bool {
        matches!(self, Self::Special(_) | Self::Macro(_) | Self::Transformer(_))
    }
}

impl Eq for Binding {}

impl Hash for Binding {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Self::Local(variable) => variable.hash(hasher),
            Self::Global(global) => global.hash(hasher),
            Self::Special(special) => std::ptr::hash(*special, hasher),
            Self::Macro(rules) => Arc::as_ptr(rules).hash(hasher),
            Self::Transformer(transformer) => transformer.hash(hasher),
            Self::Value(value) => value.hash(hasher),
            Self::Module(exports) => exports.hash(hasher),
            Self::PatternVariable { holder: name, .. } | Self::BuiltIn(_, name) => {
                name.hash(hasher)
            }
        }
    }
}

impl PartialEq for Binding {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Local(a), Self::Local(b)) => a == b,
            (Self::Global(a), Self::Global(b)) => a == b,
            (Self::Special(a), Self::Special(b)) => std::ptr::eq(*a, *b),
            (Self::Macro(a), Self::Macro(b)) => Arc::ptr_eq(a, b),
            (Self::Transformer(a), Self::Transformer(b)) => a == b,
            (Self::Value(a), Self::Value(b)) => a == b,
            (Self::Module(a), Self::Module(b)) => a == b,
            (Self::PatternVariable { holder: a, .. }, Self::PatternVariable { holder: b, .. }) => {
                a == b
            }
            (Self::BuiltIn(here, a), Self::BuiltIn(there, b)) => (here, a) == (there, b),
            _ => false,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Entry {
    pub binding: Binding,
    pub imported: bool,
}

/// What a top-level scope does about a name that it has not been given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rules {
    /// It is a built-in name.
    System,
    /// It is a variable with no value yet.
    Program,
    /// It is looked up in the index of this library, which comes with Evlis.
    Embedded(Library),
    /// If it is a standard name, it gets a variable of its own with the standard value.
    Repl,
    /// As at the REPL, but with one library's exports in place of the standard names.
    Language,
}

enum Parent {
    Scope(Scope),
    None(Rules),
}

/// What becomes of the definitions that are written in a scope.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Nesting {
    /// They are its own.
    Body,
    /// Their names are its own, but their variables belong to the body around it.
    Module,
    /// They belong to the scope around it, as those in R6RS's `let-syntax` do.
    Spliced,
}

struct ScopeData {
    parent: Parent,
    nesting: Nesting,
    entries: FxHashMap<Identifier, Entry>,
    /// How many scopes are around it.
    depth: u32,
    /// An ancestor, chosen so that any other is a logarithmic number of jumps and steps away. The
    /// lengths of the jumps are those of the digits of a skew binary number.
    jump: Scope,
    /// The outermost scope around it whose code runs in the same phase. A transformer's code runs
    /// during expansion, before the variables around it exist, so it starts a phase.
    phase: Scope,
}

pub(crate) enum Lookup<'a> {
    Found(&'a Entry, Scope),
    /// The name is unknown in this top-level scope.
    Missing(Symbol, Scope, Rules),
}

pub(crate) struct Scopes {
    scopes: Pool<ScopeData>,
    /// For each mark, the scope of the macro's definition and the mark underneath.
    marks: Pool<(Scope, Mark)>,
    /// For each name, with and without a mark, the depth of the deepest scope that has ever bound
    /// it. A lookup skips the scopes below that, so its cost does not grow with the nesting.
    deepest: Vec<[u32; 2]>,
    /// Set once there is a procedural macro, which could keep an identifier and use it outside its
    /// scope.
    may_have_escaped: bool,
    /// The top-level scopes that follow R6RS where it differs from R7RS.
    r6rs: FxHashMap<Scope, Span>,
    new_bytes: usize,
}

impl Scopes {
    pub fn new() -> Self {
        let (scopes, marks, deepest, may_have_escaped, r6rs, new_bytes) = Default::default();
        let mut scopes = Self { scopes, marks, deepest, may_have_escaped, r6rs, new_bytes };
        scopes.top_level(Rules::System);
        scopes.mark(Scope::SYSTEM, Mark::NONE);
        scopes
    }

    fn add(&mut self, data: ScopeData) -> Scope {
        self.new_bytes += SCOPE_BYTES;
        Scope(self.scopes.add(data))
    }

    pub fn top_level(&mut self, rules: Rules) -> Scope {
        let (own, parent) = (Scope(self.scopes.next_id()), Parent::None(rules));
        self.add(ScopeData {
            parent,
            nesting: Nesting::Body,
            entries: FxHashMap::default(),
            depth: 0,
            jump: own,
            phase: own,
        })
    }

    pub fn child(&mut self, parent: Scope) -> Scope {
        let above = &self.scopes[parent.0];
        let further = &self.scopes[above.jump.0];
        // Two jumps of the same length combine into one.
        let combines = above.depth - further.depth == further.depth - self.depth(further.jump);
        self.add(ScopeData {
            parent: Parent::Scope(parent),
            nesting: Nesting::Body,
            entries: FxHashMap::default(),
            depth: above.depth + 1,
            jump: if combines { further.jump } else { parent },
            phase: above.phase,
        })
    }

    pub fn nested(&mut self, parent: Scope, nesting: Nesting) -> Scope {
        let scope = self.child(parent);
        self.scopes[scope.0].nesting = nesting;
        scope
    }

    fn skipping(&self, mut scope: Scope, is_skipped: impl Fn(Nesting) -> bool) -> Scope {
        while is_skipped(self.scopes[scope.0].nesting)
            && let Some(parent) = self.parent(scope)
        {
            scope = parent;
        }
        scope
    }

    /// Where a definition in `scope` binds its name.
    pub fn of_definitions(&self, scope: Scope) -> Scope {
        self.skipping(scope, |nesting| nesting == Nesting::Spliced)
    }

    /// The body that holds the variables that are defined in `scope`.
    pub fn body_of(&self, scope: Scope) -> Scope {
        self.skipping(scope, |nesting| nesting != Nesting::Body)
    }

    /// Whether the variables that are defined in `scope` are global.
    pub fn is_top_level(&self, scope: Scope) -> bool {
        self.depth(self.body_of(scope)) == 0
    }

    /// The scope of the library or program that `scope` is in.
    pub fn top_of(&self, scope: Scope) -> Scope {
        self.enclosing(scope, 0)
    }

    /// Has a library or program follow R6RS, because of what is written at `reason`.
    pub fn follow_r6rs(&mut self, scope: Scope, reason: Span) {
        self.r6rs.entry(self.top_of(scope)).or_insert(reason);
    }

    /// If the code in `scope` follows R6RS, the place that says so.
    pub fn r6rs_origin(&self, scope: Scope) -> Option<Span> {
        if self.r6rs.is_empty() { None } else { self.r6rs.get(&self.top_of(scope)).copied() }
    }

    /// Whether `keyword` was written in code that follows R6RS, and so has that standard's meaning.
    pub fn is_r6rs_keyword(&self, keyword: Identifier, scope: Scope) -> bool {
        !self.r6rs.is_empty()
            && matches!(self.lookup(keyword, scope), Lookup::Found(_, owner)
                if self.r6rs_origin(owner).is_some())
    }

    pub fn for_transformer(&mut self, parent: Scope) -> Scope {
        let scope = self.child(parent);
        self.scopes[scope.0].phase = scope;
        self.may_have_escaped = true;
        scope
    }

    fn depth(&self, scope: Scope) -> u32 {
        self.scopes[scope.0].depth
    }

    /// The innermost of `scope` and those around it that is no deeper than `depth`.
    fn enclosing(&self, mut scope: Scope, depth: u32) -> Scope {
        while let ScopeData { parent: Parent::Scope(parent), depth: own, jump, .. } =
            self.scopes[scope.0]
            && own > depth
        {
            scope = if self.depth(jump) >= depth { jump } else { parent };
        }
        scope
    }

    /// Where the identifiers of a template in `scope` have their meaning.
    pub fn of_templates(&self, scope: Scope) -> Scope {
        let outermost = self.scopes[scope.0].phase;
        self.parent(outermost).unwrap_or(outermost)
    }

    /// Whether the local variable that `identifier` means exists when code in `scope` runs.
    pub fn can_reach(&self, identifier: Identifier, scope: Scope) -> bool {
        if !self.may_have_escaped {
            return true;
        }
        let Lookup::Found(_, owner) = self.lookup(identifier, scope) else { return false };
        let owner = self.body_of(owner);
        self.scopes[owner.0].phase == self.scopes[scope.0].phase
            && self.enclosing(scope, self.depth(owner)) == owner
    }

    /// Gives `to` what `from` has imported and defined.
    pub fn share(&mut self, from: Scope, to: Scope) {
        self.r6rs_origin(from).inspect(|&reason| self.follow_r6rs(to, reason));
        let mut entries = self.scopes[from.0].entries.clone();
        entries
            .retain(|_, entry| !matches!(entry.binding, Binding::Global(g) if !g.declared.get()));
        self.scopes[to.0].entries.extend(entries);
    }

    /// The names that mean something in this very scope.
    pub fn names(&self, scope: Scope) -> impl Iterator<Item = Symbol> {
        let entries = self.scopes[scope.0].entries.iter();
        entries
            .filter(|(name, entry)| {
                name.mark == Mark::NONE
                    && !matches!(entry.binding, Binding::Global(g) if !g.declared.get())
            })
            .map(|(identifier, _)| identifier.name)
    }

    /// `None` for a scope that is not at top level.
    pub fn rules(&self, scope: Scope) -> Option<Rules> {
        match self.scopes[scope.0].parent {
            Parent::None(rules) => Some(rules),
            Parent::Scope(_) => None,
        }
    }

    /// A new mark, for identifiers that had the mark `under` in a macro defined in `scope`.
    pub fn mark(&mut self, scope: Scope, under: Mark) -> Mark {
        self.new_bytes += MARK_BYTES;
        Mark(self.marks.add((scope, under)))
    }

    /// The scope of the macro that made the mark, and the mark underneath it.
    pub fn meaning_of(&self, mark: Mark) -> (Scope, Mark) {
        self.marks[mark.0]
    }

    pub fn parent(&self, scope: Scope) -> Option<Scope> {
        match self.scopes[scope.0].parent {
            Parent::Scope(parent) => Some(parent),
            Parent::None(_) => None,
        }
    }

    pub fn entries(&self, scope: Scope) -> &FxHashMap<Identifier, Entry> {
        &self.scopes[scope.0].entries
    }

    /// Whether the scope is part of Evlis's own library, whose insides no program may name.
    pub fn is_built_in(&self, scope: Scope) -> bool {
        matches!(self.rules(self.top_of(scope)), Some(Rules::System | Rules::Embedded(_)))
    }

    /// Whether `identifier` means something in a built-in scope, and `scope` is not one.
    pub fn is_protected(&self, identifier: Identifier, scope: Scope) -> bool {
        identifier.mark != Mark::NONE
            && matches!(self.lookup(identifier, scope), Lookup::Found(_, owner)
                if self.is_built_in(owner) && !self.is_built_in(scope))
    }

    /// Whether a name with this mark could be looked up in a built-in scope.
    pub fn leads_to_built_in(&self, mut mark: Mark) -> bool {
        while mark != Mark::NONE && !self.is_built_in(self.marks[mark.0].0) {
            mark = self.marks[mark.0].1;
        }
        mark != Mark::NONE
    }

    pub fn bind(
        &mut self,
        scope: Scope,
        identifier: Identifier,
        binding: Binding,
        imported: bool,
    ) -> Option<Entry> {
        self.new_bytes += ENTRY_BYTES;
        if let depth @ 1.. = self.depth(scope) {
            let name = identifier.name.0 as usize;
            self.deepest.resize(self.deepest.len().max(name + 1), [0; 2]);
            let deepest = &mut self.deepest[name][usize::from(identifier.mark != Mark::NONE)];
            *deepest = depth.max(*deepest);
        }
        self.scopes[scope.0].entries.insert(identifier, Entry { binding, imported })
    }

    /// Makes room for `count` more entries at once, which saves growing the table in stages.
    pub fn reserve(&mut self, scope: Scope, count: usize) {
        self.scopes[scope.0].entries.reserve(count);
    }

    pub fn unbind(&mut self, scope: Scope, identifier: Identifier) {
        self.scopes[scope.0].entries.remove(&identifier);
    }

    /// The identifier's entry in this very scope.
    pub fn entry(&self, scope: Scope, identifier: Identifier) -> Option<&Entry> {
        self.scopes[scope.0].entries.get(&identifier)
    }

    pub fn binding(&self, identifier: Identifier, scope: Scope) -> Option<&Binding> {
        match self.lookup(identifier, scope) {
            Lookup::Found(entry, _) => Some(&entry.binding),
            Lookup::Missing(..) => None,
        }
    }

    pub fn lookup(&self, mut identifier: Identifier, mut scope: Scope) -> Lookup<'_> {
        let deepest = self.deepest.get(identifier.name.0 as usize).unwrap_or(&[0; 2]);
        loop {
            scope = self.enclosing(scope, deepest[usize::from(identifier.mark != Mark::NONE)]);
            if let Some(entry) = self.entry(scope, identifier) {
                return Lookup::Found(entry, scope);
            }
            match self.scopes[scope.0].parent {
                Parent::Scope(parent) => scope = parent,
                Parent::None(rules) if identifier.mark == Mark::NONE => {
                    return Lookup::Missing(identifier.name, scope, rules);
                }
                Parent::None(_) => (scope, identifier.mark) = self.marks[identifier.mark.0],
            }
        }
    }

    /// The memory that scopes and marks have gained since this was last asked.
    pub fn take_new_bytes(&mut self) -> usize {
        std::mem::take(&mut self.new_bytes)
    }

    pub fn trace_pinned(&self, collection: &mut Collection<'_>, pinned: Pinned) {
        collection.tracer.reached.environments.extend(self.scopes.pinned(pinned));
        collection.marks.extend(self.marks.pinned(pinned));
    }

    /// Frees the scopes and marks that have not been reached and the entries that are not kept.
    /// Gives the size of the rest.
    pub fn sweep(
        &mut self,
        scopes: &Reached,
        marks: &Reached,
        is_kept: impl Fn(&Identifier, &Entry) -> bool,
    ) -> usize {
        self.r6rs.retain(|scope, _| scopes.contains(scope.0));
        let mut bytes = self.scopes.sweep(scopes, drop) * SCOPE_BYTES
            + self.marks.sweep(marks, drop) * MARK_BYTES;
        for ScopeData { entries, .. } in self.scopes.iter_mut() {
            entries.retain(|key, entry| is_kept(key, entry));
            entries.shrink_to(2 * entries.len());
            bytes += entries.len() * ENTRY_BYTES;
        }
        self.new_bytes = 0;
        bytes
    }
}
