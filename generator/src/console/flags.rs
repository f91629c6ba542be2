//! The options that several commands take.

use clap::value_parser;
use tdcert_verify::Options;

use super::Failure;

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
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.number().unwrap_or(0));
        pool.build()
            .map_err(|cause| Failure::Unusable(format!("cannot start threads: {cause}")))?
            .install(work)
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
