//! Finds the Vulkan library.

use std::env;
use std::path::PathBuf;

use ash::Entry;

use crate::Error;

/// Loads the library that the system finds, or on macOS one from where it is usually installed.
pub(super) fn load() -> Result<Entry, Error> {
    // SAFETY: this runs the start-up code of the system's Vulkan library, which must be trusted as any
    // shared library is. `Instance` keeps the entry for as long as its functions are used.
    unsafe { Entry::load() }.or_else(|cause| {
        let others =
            cfg!(target_os = "macos").then(|| on_macos(|name| env::var_os(name).map(Into::into)));
        let mut others = others.into_iter().flatten();
        // SAFETY: as above.
        let found = others.find_map(|path| unsafe { Entry::load_from(path) }.ok());
        found.ok_or(Error::NoLibrary(cause.to_string()))
    })
}

/// The places of the loader from the Vulkan SDK, Homebrew and MacPorts, and then of MoltenVK, which also
/// works with no loader. macOS itself looks in none of them. `variable` reads the environment.
fn on_macos(variable: impl Fn(&str) -> Option<PathBuf>) -> Vec<PathBuf> {
    let named = ["VULKAN_SDK", "HOMEBREW_PREFIX"]
        .into_iter()
        .filter_map(variable);
    let usual = ["/opt/homebrew", "/usr/local", "/opt/local"].map(PathBuf::from);
    let prefixes = Vec::from_iter(named.filter(|path| path.is_absolute()).chain(usual));
    let in_each = |name| prefixes.iter().map(move |prefix| prefix.join(name));
    Vec::from_iter(in_each("lib/libvulkan.1.dylib").chain(in_each("lib/libMoltenVK.dylib")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn on_macos_the_sdk_comes_first_and_no_place_is_relative() {
        let value = |name: &str| {
            if name == "VULKAN_SDK" {
                "/sdk/macOS"
            } else {
                ""
            }
        };
        let places = on_macos(|name| Some(value(name).into()));
        let expected = ["/sdk/macOS", "/opt/homebrew", "/usr/local"];
        assert_eq!(
            places[..3],
            expected.map(|prefix| PathBuf::from(prefix).join("lib/libvulkan.1.dylib"))
        );
        assert!(places.iter().all(|place| place.is_absolute()));
    }
}
