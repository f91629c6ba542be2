//! Why a device cannot search.

use ash::vk;

/// How to get Vulkan on this system.
const ADVICE: &str = if cfg!(target_os = "macos") {
    "run `brew install vulkan-loader molten-vk`, or install the Vulkan SDK and set VULKAN_SDK"
} else if cfg!(windows) {
    "install the GPU maker's driver, which includes Vulkan"
} else {
    "install the Vulkan loader and a driver for your GPU (Debian and Ubuntu: libvulkan1, with \
     mesa-vulkan-drivers or the GPU maker's driver)"
};

/// Why a device cannot be opened, or cannot go on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The Vulkan library did not load. The text is the system's reason.
    #[error("cannot load the Vulkan library ({0}); {ADVICE}")]
    NoLibrary(String),
    /// No driver offers a device of the kind that was asked for.
    #[error("found no Vulkan 1.1 device that can compute; {ADVICE}")]
    NoDevice,
    /// An index or a name does not pick out a device.
    #[error("no Vulkan device matches {wanted:?}; the devices are {listed}")]
    #[non_exhaustive]
    NoSuchDevice {
        /// The index or part of a name.
        wanted: String,
        /// The indices and names of the devices.
        listed: String,
    },
    /// A Vulkan call failed, as after a lost device or a failed allocation.
    #[error("{call} failed: {cause}")]
    #[non_exhaustive]
    Call {
        /// The name of the Vulkan function.
        call: &'static str,
        /// What it returned, in words.
        cause: String,
    },
    /// The device returned something that the shader never does. The text says what.
    #[error("the device returned {0}")]
    WrongAnswer(&'static str),
}

/// Names the call that a Vulkan result came from.
pub(crate) trait During<T> {
    fn during(self, call: &'static str) -> Result<T, Error>;
}

impl<T> During<T> for Result<T, vk::Result> {
    fn during(self, call: &'static str) -> Result<T, Error> {
        self.map_err(|code| {
            let cause = match code {
                vk::Result::ERROR_DEVICE_LOST => "the device was lost".into(),
                vk::Result::ERROR_OUT_OF_DEVICE_MEMORY => "the device is out of memory".into(),
                vk::Result::ERROR_OUT_OF_HOST_MEMORY => "the host is out of memory".into(),
                other => format!("VK_{other:?}"),
            };
            Error::Call { call, cause }
        })
    }
}
