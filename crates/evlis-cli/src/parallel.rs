//! Doing independent pieces of work on all the cores, with a progress bar.

use evlis_engine::tools;
use indicatif::ProgressBar;

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The results are in the order of the items.
pub fn map<T: Sync, R: Send>(items: &[T], action: impl Fn(&T) -> R + Sync) -> Vec<R> {
    // The bar draws itself only on a terminal.
    let progress = ProgressBar::new(items.len() as u64);
    progress.tick();
    let results = tools::map_in_parallel(items, cores(), |item| {
        let result = action(item);
        progress.inc(1);
        result
    });
    progress.finish_and_clear();
    results
}
