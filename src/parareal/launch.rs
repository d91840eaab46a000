//! Finding out whether this process is one of a job.

use std::ffi::OsString;

use super::ranks::{Alone, Ranks};
use crate::Result;

/// The rank that `mpirun` or a batch system gave this process.
fn launched_as() -> Option<OsString> {
    let variables = ["OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"];
    variables.into_iter().find_map(std::env::var_os)
}

pub(crate) fn is_launched() -> bool {
    launched_as().is_some()
}

pub(crate) fn is_later_rank() -> bool {
    launched_as().is_some_and(|rank| rank != "0")
}

/// Ends every rank of this process's job, from any thread, while no other is inside MPI.
/// It returns where there is no job, or where the library does not allow that.
pub(crate) fn abort_job(_exit_code: u8) {
    #[cfg(feature = "mpi")]
    super::mpi::abort_from_any_thread(_exit_code);
}

/// The ranks of this process's MPI job. Outside one, MPI is not started at all.
pub(crate) fn join_ranks() -> Result<Box<dyn Ranks>> {
    #[cfg(feature = "mpi")]
    if is_launched() {
        return Ok(Box::new(super::mpi::Job::join()?));
    }
    Ok(Box::new(Alone))
}
