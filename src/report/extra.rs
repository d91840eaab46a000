//! Work that only illustrates a result. It runs beside it, and is left out if it takes too long.

use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

/// As much as the main thread has.
const STACK: usize = 8 << 20;

pub(crate) struct Extra<T> {
    result: Receiver<T>,
    started: Instant,
}

impl<T: Send + 'static> Extra<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, result) = channel();
        let thread = std::thread::Builder::new().stack_size(STACK);
        // Without the thread the sender is dropped, and there is no result.
        drop(thread.spawn(move || drop(sender.send(work()))));
        Self {
            result,
            started: Instant::now(),
        }
    }

    /// The result, if it comes within `patience` of the start. It is given only once.
    pub fn within(&self, patience: Duration) -> Option<T> {
        let left = patience.saturating_sub(self.started.elapsed());
        self.result.recv_timeout(left).ok()
    }
}
