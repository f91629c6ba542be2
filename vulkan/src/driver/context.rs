//! An open device, with the compiled shader.

use std::sync::{Mutex, MutexGuard, PoisonError};

use ash::{khr, vk};

use super::instance::{Candidate, Instance};
use crate::Error;
use crate::error::During;
use crate::shader::{PARAMETERS_BYTES, SPIRV};

/// The shader's storage buffers.
pub(super) const BINDINGS: u32 = 4;
/// Batches on different queues can overlap, so that the last passes of one do not idle the device.
const MOST_QUEUES: u32 = 4;

pub(crate) struct Context {
    pub(super) device: ash::Device,
    pub(super) family: u32,
    pub(super) memory: vk::PhysicalDeviceMemoryProperties,
    pub(super) bindings: vk::DescriptorSetLayout,
    pub(super) layout: vk::PipelineLayout,
    pub(super) pipeline: vk::Pipeline,
    module: vk::ShaderModule,
    queues: Vec<Mutex<vk::Queue>>,
    _instance: Instance,
}

impl Context {
    /// `candidate` must come from `instance`.
    pub(crate) fn new(instance: Instance, candidate: &Candidate) -> Result<Self, Error> {
        let (physical, family) = (candidate.physical, candidate.family);
        // SAFETY: `physical` comes from this instance.
        let (offered, memory) = unsafe {
            (
                instance.raw.enumerate_device_extension_properties(physical),
                instance.raw.get_physical_device_memory_properties(physical),
            )
        };
        let offered = offered.during("vkEnumerateDeviceExtensionProperties")?;

        let count = candidate.queues.min(MOST_QUEUES);
        let priorities = vec![0.5; count as usize];
        let queues = [vk::DeviceQueueCreateInfo::default()
            .queue_family_index(family)
            .queue_priorities(&priorities)];
        // It keeps the shader inside its buffers whatever they hold.
        let features = vk::PhysicalDeviceFeatures::default().robust_buffer_access(true);
        let mut info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_features(&features);
        // A device that has this extension must be opened with it.
        let portability = [khr::portability_subset::NAME.as_ptr()];
        if offered
            .iter()
            .any(|one| one.extension_name_as_c_str() == Ok(khr::portability_subset::NAME))
        {
            info = info.enabled_extension_names(&portability);
        }
        // SAFETY: the family has that many queues, and all that `info` points to outlives the call.
        let device = unsafe { instance.raw.create_device(physical, &info, None) }
            .during("vkCreateDevice")?;
        // SAFETY: the device was created with these queues.
        let queue = |index| Mutex::new(unsafe { device.get_device_queue(family, index) });

        let mut context = Context {
            queues: (0..count).map(queue).collect(),
            device,
            family,
            memory,
            bindings: vk::DescriptorSetLayout::null(),
            layout: vk::PipelineLayout::null(),
            pipeline: vk::Pipeline::null(),
            module: vk::ShaderModule::null(),
            _instance: instance,
        };
        context.compile()?;
        Ok(context)
    }

    fn compile(&mut self) -> Result<(), Error> {
        let binding = |number| {
            vk::DescriptorSetLayoutBinding::default()
                .binding(number)
                .descriptor_type(vk::DescriptorType::STORAGE_BUFFER)
                .descriptor_count(1)
                .stage_flags(vk::ShaderStageFlags::COMPUTE)
        };
        let bindings: Vec<_> = (0..BINDINGS).map(binding).collect();
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        // SAFETY: the device is live, and every device allows four storage buffers.
        self.bindings = unsafe { self.device.create_descriptor_set_layout(&info, None) }
            .during("vkCreateDescriptorSetLayout")?;

        let sets = [self.bindings];
        let constants = [vk::PushConstantRange::default()
            .stage_flags(vk::ShaderStageFlags::COMPUTE)
            .size(PARAMETERS_BYTES as u32)];
        let info = vk::PipelineLayoutCreateInfo::default()
            .set_layouts(&sets)
            .push_constant_ranges(&constants);
        // SAFETY: the set layout is this device's.
        self.layout = unsafe { self.device.create_pipeline_layout(&info, None) }
            .during("vkCreatePipelineLayout")?;

        let info = vk::ShaderModuleCreateInfo::default().code(&SPIRV);
        // SAFETY: the code is SPIR-V for Vulkan 1.1, from a shader that the build validated.
        self.module = unsafe { self.device.create_shader_module(&info, None) }
            .during("vkCreateShaderModule")?;

        let stage = vk::PipelineShaderStageCreateInfo::default()
            .stage(vk::ShaderStageFlags::COMPUTE)
            .module(self.module)
            .name(c"main");
        let info = vk::ComputePipelineCreateInfo::default()
            .stage(stage)
            .layout(self.layout);
        // SAFETY: the layout has the bindings and push constants that the shader declares.
        let created = unsafe {
            self.device
                .create_compute_pipelines(vk::PipelineCache::null(), &[info], None)
        };
        self.pipeline = created
            .map_err(|(_, code)| code)
            .during("vkCreateComputePipelines")?[0];
        Ok(())
    }

    /// The queue for the slot with this number. Vulkan lets one thread use it at a time.
    pub(super) fn queue(&self, slot: usize) -> MutexGuard<'_, vk::Queue> {
        self.queues[slot % self.queues.len()]
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: each slot and buffer keeps its context alive, so all are gone and the device is idle.
        unsafe {
            self.device.destroy_pipeline(self.pipeline, None);
            self.device.destroy_shader_module(self.module, None);
            self.device.destroy_pipeline_layout(self.layout, None);
            self.device
                .destroy_descriptor_set_layout(self.bindings, None);
            self.device.destroy_device(None);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::process::{Command, Stdio};

    #[test]
    fn spirv_val_accepts_the_shader() {
        let mut validator = Command::new("spirv-val")
            .args(["--target-env", "vulkan1.1", "-"])
            .stdin(Stdio::piped())
            .spawn()
            .expect("spirv-val runs; it is in the package spirv-tools");
        let mut input = validator.stdin.take().unwrap();
        input
            .write_all(bytemuck::cast_slice(&super::SPIRV))
            .unwrap();
        drop(input);
        assert!(validator.wait().unwrap().success());
    }
}
