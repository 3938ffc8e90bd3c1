//! Names such as `tmp₁`, for the variables that the program's macros introduce.

use evlis_runtime::Global;
use evlis_session::Session;
use evlis_syntax::{Identifier, Symbol};
use rustc_hash::FxHashMap;

use super::frames::name_of;

#[derive(Default)]
pub struct Renaming {
    pub identifiers: FxHashMap<Identifier, Symbol>,
    pub globals: FxHashMap<Global, Symbol>,
    /// How many variables have had each spelling.
    counts: FxHashMap<Symbol, usize>,
}

fn subscript(number: usize) -> String {
    let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    number.to_string().chars().filter_map(lowered).collect()
}

impl Renaming {
    /// The name for an identifier that has been bound, to `global` if that is at top level.
    pub fn rename(
        &mut self,
        session: &mut Session,
        identifier: Identifier,
        global: Option<Global>,
    ) -> Symbol {
        let alias = *self.identifiers.entry(identifier).or_insert_with(|| {
            let count = self.counts.entry(identifier.name).or_default();
            *count += 1;
            let name = name_of(session, identifier.name) + &subscript(*count);
            session.vm.runtime.symbols.uninterned(&name)
        });
        self.globals.extend(global.map(|global| (global, alias)));
        alias
    }
}
