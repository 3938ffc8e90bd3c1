//! Deep expressions, on a stack that cannot grow.

use evlis_syntax::{has_room_for, is_too_deep};

use crate::core::{Expr, Kind};

impl Expr {
    #[inline]
    pub fn fits_stack(&self) -> bool {
        has_room_for(|| self.height())
    }

    /// How many levels deep the expression may be after the passes.
    fn height(&self) -> usize {
        if is_too_deep() {
            return usize::MAX;
        }
        // Each binding of a `letrec` may become a level of its own.
        let own = if let Kind::Letrec(bindings, _) = &self.kind { bindings.len() + 1 } else { 1 };
        let mut below = 0;
        self.for_children(|child| below = below.max(child.height()));
        below.saturating_add(own)
    }

    /// Drops the expression's parts without recursion.
    pub(crate) fn dismantle(&mut self) {
        let mut pending = vec![self.take()];
        while let Some(mut part) = pending.pop() {
            part.for_children_mut(|child| pending.push(child.take()));
            drop(part.take_kind());
        }
    }
}
