//! The buffers and commands of one batch in flight.

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ash::vk;
use bytemuck::{bytes_of, cast_slice, pod_read_unaligned};

use super::Context;
use super::buffer::{Buffer, Staging};
use super::context::BINDINGS;
use crate::error::During;
use crate::pace::CAPACITY;
use crate::shader::{PASSES, RECORD_BYTES};
use crate::wire::{Control, Parameters, Tally};
use crate::{Error, Tables};

/// The bytes of the shader's buffers: the input, the output, the records and the control.
pub(crate) type Sizes = [usize; BINDINGS as usize];
/// No buffer is smaller, so that small batches do not make a slot grow again and again.
const LEAST_BYTES: usize = 1 << 18;

// The largest storage buffer that every device allows.
const _: () =
    assert!(CAPACITY * (RECORD_BYTES[0] | RECORD_BYTES[1] | RECORD_BYTES[2]) <= 128 << 20);

pub(crate) struct Slot {
    context: Arc<Context>,
    number: usize,
    sizes: Sizes,
    /// It holds the input or the output, and at its end the control.
    staging: Staging,
    input: Buffer,
    output: Buffer,
    records: Buffer,
    control: Buffer,
    /// The tables that `input` starts with, and the bytes that the next submission must copy to it.
    tables: Option<Arc<Tables>>,
    staged: Range<usize>,
    timestamps: vk::QueryPool,
    descriptors: vk::DescriptorPool,
    set: vk::DescriptorSet,
    command_pool: vk::CommandPool,
    commands: vk::CommandBuffer,
    fence: vk::Fence,
    /// Whether the device may be using any of this.
    running: bool,
}

impl Slot {
    pub(crate) fn new(context: &Arc<Context>, number: usize, sizes: Sizes) -> Result<Self, Error> {
        let sizes = sizes.map(|bytes| bytes.max(LEAST_BYTES).next_power_of_two());
        let [input, output, records, control] = sizes;
        let mut slot = Slot {
            context: Arc::clone(context),
            number,
            sizes,
            staging: Staging::new(context, input.max(output) + size_of::<Control>())?,
            input: Buffer::on_device(context, input)?,
            output: Buffer::on_device(context, output)?,
            records: Buffer::on_device(context, records)?,
            control: Buffer::on_device(context, control)?,
            tables: None,
            staged: 0..0,
            timestamps: vk::QueryPool::null(),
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
        let info = vk::QueryPoolCreateInfo::default()
            .query_type(vk::QueryType::TIMESTAMP)
            .query_count(2);
        // SAFETY: the device is live.
        slot.timestamps =
            unsafe { device.create_query_pool(&info, None) }.during("vkCreateQueryPool")?;
        Ok(slot)
    }

    /// This slot, or a new one in its place if it lacks the room.
    pub(crate) fn grown(self, sizes: Sizes) -> Result<Self, Error> {
        let sizes = std::array::from_fn(|buffer| sizes[buffer].max(self.sizes[buffer]));
        if sizes == self.sizes {
            return Ok(self);
        }
        let (context, number) = (Arc::clone(&self.context), self.number);
        drop(self);
        Slot::new(&context, number, sizes)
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
            (0..).zip([&self.input, &self.output, &self.records, &self.control])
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

    /// Readies the input of the next batch, and tells how many bytes go to the device for it.
    pub(crate) fn stage(&mut self, tables: &Arc<Tables>, questions: &[u32]) -> usize {
        let held = self.tables.replace(Arc::clone(tables));
        let start = size_of_val(&tables.words[..]);
        self.staged = start..start + size_of_val(questions);
        assert!(self.staged.end <= self.sizes[0]);
        self.write(start, questions);
        if !held.is_some_and(|held| Arc::ptr_eq(&held, tables)) {
            self.write(0, &tables.words);
            self.staged.start = 0;
        }
        self.staged.len()
    }

    /// Runs passes of these many steps over the staged batch. It gives the control after them, and the
    /// device's time for them.
    pub(crate) fn run(
        &mut self,
        control: &Control,
        parameters: Parameters,
        passes: &[u32],
    ) -> Result<(Control, Duration), Error> {
        assert!(passes.len() <= PASSES as usize && 4 * parameters.room as usize <= self.sizes[1]);
        let kernel = self.tables.as_ref().expect("a batch is staged").kernel;
        let pipeline = self.context.pipeline(kernel)?;
        let control_at = self.sizes[0].max(self.sizes[1]);
        self.begin()?;
        let (context, commands) = (&*self.context, self.commands);
        let (device, staging) = (&context.device, self.staging.buffer.raw);
        let compute = vk::PipelineBindPoint::COMPUTE;
        // SAFETY: the commands are being recorded, every object is this slot's or its context's, and
        // the assertions keep each range inside its buffer.
        unsafe {
            // A timestamp at this stage waits for all earlier work, another slot's too.
            let stamp = |query| {
                let stage = vk::PipelineStageFlags::BOTTOM_OF_PIPE;
                if context.clock.is_some() {
                    device.cmd_write_timestamp(commands, stage, self.timestamps, query);
                }
            };
            device.cmd_reset_query_pool(commands, self.timestamps, 0, 2);
            stamp(0);
            if parameters.first == 1 {
                let copy = vk::BufferCopy {
                    src_offset: self.staged.start as u64,
                    dst_offset: self.staged.start as u64,
                    size: self.staged.len() as u64,
                };
                device.cmd_copy_buffer(commands, staging, self.input.raw, &[copy]);
                // The marks of an earlier batch must not pass for answers.
                let heads = 16 * u64::from(parameters.tasks);
                device.cmd_fill_buffer(commands, self.output.raw, 0, heads, 0);
            }
            device.cmd_update_buffer(commands, self.control.raw, 0, bytes_of(control));
            device.cmd_bind_pipeline(commands, compute, pipeline);
            device.cmd_bind_descriptor_sets(commands, compute, context.layout, 0, &[self.set], &[]);
            for (number, &steps) in (0..).zip(passes) {
                let parameters = Parameters {
                    number,
                    steps,
                    first: parameters.first * u32::from(number == 0),
                    ..parameters
                };
                self.barrier();
                let (stage, constants) = (vk::ShaderStageFlags::COMPUTE, bytes_of(&parameters));
                device.cmd_push_constants(commands, context.layout, stage, 0, constants);
                let tally = u64::from(number) * size_of::<Tally>() as u64;
                device.cmd_dispatch_indirect(commands, self.control.raw, tally);
            }
            self.barrier();
            let copy = vk::BufferCopy::default()
                .dst_offset(control_at as u64)
                .size(size_of::<Control>() as u64);
            device.cmd_copy_buffer(commands, self.control.raw, staging, &[copy]);
            stamp(1);
        }
        let sent = Instant::now();
        self.submit()?;
        self.wait()?;
        let time = self.device_time()?.unwrap_or(sent.elapsed());
        // SAFETY: the submission that has just ended copied the control there.
        let control = unsafe {
            self.staging
                .read(control_at..control_at + size_of::<Control>())
        };
        Ok((pod_read_unaligned(control), time))
    }

    /// The time between the timestamps of the last passes, if the device has a clock.
    fn device_time(&self) -> Result<Option<Duration>, Error> {
        let Some(clock) = self.context.clock else {
            return Ok(None);
        };
        let (device, mut ticks) = (&self.context.device, [0_u64; 2]);
        let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
        // SAFETY: a submission that has ended wrote both queries.
        unsafe { device.get_query_pool_results(self.timestamps, 0, &mut ticks, flags) }
            .during("vkGetQueryPoolResults")?;
        let ticks = ticks[1].wrapping_sub(ticks[0]) & clock.mask;
        Ok(Some(Duration::from_nanos(
            (ticks as f64 * clock.tick) as u64,
        )))
    }

    /// Fetches the first `words` of the output.
    pub(crate) fn output(&mut self, words: usize) -> Result<&[u32], Error> {
        assert!((1..=self.sizes[1]).contains(&(4 * words)));
        self.begin()?;
        let (device, staging) = (&self.context.device, self.staging.buffer.raw);
        let copy = vk::BufferCopy::default().size(4 * words as u64);
        // SAFETY: the commands are being recorded, and both buffers hold that many words.
        unsafe { device.cmd_copy_buffer(self.commands, self.output.raw, staging, &[copy]) };
        self.submit()?;
        self.wait()?;
        // SAFETY: the submission that has just ended copied them, and a new one would end the borrow.
        Ok(cast_slice(unsafe { self.staging.read(0..4 * words) }))
    }

    /// Puts `words` into the staging buffer, from the byte `start` on.
    fn write(&mut self, start: usize, words: &[u32]) {
        assert!(self.is_idle());
        // SAFETY: the device is done with this slot.
        unsafe { self.staging.write(start, cast_slice(words)) }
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
            device.destroy_query_pool(self.timestamps, None);
            device.destroy_fence(self.fence, None);
            device.destroy_command_pool(self.command_pool, None);
            device.destroy_descriptor_pool(self.descriptors, None);
        }
    }
}
