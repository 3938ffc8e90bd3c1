//! Asking how many arguments a procedure takes.

#[evlis_macros::primitives(pure)]
pub(super) mod table {
    use crate::value::Closure;

    #[primitive("%arity-mask")]
    fn arity_mask(procedure: Closure) -> i64 {
        procedure.info().arity_mask.get()
    }
}
