//! The devices of this machine, and the choice among them.

use std::fmt;

use crate::Error;
use crate::driver::Instance;

/// A Vulkan device that can run the search.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Device {
    /// The name that its driver gives it.
    pub name: String,
    /// What sort of device it is.
    pub kind: Kind,
}

/// A sort of device. They are ordered from the likely fastest to the likely slowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Kind {
    /// A GPU with memory of its own.
    Discrete,
    /// A GPU that shares the processor's memory.
    Integrated,
    /// A GPU as a virtual machine sees it.
    Virtual,
    /// A driver that runs shaders on the processor, or does not say that it has a GPU.
    Software,
}

/// Which device to open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice<'a> {
    /// The first of the best kind.
    Any,
    /// The first of the best kind, but never a software device.
    Hardware,
    /// The device with this index in [`devices`], or else the first with this in its name, in any
    /// case. A number below 100 is always an index.
    Named(&'a str),
}

/// The devices that can run the search, in the order of their indices. There is at least one.
pub fn devices() -> Result<Vec<Device>, Error> {
    let found = Instance::new()?.candidates()?;
    Ok(found.into_iter().map(|one| one.device).collect())
}

impl Choice<'_> {
    /// The index of the chosen one among `devices`.
    pub(crate) fn among(self, devices: &[&Device]) -> Result<usize, Error> {
        let indices = 0..devices.len();
        let Choice::Named(wanted) = self else {
            let allowed =
                |&index: &usize| self == Choice::Any || devices[index].kind != Kind::Software;
            let best = indices
                .filter(allowed)
                .min_by_key(|&index| devices[index].kind);
            return best.ok_or(Error::NoDevice);
        };
        let part = wanted.trim().to_lowercase();
        let matches = |&index: &usize| match part.parse::<usize>() {
            Ok(number @ ..100) => number == index,
            _ => !part.is_empty() && devices[index].name.to_lowercase().contains(&part),
        };
        indices.clone().find(matches).ok_or_else(|| {
            let listed: Vec<String> = indices
                .map(|index| format!("{index}: {}", devices[index].name))
                .collect();
            Error::NoSuchDevice {
                wanted: wanted.into(),
                listed: listed.join("; "),
            }
        })
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(match self {
            Kind::Discrete => "discrete",
            Kind::Integrated => "integrated",
            Kind::Virtual => "virtual",
            Kind::Software => "software",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn choose(choice: Choice, count: usize) -> Result<usize, Error> {
        let devices = [
            ("llvmpipe (LLVM 15.0.6)", Kind::Software),
            ("Intel UHD 630", Kind::Integrated),
            ("GeForce RTX 4090", Kind::Discrete),
            ("GeForce RTX 3060", Kind::Discrete),
        ]
        .map(|(name, kind)| Device {
            name: name.into(),
            kind,
        });
        choice.among(&devices.each_ref()[..count])
    }

    #[test]
    fn the_first_of_the_best_kind_is_chosen() {
        assert_eq!(choose(Choice::Any, 4), Ok(2));
        assert_eq!(choose(Choice::Hardware, 2), Ok(1));
        assert_eq!(choose(Choice::Any, 1), Ok(0));
        assert_eq!(choose(Choice::Hardware, 1), Err(Error::NoDevice));
    }

    #[test]
    fn a_device_is_named_by_its_index_or_part_of_its_name() {
        for (wanted, index) in [("0", 0), ("3", 3), ("rtx", 2), ("3060", 3), (" INTEL ", 1)] {
            assert_eq!(choose(Choice::Named(wanted), 4), Ok(index), "{wanted}");
        }
        for wanted in ["4", "15", "radeon", "", "-1"] {
            let message = choose(Choice::Named(wanted), 4).unwrap_err().to_string();
            assert!(
                message.contains("1: Intel UHD 630; 2: GeForce"),
                "{message}"
            );
        }
    }
}
