//! Finding out whether this process is one of a job.

use super::ranks::{Alone, Ranks};
use crate::Result;

/// Whether `mpirun` or a batch system started this process as one of a job.
pub(crate) fn is_launched() -> bool {
    let variables = ["OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"];
    variables
        .iter()
        .any(|name| std::env::var_os(name).is_some())
}

/// The ranks of this process's MPI job. Outside one, MPI is not started at all.
pub(crate) fn join_ranks() -> Result<Box<dyn Ranks>> {
    #[cfg(feature = "mpi")]
    if is_launched() {
        return Ok(Box::new(super::mpi::Job::join()?));
    }
    Ok(Box::new(Alone))
}
