//! What a tree is expected to take.

use super::progress::Statement;

/// A certificate has at most 2²² chunks, and a tree is cut into chunks of 64 KiB.
const MOST_BYTES: f64 = (1_u64 << 38) as f64;

/// What the case tree for TD(`size`) ≤ `bound` is expected to take.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The size n.
    pub size: u8,
    /// The bound.
    pub bound: u8,
    /// The nodes of the tree.
    pub nodes: f64,
    /// Their bytes in the certificate.
    pub bytes: f64,
    /// The time to grow it, with the back end and the threads that took the sample.
    pub seconds: f64,
    statement: Statement,
}

impl Estimate {
    /// The estimate of a tree of which nothing is counted yet.
    pub(crate) fn empty(statement: Statement) -> Self {
        let (size, bound) = statement.size_and_bound().unwrap_or_default();
        Estimate {
            size,
            bound,
            nodes: 0.0,
            bytes: 0.0,
            seconds: 0.0,
            statement,
        }
    }

    /// Whether a certificate has room for the tree: it has at most 2²² chunks, and a tree is cut into
    /// chunks of 64 KiB.
    pub fn fits(&self) -> bool {
        self.bytes <= MOST_BYTES
    }

    /// What the tree proves, in words.
    #[doc(hidden)]
    pub fn claim(&self) -> String {
        self.statement.to_string()
    }

    /// What `trees` take together, in words.
    #[doc(hidden)]
    pub fn total(trees: &[Estimate]) -> String {
        let bytes: f64 = trees.iter().map(|tree| tree.bytes).sum();
        let seconds: f64 = trees.iter().map(|tree| tree.seconds).sum();
        let sizes = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB")];
        let times = [
            (31_557_600.0, "years"),
            (86_400.0, "days"),
            (3600.0, "hours"),
            (60.0, "minutes"),
        ];
        let cost = format!(
            "about {} and {}",
            in_units(bytes, &sizes).unwrap_or("2 kB".into()),
            in_units(seconds, &times).unwrap_or(format!("{} s", seconds.ceil().max(1.0))),
        );
        match trees.iter().find(|tree| !tree.fits()) {
            Some(tree) => format!(
                "{cost} up to {}, which is more than a certificate can hold",
                tree.statement
            ),
            None => cost,
        }
    }
}

/// `amount` in the first of `units` of which it makes two or more.
fn in_units(amount: f64, units: &[(f64, &str)]) -> Option<String> {
    let (unit, name) = units.iter().find(|(unit, _)| amount >= 2.0 * unit)?;
    Some(match amount / unit {
        count @ ..1e6 => format!("{count:.0} {name}"),
        count => format!("{count:.0e} {name}"),
    })
}
