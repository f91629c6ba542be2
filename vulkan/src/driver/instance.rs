//! The Vulkan library and the devices that it offers.

use ash::{Entry, khr, vk};

use crate::error::During;
use crate::{Device, Error, Kind};

pub(crate) struct Instance {
    pub(super) raw: ash::Instance,
    /// Keeps the library loaded.
    _entry: Entry,
}

/// A device that can run the search, with what it takes to open it.
pub(crate) struct Candidate {
    pub(crate) device: Device,
    pub(super) physical: vk::PhysicalDevice,
    /// The family with the most queues that can compute, and their number.
    pub(super) family: u32,
    pub(super) queues: u32,
    pub(super) clock: Option<Clock>,
}

/// The timestamps of a device.
#[derive(Clone, Copy)]
pub(super) struct Clock {
    /// The bits that count, and the nanoseconds of each tick.
    pub(super) mask: u64,
    pub(super) tick: f64,
}

impl Instance {
    pub(crate) fn new() -> Result<Self, Error> {
        let entry = super::library::load()?;
        // SAFETY: the call takes no handle.
        let offered = unsafe { entry.enumerate_instance_extension_properties(None) }
            .during("vkEnumerateInstanceExtensionProperties")?;

        let application = vk::ApplicationInfo::default()
            .application_name(c"tdcert")
            .api_version(vk::API_VERSION_1_1);
        let mut info = vk::InstanceCreateInfo::default().application_info(&application);
        // MoltenVK is listed only with this extension.
        let portability = [khr::portability_enumeration::NAME.as_ptr()];
        if offered
            .iter()
            .any(|one| one.extension_name_as_c_str() == Ok(khr::portability_enumeration::NAME))
        {
            info = info
                .enabled_extension_names(&portability)
                .flags(vk::InstanceCreateFlags::ENUMERATE_PORTABILITY_KHR);
        }
        // SAFETY: all that `info` points to outlives the call.
        let raw = match unsafe { entry.create_instance(&info, None) } {
            Err(vk::Result::ERROR_INCOMPATIBLE_DRIVER) => return Err(Error::NoDevice),
            created => created.during("vkCreateInstance")?,
        };
        Ok(Instance { raw, _entry: entry })
    }

    /// There is at least one.
    pub(crate) fn candidates(&self) -> Result<Vec<Candidate>, Error> {
        // SAFETY: the instance is live.
        let all = match unsafe { self.raw.enumerate_physical_devices() } {
            // The library says this when each driver finds none of its own devices.
            Err(vk::Result::ERROR_INITIALIZATION_FAILED) => Vec::new(),
            listed => listed.during("vkEnumeratePhysicalDevices")?,
        };
        let found: Vec<Candidate> = all
            .into_iter()
            .filter_map(|physical| self.candidate(physical))
            .collect();
        if found.is_empty() {
            return Err(Error::NoDevice);
        }
        Ok(found)
    }

    fn candidate(&self, physical: vk::PhysicalDevice) -> Option<Candidate> {
        // SAFETY: `physical` comes from this instance.
        let (properties, families) = unsafe {
            (
                self.raw.get_physical_device_properties(physical),
                self.raw
                    .get_physical_device_queue_family_properties(physical),
            )
        };
        let (family, found) = (0..)
            .zip(families)
            .filter(|(_, family)| family.queue_flags.contains(vk::QueueFlags::COMPUTE))
            .max_by_key(|(_, family)| family.queue_count)?;
        let clock = (found.timestamp_valid_bits > 0).then(|| Clock {
            mask: u64::MAX >> (64 - found.timestamp_valid_bits.min(64)),
            tick: properties.limits.timestamp_period.into(),
        });
        let kind = match properties.device_type {
            vk::PhysicalDeviceType::DISCRETE_GPU => Kind::Discrete,
            vk::PhysicalDeviceType::INTEGRATED_GPU => Kind::Integrated,
            vk::PhysicalDeviceType::VIRTUAL_GPU => Kind::Virtual,
            _ => Kind::Software,
        };
        let name = properties
            .device_name_as_c_str()
            .ok()?
            .to_string_lossy()
            .into();
        (properties.api_version >= vk::API_VERSION_1_1).then_some(Candidate {
            device: Device { name, kind },
            physical,
            family,
            queues: found.queue_count,
            clock,
        })
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: a `Context` owns its instance and has destroyed its device by now.
        unsafe { self.raw.destroy_instance(None) };
    }
}
