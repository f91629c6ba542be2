//! A buffer with memory of its own.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;

use super::Context;
use crate::Error;
use crate::error::During;

pub(super) struct Buffer {
    context: Arc<Context>,
    pub(super) raw: vk::Buffer,
    memory: vk::DeviceMemory,
}

/// A buffer that the host reads and writes, to copy to the device's own memory and from it.
pub(super) struct Staging {
    pub(super) buffer: Buffer,
    start: *mut u8,
    length: usize,
}

// SAFETY: `start` points into memory that this value alone owns, and any thread may use a mapping.
unsafe impl Send for Staging {}

impl Buffer {
    /// A buffer for the shader, in the device's own memory if it has such.
    pub(super) fn on_device(context: &Arc<Context>, length: usize) -> Result<Self, Error> {
        let usage = vk::BufferUsageFlags::STORAGE_BUFFER | vk::BufferUsageFlags::INDIRECT_BUFFER;
        Buffer::new(
            context,
            length,
            usage,
            vk::MemoryPropertyFlags::empty(),
            vk::MemoryPropertyFlags::DEVICE_LOCAL,
        )
    }

    fn new(
        context: &Arc<Context>,
        length: usize,
        usage: vk::BufferUsageFlags,
        needed: vk::MemoryPropertyFlags,
        preferred: vk::MemoryPropertyFlags,
    ) -> Result<Self, Error> {
        let device = &context.device;
        let copies = vk::BufferUsageFlags::TRANSFER_SRC | vk::BufferUsageFlags::TRANSFER_DST;
        let info = vk::BufferCreateInfo::default()
            .size(length as u64)
            .usage(usage | copies);
        // SAFETY: the device is live, and no caller asks for an empty buffer.
        let raw = unsafe { device.create_buffer(&info, None) }.during("vkCreateBuffer")?;
        let mut buffer = Buffer {
            context: Arc::clone(context),
            raw,
            memory: vk::DeviceMemory::null(),
        };

        // SAFETY: the buffer is this device's.
        let requirements = unsafe { device.get_buffer_memory_requirements(raw) };
        let index = memory_type(
            context.memory.memory_types_as_slice(),
            requirements.memory_type_bits,
            needed,
            preferred,
        )
        .ok_or(Error::WrongAnswer("no type of memory for a buffer"))?;
        let info = vk::MemoryAllocateInfo::default()
            .allocation_size(requirements.size)
            .memory_type_index(index);
        // SAFETY: the device has this type of memory.
        buffer.memory =
            unsafe { device.allocate_memory(&info, None) }.during("vkAllocateMemory")?;
        // SAFETY: the memory is new, and has the type and size that the buffer requires.
        unsafe { device.bind_buffer_memory(raw, buffer.memory, 0) }.during("vkBindBufferMemory")?;
        Ok(buffer)
    }
}

/// The first of the `allowed` types with the `needed` properties, and the `preferred` ones if any has
/// them. Vulkan lists plainer and faster types first.
fn memory_type(
    types: &[vk::MemoryType],
    allowed: u32,
    needed: vk::MemoryPropertyFlags,
    preferred: vk::MemoryPropertyFlags,
) -> Option<u32> {
    let first_with = |wanted| {
        let fits = |&index: &u32| {
            allowed >> index & 1 == 1 && types[index as usize].property_flags.contains(wanted)
        };
        (0..types.len() as u32).find(fits)
    };
    first_with(needed | preferred).or_else(|| first_with(needed))
}

impl Staging {
    pub(super) fn new(context: &Arc<Context>, length: usize) -> Result<Self, Error> {
        let needed = vk::MemoryPropertyFlags::HOST_VISIBLE | vk::MemoryPropertyFlags::HOST_COHERENT;
        let buffer = Buffer::new(
            context,
            length,
            vk::BufferUsageFlags::empty(),
            needed,
            vk::MemoryPropertyFlags::HOST_CACHED,
        )?;
        // SAFETY: the memory is visible to the host and not yet mapped. Freeing it ends the mapping.
        let start = unsafe {
            context.device.map_memory(
                buffer.memory,
                0,
                vk::WHOLE_SIZE,
                vk::MemoryMapFlags::empty(),
            )
        };
        let start = start.during("vkMapMemory")?.cast::<u8>();
        Ok(Staging {
            buffer,
            start,
            length,
        })
    }

    /// Puts `bytes` at `start`.
    ///
    /// # Safety
    /// The device must not be using the buffer.
    pub(super) unsafe fn write(&mut self, start: usize, bytes: &[u8]) {
        assert!(start + bytes.len() <= self.length);
        // SAFETY: the range lies in the mapping, of which `self` lends no part while it is borrowed alone.
        unsafe {
            self.start
                .add(start)
                .copy_from_nonoverlapping(bytes.as_ptr(), bytes.len())
        };
    }

    /// Some of its bytes. Byte 0 is aligned to 64.
    ///
    /// # Safety
    /// They must have been written: the buffer is not cleared, as most of it is room that no answer uses. The
    /// device must not use the buffer while the slice lives.
    pub(super) unsafe fn read(&self, range: Range<usize>) -> &[u8] {
        assert!(range.start <= range.end && range.end <= self.length);
        // SAFETY: the range lies in the mapping, which lasts as long as `self`.
        unsafe { std::slice::from_raw_parts(self.start.add(range.start), range.len()) }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: the slot that owned the buffer has waited for the device.
        unsafe {
            self.context.device.destroy_buffer(self.raw, None);
            self.context.device.free_memory(self.memory, None);
        }
    }
}

#[cfg(test)]
mod tests {
    use ash::vk::MemoryPropertyFlags as Flags;

    use super::*;

    #[test]
    fn buffers_get_the_best_memory_that_they_may_have() {
        let host = Flags::HOST_VISIBLE | Flags::HOST_COHERENT;
        let types = [
            Flags::empty(),
            Flags::DEVICE_LOCAL,
            host,
            host | Flags::HOST_CACHED,
            host | Flags::DEVICE_LOCAL,
        ]
        .map(|flags| vk::MemoryType::default().property_flags(flags));
        assert_eq!(
            memory_type(&types, 0b11111, Flags::empty(), Flags::DEVICE_LOCAL),
            Some(1)
        );
        assert_eq!(
            memory_type(&types, 0b01100, Flags::empty(), Flags::DEVICE_LOCAL),
            Some(2)
        );
        assert_eq!(
            memory_type(&types, 0b11111, host, Flags::HOST_CACHED),
            Some(3)
        );
        assert_eq!(
            memory_type(&types, 0b10111, host, Flags::HOST_CACHED),
            Some(2)
        );
        assert_eq!(memory_type(&types, 0b00011, host, Flags::HOST_CACHED), None);
    }
}
