//! Work that only illustrates a result. It runs beside it, and is left out if it takes too long.

use std::cell::Cell;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::crew::{Crew, STACK};
use crate::cancel;

/// How long a wait goes on before it looks whether it is still wanted.
pub(crate) const GLANCE: Duration = Duration::from_millis(20);

pub(crate) struct Extra<T> {
    result: Receiver<T>,
    started: Instant,
    crew: Cell<Option<Crew>>,
}

impl<T: Send + 'static> Extra<T> {
    /// Where the caller can be stopped, the work stops with it. Otherwise it ends with the process.
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let crew = cancel::is_possible().then(Crew::for_proofs);
        Self::on(crew.and_then(Result::ok), work)
    }

    /// A crew stops when this is dropped.
    pub fn on(crew: Option<Crew>, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, result) = channel();
        let work = move || drop(sender.send(work()));
        match &crew {
            Some(crew) => crew.spawn(work),
            // Without the thread the sender is dropped, and there is no result.
            None => drop(std::thread::Builder::new().stack_size(STACK).spawn(work)),
        }
        Self {
            result,
            started: Instant::now(),
            crew: crew.into(),
        }
    }

    /// The result, if it comes within `patience` of the start. It is given only once.
    pub fn within(&self, patience: Duration) -> Option<T> {
        loop {
            let left = patience.saturating_sub(self.started.elapsed());
            match self.wait(left.min(GLANCE)) {
                Err(RecvTimeoutError::Timeout) if left > GLANCE => cancel::check(),
                result => return result.ok(),
            }
        }
    }

    pub fn wait(&self, time: Duration) -> Result<T, RecvTimeoutError> {
        let result = self.result.recv_timeout(time)?;
        self.crew.take().into_iter().for_each(Crew::rest);
        Ok(result)
    }
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    #[test]
    fn dropped_work_stops_with_its_extras_and_their_parallel_loops() {
        let (running, started) = channel();
        let outer = Extra::on(Crew::new(1).ok(), move || {
            let endless = move |_| {
                running.send(()).unwrap();
                loop {
                    cancel::check();
                }
            };
            Extra::start(move || (0..2).into_par_iter().for_each(endless)).within(Duration::MAX)
        });
        started.recv().unwrap();
        drop(outer);
        // The channel closes only once the innermost closure is gone.
        let end = std::iter::repeat_with(|| started.recv_timeout(Duration::from_secs(60)));
        let end = end.filter_map(Result::err).next();
        assert_eq!(end, Some(RecvTimeoutError::Disconnected));
    }
}
