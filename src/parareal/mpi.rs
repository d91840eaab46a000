//! Ranks as the processes of an MPI job.

use std::sync::atomic::{AtomicBool, Ordering};

use mpi::Threading;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Source};

use super::ranks::Ranks;
use crate::{Error, Result};

static MAY_ABORT_FROM_ANY_THREAD: AtomicBool = AtomicBool::new(false);

pub(super) fn abort_from_any_thread(exit_code: u8) {
    if MAY_ABORT_FROM_ANY_THREAD.load(Ordering::SeqCst) {
        SimpleCommunicator::world().abort(exit_code.into())
    }
}

/// Whether a thread other than the main one may call MPI. It fails if there may be none at all.
fn allows_other_callers(granted: Threading) -> Result<bool> {
    if granted < Threading::Funneled {
        return Err(Error::new(
            "this MPI library grants only MPI_THREAD_SINGLE, and every rank runs several threads",
        )
        .with_fix("use one that grants at least MPI_THREAD_FUNNELED"));
    }
    Ok(granted >= Threading::Serialized)
}

pub(super) struct Job {
    world: SimpleCommunicator,
    on_this_machine: usize,
    /// Dropping it finalises MPI, which waits for all ranks.
    _universe: Universe,
}

impl Job {
    pub fn join() -> Result<Self> {
        // Only the main thread sends and receives, but the one that keeps time may have to abort.
        let (universe, granted) = mpi::initialize_with_threading(Threading::Serialized)
            .ok_or_else(|| Error::new("MPI has already been started in this process"))?;
        MAY_ABORT_FROM_ANY_THREAD.store(allows_other_callers(granted)?, Ordering::SeqCst);
        let world = universe.world();
        let on_this_machine = world.split_shared(0).size() as usize;
        Ok(Self {
            world,
            on_this_machine,
            _universe: universe,
        })
    }
}

impl Ranks for Job {
    fn rank(&self) -> usize {
        self.world.rank() as usize
    }

    fn count(&self) -> usize {
        self.world.size() as usize
    }

    fn on_this_machine(&self) -> usize {
        self.on_this_machine
    }

    fn send(&self, to: usize, message: &[f64]) {
        self.world.process_at_rank(to as i32).send(message);
    }

    fn receive(&self, from: usize, message: &mut [f64]) {
        self.world
            .process_at_rank(from as i32)
            .receive_into(message);
    }

    fn abort(&self, exit_code: u8) {
        self.world.abort(exit_code.into())
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        MAY_ABORT_FROM_ANY_THREAD.store(false, Ordering::SeqCst);
        // The other ranks may be waiting for a message, and would never finalise.
        if std::thread::panicking() {
            self.abort(101);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_granted_level_is_respected() {
        assert!(allows_other_callers(Threading::Single).is_err());
        assert_eq!(allows_other_callers(Threading::Funneled), Ok(false));
        assert_eq!(allows_other_callers(Threading::Multiple), Ok(true));
    }
}
