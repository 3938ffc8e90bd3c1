//! The passes, in order. All but the last take time and space linear in the size of the form.

mod boxes;
mod captures;
mod letrec;
mod loops;
mod simplify;
mod switch;
mod usage;

use evlis_runtime::{Heap, Result};
pub use letrec::check_initialised;
use usage::Usage;

use crate::core::Form;

pub fn run(form: &mut Form, heap: &mut Heap) -> Result<()> {
    switch::run(form, heap)?;
    let mut usage = Usage::of(form);
    simplify::run(&mut form.body, &usage);
    letrec::run(form, &mut usage);
    loops::run(form, &usage);
    boxes::run(form, &usage);
    captures::run(form, heap)
}
