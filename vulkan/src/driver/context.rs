//! An open device, with the kernels that it has compiled.

use std::sync::{Mutex, MutexGuard, PoisonError};

use ash::{khr, vk};

use super::instance::{Candidate, Clock, Instance};
use crate::error::During;
use crate::shader::{PARAMETERS_BYTES, SPIRV};
use crate::{Error, Kernel};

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
    pub(super) clock: Option<Clock>,
    /// That of each kernel, or null before its first use.
    pipelines: Mutex<[vk::Pipeline; SPIRV.len()]>,
    queues: Vec<Mutex<vk::Queue>>,
    _instance: Instance,
}

impl Context {
    /// `candidate` must come from `instance`.
    pub(crate) fn new(instance: Instance, candidate: &Candidate) -> Result<Self, Error> {
        let (physical, family) = (candidate.physical, candidate.family);
        // SAFETY: `physical` comes from this instance.
        let (offered, memory, features) = unsafe {
            (
                instance.raw.enumerate_device_extension_properties(physical),
                instance.raw.get_physical_device_memory_properties(physical),
                instance.raw.get_physical_device_features(physical),
            )
        };
        let offered = offered.during("vkEnumerateDeviceExtensionProperties")?;

        let count = candidate.queues.min(MOST_QUEUES);
        let priorities = vec![0.5; count as usize];
        let queues = [vk::DeviceQueueCreateInfo::default()
            .queue_family_index(family)
            .queue_priorities(&priorities)];
        // It keeps even a faulty shader inside its buffers. MoltenVK may lack it.
        let is_robust = features.robust_buffer_access == vk::TRUE;
        let features = vk::PhysicalDeviceFeatures::default().robust_buffer_access(is_robust);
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
            clock: candidate.clock,
            pipelines: Mutex::default(),
            _instance: instance,
        };
        context.describe_bindings()?;
        Ok(context)
    }

    fn describe_bindings(&mut self) -> Result<(), Error> {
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
        Ok(())
    }

    /// The pipeline of `kernel`, which the driver compiles the first time.
    pub(crate) fn pipeline(&self, kernel: Kernel) -> Result<vk::Pipeline, Error> {
        let mut all = self
            .pipelines
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if all[kernel as usize] == vk::Pipeline::null() {
            all[kernel as usize] = self.compile(SPIRV[kernel as usize])?;
        }
        Ok(all[kernel as usize])
    }

    fn compile(&self, code: &[u32]) -> Result<vk::Pipeline, Error> {
        let info = vk::ShaderModuleCreateInfo::default().code(code);
        // SAFETY: the code is SPIR-V for Vulkan 1.1, from a shader that the build validated.
        let module = unsafe { self.device.create_shader_module(&info, None) }
            .during("vkCreateShaderModule")?;
        let stage = vk::PipelineShaderStageCreateInfo::default()
            .stage(vk::ShaderStageFlags::COMPUTE)
            .module(module)
            .name(c"main");
        let info = vk::ComputePipelineCreateInfo::default()
            .stage(stage)
            .layout(self.layout);
        // SAFETY: the layout has the bindings and push constants that the shader declares. A pipeline does
        // not need its module once it is made.
        let created = unsafe {
            let cache = vk::PipelineCache::null();
            let created = self.device.create_compute_pipelines(cache, &[info], None);
            self.device.destroy_shader_module(module, None);
            created
        };
        let created = created.map_err(|(_, code)| code);
        Ok(created.during("vkCreateComputePipelines")?[0])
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
            for &pipeline in &*self
                .pipelines
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
            {
                self.device.destroy_pipeline(pipeline, None);
            }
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
    fn spirv_val_accepts_each_kernel() {
        for code in super::SPIRV {
            let mut validator = Command::new("spirv-val")
                .args(["--target-env", "vulkan1.1", "-"])
                .stdin(Stdio::piped())
                .spawn()
                .expect("spirv-val runs; it is in the package spirv-tools");
            let mut input = validator.stdin.take().unwrap();
            input.write_all(bytemuck::cast_slice(code)).unwrap();
            drop(input);
            assert!(validator.wait().unwrap().success());
        }
    }
}
