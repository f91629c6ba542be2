//! The buffers and commands of one batch in flight.

use std::sync::Arc;

use ash::vk;
use bytemuck::{bytes_of, cast_slice, cast_slice_mut, pod_read_unaligned};

use super::Context;
use super::buffer::{Buffer, Staging};
use super::context::BINDINGS;
use crate::Error;
use crate::error::During;
use crate::pace::CAPACITY;
use crate::shader::{PASSES, RECORD_BYTES};
use crate::wire::{Control, Parameters, Question, Reply, Tallies, Tally};

/// Where the tallies lie in the staging buffer. Before them lie the questions, or later the replies.
const TALLIES_AT: usize = CAPACITY * size_of::<Question>();

const _: () = {
    assert!(size_of::<Reply>() <= size_of::<Question>());
    // The largest storage buffer that every device allows.
    assert!(CAPACITY * RECORD_BYTES <= 128 << 20);
};

pub(crate) struct Slot {
    context: Arc<Context>,
    number: usize,
    staging: Staging,
    questions: Buffer,
    replies: Buffer,
    records: Buffer,
    control: Buffer,
    descriptors: vk::DescriptorPool,
    set: vk::DescriptorSet,
    command_pool: vk::CommandPool,
    commands: vk::CommandBuffer,
    fence: vk::Fence,
    /// Whether the device may be using any of this.
    running: bool,
}

/// Some passes over the searches of a batch.
pub(crate) struct Submission<'a> {
    pub(crate) control: Control,
    /// The steps of each pass.
    pub(crate) passes: &'a [u32],
    /// The number of questions, if the batch starts here.
    pub(crate) questions: Option<usize>,
    pub(crate) stragglers: u32,
}

impl Slot {
    pub(crate) fn new(context: &Arc<Context>, number: usize) -> Result<Self, Error> {
        let mut slot = Slot {
            context: Arc::clone(context),
            number,
            staging: Staging::new(context, TALLIES_AT + size_of::<Tallies>())?,
            questions: Buffer::on_device(context, CAPACITY * size_of::<Question>())?,
            replies: Buffer::on_device(context, CAPACITY * size_of::<Reply>())?,
            records: Buffer::on_device(context, CAPACITY * RECORD_BYTES)?,
            control: Buffer::on_device(
                context,
                size_of::<Control>() + 2 * CAPACITY * size_of::<u32>(),
            )?,
            descriptors: vk::DescriptorPool::null(),
            set: vk::DescriptorSet::null(),
            command_pool: vk::CommandPool::null(),
            commands: vk::CommandBuffer::null(),
            fence: vk::Fence::null(),
            running: false,
        };
        slot.bind_buffers()?;

        let device = &context.device;
        let info = vk::CommandPoolCreateInfo::default()
            .flags(vk::CommandPoolCreateFlags::TRANSIENT)
            .queue_family_index(context.family);
        // SAFETY: the device was opened with this family.
        slot.command_pool =
            unsafe { device.create_command_pool(&info, None) }.during("vkCreateCommandPool")?;
        let info = vk::CommandBufferAllocateInfo::default()
            .command_pool(slot.command_pool)
            .command_buffer_count(1);
        // SAFETY: the pool is this slot's alone.
        slot.commands = unsafe { device.allocate_command_buffers(&info) }
            .during("vkAllocateCommandBuffers")?[0];
        // SAFETY: the device is live.
        slot.fence = unsafe { device.create_fence(&vk::FenceCreateInfo::default(), None) }
            .during("vkCreateFence")?;
        Ok(slot)
    }

    fn bind_buffers(&mut self) -> Result<(), Error> {
        let device = &self.context.device;
        let sizes = [vk::DescriptorPoolSize::default()
            .ty(vk::DescriptorType::STORAGE_BUFFER)
            .descriptor_count(BINDINGS)];
        let info = vk::DescriptorPoolCreateInfo::default()
            .max_sets(1)
            .pool_sizes(&sizes);
        // SAFETY: the device is live.
        self.descriptors = unsafe { device.create_descriptor_pool(&info, None) }
            .during("vkCreateDescriptorPool")?;
        let layouts = [self.context.bindings];
        let info = vk::DescriptorSetAllocateInfo::default()
            .descriptor_pool(self.descriptors)
            .set_layouts(&layouts);
        // SAFETY: the pool is this slot's alone, and has room for the set.
        self.set = unsafe { device.allocate_descriptor_sets(&info) }
            .during("vkAllocateDescriptorSets")?[0];

        for (binding, buffer) in
            (0..).zip([&self.questions, &self.replies, &self.records, &self.control])
        {
            let whole = [vk::DescriptorBufferInfo::default()
                .buffer(buffer.raw)
                .range(vk::WHOLE_SIZE)];
            let write = vk::WriteDescriptorSet::default()
                .dst_set(self.set)
                .dst_binding(binding)
                .descriptor_type(vk::DescriptorType::STORAGE_BUFFER)
                .buffer_info(&whole);
            // SAFETY: the set is not in use, and the buffer lives as long as it does.
            unsafe { device.update_descriptor_sets(&[write], &[]) };
        }
        Ok(())
    }

    pub(crate) fn is_idle(&self) -> bool {
        !self.running
    }

    /// Room for the questions of the next batch.
    pub(crate) fn questions(&mut self) -> &mut [Question] {
        cast_slice_mut(&mut self.staged()[..TALLIES_AT])
    }

    /// Sets the device to work, and returns at once.
    pub(crate) fn search(&mut self, submission: &Submission) -> Result<(), Error> {
        assert!(
            submission.passes.len() <= PASSES as usize && submission.questions <= Some(CAPACITY)
        );
        self.begin()?;
        let (context, commands, control) = (&*self.context, self.commands, self.control.raw);
        let (device, staging) = (&context.device, self.staging.buffer.raw);
        let compute = vk::PipelineBindPoint::COMPUTE;
        // SAFETY: the commands are being recorded, every object is this slot's or its context's, and
        // the assertion keeps each range inside its buffer.
        unsafe {
            if let Some(count) = submission.questions {
                let copy = vk::BufferCopy::default().size((count * size_of::<Question>()) as u64);
                device.cmd_copy_buffer(commands, staging, self.questions.raw, &[copy]);
                // The marks of an earlier batch must not pass for answers.
                device.cmd_fill_buffer(
                    commands,
                    self.replies.raw,
                    0,
                    (count * size_of::<Reply>()) as u64,
                    0,
                );
            }
            device.cmd_update_buffer(commands, control, 0, bytes_of(&submission.control));
            device.cmd_bind_pipeline(commands, compute, context.pipeline);
            device.cmd_bind_descriptor_sets(commands, compute, context.layout, 0, &[self.set], &[]);
            for (number, &steps) in (0..).zip(submission.passes) {
                let parameters = Parameters {
                    number,
                    steps,
                    first: u32::from(number == 0 && submission.questions.is_some()),
                    stragglers: submission.stragglers,
                    capacity: CAPACITY as u32,
                };
                self.barrier();
                device.cmd_push_constants(
                    commands,
                    context.layout,
                    vk::ShaderStageFlags::COMPUTE,
                    0,
                    bytes_of(&parameters),
                );
                device.cmd_dispatch_indirect(
                    commands,
                    control,
                    u64::from(number) * size_of::<Tally>() as u64,
                );
            }
            self.barrier();
            let copy = vk::BufferCopy::default()
                .dst_offset(TALLIES_AT as u64)
                .size(size_of::<Tallies>() as u64);
            device.cmd_copy_buffer(commands, control, staging, &[copy]);
        }
        self.submit()
    }

    /// Waits for the search, and tells what each of its passes did.
    pub(crate) fn tallies(&mut self) -> Result<Tallies, Error> {
        self.wait()?;
        Ok(pod_read_unaligned(&self.staged()[TALLIES_AT..]))
    }

    /// Fetches the replies to the first `count` questions.
    pub(crate) fn replies(&mut self, count: usize) -> Result<&[Reply], Error> {
        assert!((1..=CAPACITY).contains(&count));
        let length = count * size_of::<Reply>();
        self.begin()?;
        let copy = vk::BufferCopy::default().size(length as u64);
        // SAFETY: the commands are being recorded, and both buffers hold that many replies.
        unsafe {
            self.context.device.cmd_copy_buffer(
                self.commands,
                self.replies.raw,
                self.staging.buffer.raw,
                &[copy],
            )
        };
        self.submit()?;
        self.wait()?;
        Ok(cast_slice(&self.staged()[..length]))
    }

    fn staged(&mut self) -> &mut [u8] {
        assert!(self.is_idle());
        // SAFETY: the device is done with this slot, and a new submission would end the borrow.
        unsafe { self.staging.bytes() }
    }

    /// Starts to record commands, which will see all that the slot's earlier ones wrote.
    fn begin(&mut self) -> Result<(), Error> {
        assert!(self.is_idle());
        let device = &self.context.device;
        let info = vk::CommandBufferBeginInfo::default()
            .flags(vk::CommandBufferUsageFlags::ONE_TIME_SUBMIT);
        // SAFETY: the device is done with the fence and the commands, and no other thread has them.
        unsafe {
            device.reset_fences(&[self.fence]).during("vkResetFences")?;
            device
                .reset_command_pool(self.command_pool, vk::CommandPoolResetFlags::empty())
                .during("vkResetCommandPool")?;
            device
                .begin_command_buffer(self.commands, &info)
                .during("vkBeginCommandBuffer")?;
            self.barrier();
        }
        Ok(())
    }

    /// Lets later copies, passes and dispatch sizes see what earlier copies and passes wrote.
    ///
    /// # Safety
    /// The commands must be being recorded.
    unsafe fn barrier(&self) {
        use vk::{AccessFlags as Access, PipelineStageFlags as Stage};
        let stages = Stage::TRANSFER | Stage::DRAW_INDIRECT | Stage::COMPUTE_SHADER;
        let writes = Access::TRANSFER_WRITE | Access::SHADER_WRITE;
        let reads = Access::TRANSFER_READ | Access::INDIRECT_COMMAND_READ | Access::SHADER_READ;
        let barrier = vk::MemoryBarrier::default()
            .src_access_mask(writes)
            .dst_access_mask(writes | reads);
        // SAFETY: the caller is recording, and a queue that computes has all three stages.
        unsafe {
            self.context.device.cmd_pipeline_barrier(
                self.commands,
                stages,
                stages,
                vk::DependencyFlags::empty(),
                &[barrier],
                &[],
                &[],
            )
        };
    }

    /// Sends the commands since `begin`, and then a barrier that lets the host read what they copied.
    fn submit(&mut self) -> Result<(), Error> {
        let device = &self.context.device;
        let barrier = vk::MemoryBarrier::default()
            .src_access_mask(vk::AccessFlags::TRANSFER_WRITE)
            .dst_access_mask(vk::AccessFlags::HOST_READ);
        let (from, to) = (
            vk::PipelineStageFlags::TRANSFER,
            vk::PipelineStageFlags::HOST,
        );
        // SAFETY: both callers have begun to record.
        unsafe {
            device.cmd_pipeline_barrier(
                self.commands,
                from,
                to,
                vk::DependencyFlags::empty(),
                &[barrier],
                &[],
                &[],
            );
            device
                .end_command_buffer(self.commands)
                .during("vkEndCommandBuffer")?;
        }
        let commands = [self.commands];
        let info = vk::SubmitInfo::default().command_buffers(&commands);
        // A submission that fails with a lost device may have started.
        self.running = true;
        let queue = self.context.queue(self.number);
        // SAFETY: the queue is locked, the fence is reset, and `running` guards all that is in use.
        unsafe { device.queue_submit(*queue, &[info], self.fence) }.during("vkQueueSubmit")
    }

    /// A submission is bounded, and a driver must end the wait if it loses the device.
    fn wait(&mut self) -> Result<(), Error> {
        // SAFETY: the fence is this device's.
        unsafe {
            self.context
                .device
                .wait_for_fences(&[self.fence], true, u64::MAX)
        }
        .during("vkWaitForFences")?;
        self.running = false;
        Ok(())
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        let device = &self.context.device;
        if self.running {
            let queue = self.context.queue(self.number);
            // SAFETY: the queue is locked. If the device is lost, it uses nothing after this call.
            let _ = unsafe { device.queue_wait_idle(*queue) };
        }
        // SAFETY: the device is done with this slot. Destroying a pool frees what came from it.
        unsafe {
            device.destroy_fence(self.fence, None);
            device.destroy_command_pool(self.command_pool, None);
            device.destroy_descriptor_pool(self.descriptors, None);
        }
    }
}
