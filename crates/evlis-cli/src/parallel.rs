//! Doing independent pieces of work on all the cores, with a progress bar.

use std::sync::atomic::{AtomicUsize, Ordering};

use indicatif::ProgressBar;

/// The results are in the order of the items.
pub fn map<T: Sync, R: Send>(items: &[T], action: impl Fn(&T) -> R + Sync) -> Vec<R> {
    // The bar draws itself only on a terminal.
    let (progress, next) = (ProgressBar::new(items.len() as u64), AtomicUsize::new(0));
    progress.tick();
    let work = || {
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&index| index < items.len());
        claimed
            .map(|index| (index, action(&items[index])))
            .inspect(|_| progress.inc(1))
            .collect::<Vec<_>>()
    };
    let mut results: Vec<_> = std::thread::scope(|scope| {
        let count = std::thread::available_parallelism().map_or(1, usize::from).min(items.len());
        let workers: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .flat_map(|worker| {
                worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
            .collect()
    });
    progress.finish_and_clear();
    results.sort_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
