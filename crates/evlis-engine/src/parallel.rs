//! Doing independent pieces of work on several threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// Applies `action` to at most `jobs` items at a time. The results are in the order of the items.
pub fn map_in_parallel<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    action: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let work = || {
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        Vec::from_iter(claimed.map_while(|index| Some((index, action(items.get(index)?)))))
    };
    let mut results = thread::scope(|scope| {
        let start = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let workers = Vec::from_iter((0..jobs.min(items.len())).filter_map(start));
        let joined = workers.into_iter().map(|worker| worker.join());
        Vec::from_iter(joined.flat_map(|it| it.unwrap_or_else(|it| std::panic::resume_unwind(it))))
    });
    // Items are left only if the system refused every thread.
    results.extend(work());
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
