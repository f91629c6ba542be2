//! The options that several commands take.

use std::num::NonZero;
use std::thread;

use clap::value_parser;
use tdcert_verify::Options;

use super::{Failure, clock};

/// Rayon's idle threads search one another for work, so hundreds on a core take all its time.
const MOST_FOR_A_CORE: usize = 8;

#[derive(Clone, Copy, clap::Args)]
pub struct Threads {
    /// The number of threads [default: one for each core]
    #[arg(long = "threads", value_name = "T", value_parser = value_parser!(u16).range(1..=1024))]
    number: Option<u16>,
}

/// The options of a command that writes a certificate and reports on it.
#[derive(Clone, Copy, clap::Args)]
pub struct Flags {
    #[command(flatten)]
    pub threads: Threads,
    /// Do not check the certificate
    #[arg(long)]
    pub no_verify: bool,
    /// Report as one line of JSON
    #[arg(long)]
    pub json: bool,
}

impl Threads {
    /// The number that was asked for, if one was.
    pub fn number(self) -> Option<usize> {
        self.number.map(usize::from)
    }

    /// Runs `work` on a rayon pool of these threads.
    pub fn run<T: Send>(
        self,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> Result<T, Failure> {
        let most = MOST_FOR_A_CORE * thread::available_parallelism().map_or(1, NonZero::get);
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(self.number().unwrap_or(0).min(most));
        let pool = pool
            .exit_handler(|_| _ = clock::record())
            .build()
            .map_err(|cause| Failure::Unusable(format!("cannot start threads: {cause}")))?;
        clock::record();
        pool.install(work)
    }

    /// The verifier's options for these threads.
    pub fn check(self) -> Options {
        let mut check = Options::default();
        check.threads = self.number();
        check
    }
}

impl Flags {
    /// The verifier's options, unless the check is to be skipped.
    pub fn check(self) -> Option<Options> {
        (!self.no_verify).then(|| self.threads.check())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pool_has_at_most_eight_threads_for_a_core() {
        let cores = thread::available_parallelism().unwrap().get();
        for (asked, started) in [(7, 7), (1024, 1024.min(8 * cores))] {
            let number = Some(asked);
            let pool = Threads { number }.run(|| Ok(rayon::current_num_threads()));
            assert_eq!(pool.unwrap(), started);
        }
    }
}
