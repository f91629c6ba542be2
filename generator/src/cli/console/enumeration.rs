//! What `classes`, `count` and `draw` share: reading a type, and showing how far its enumeration is.

use std::str::FromStr;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use indicatif::HumanDuration;
use tdcert::bracelets::{AnnotatedType, Census, CycleType, Error, Generator};

use super::Failure;
use super::flags::Threads;
use super::progress::Meter;

/// A type with fewer auxiliary classes is enumerated too soon to be worth an estimate.
const SMALL: u128 = 1_000_000_000;

/// From this many classes on, the user is told before the work starts.
const LONG: f64 = 1e9;

/// Reads a type that the shell may have split into several arguments.
pub fn parse<T: FromStr<Err = Error>>(arguments: &[String]) -> Result<T, Failure> {
    let parsed = arguments.join(" ").parse();
    parsed.map_err(|cause: Error| Failure::Unusable(cause.to_string()))
}

/// Reads an annotated type or a plain partition, and gives the annotated types that it stands for.
pub fn parse_annotations(arguments: &[String]) -> Result<(CycleType, Vec<AnnotatedType>), Failure> {
    let kind: CycleType = parse(arguments)?;
    let annotations = kind.annotations();
    let annotations = annotations.map_err(|cause| Failure::Unusable(cause.to_string()))?;
    note_if_odd(&kind);
    Ok((kind, annotations))
}

/// Says why a type with an odd number of even parts has no classes.
pub fn note_if_odd(kind: &CycleType) {
    if kind.is_even() {
        return;
    }
    super::note(format_args!(
        "{kind} has no classes: it has an odd number of even parts, so its permutations are odd, \
         but the quotient of two N-cycles is even"
    ));
}

/// Counts the classes of a type, with progress.
pub fn census(kind: AnnotatedType, threads: Threads) -> Result<Census, Failure> {
    if CycleType::Annotated(kind).partition().is_some() {
        // A type of 2-cycles is counted sooner than it is estimated.
        return Ok(Census::take(kind, |_| {}));
    }
    let tracker = Tracker::start(kind);
    threads.run(|| Ok(Census::take(kind, |classes| tracker.add(classes))))
}

/// Shows the classes found against the number expected, until it is dropped.
pub struct Tracker {
    kind: AnnotatedType,
    /// The meter and the classes expected, unless the type is small.
    shown: Option<(Meter, f64)>,
    found: AtomicU64,
    started: Instant,
}

impl Tracker {
    pub fn start(kind: AnnotatedType) -> Self {
        let shown = (kind.is_even() && kind.auxiliary_classes() >= SMALL).then(|| {
            let expected = Generator::new(kind).estimate();
            if expected >= LONG {
                super::note(format_args!(
                    "{kind} has about {expected:.1e} classes to enumerate"
                ));
            }
            (Meter::start(), expected)
        });
        Tracker {
            kind,
            shown,
            found: AtomicU64::new(0),
            started: Instant::now(),
        }
    }

    pub fn add(&self, classes: u64) {
        let Some((meter, expected)) = &self.shown else {
            return;
        };
        let found = self.found.fetch_add(classes, Ordering::Relaxed) + classes;
        let share = found as f64 / expected;
        let task = format!("{}: {found} classes", self.kind);
        if !(share > 0.0 && share < 1.0) {
            return meter.show(task, 0, 0);
        }
        let seconds = self.started.elapsed().as_secs_f64() * (1.0 - share) / share;
        let left = HumanDuration(Duration::from_secs(seconds.min(1e18) as u64));
        let task = format!("{task} of about {expected:.1e}, about {left} left");
        meter.show(task, (share * 1000.0) as usize, 1000);
    }
}
