//! A Vulkan driver that hands each call to lavapipe, but for the faults that a test asks for.
//!
//! The faults come from below the Vulkan library, as real ones do, so tdcert needs no code to inject
//! them. `TEST_DRIVER_FAULT=NAME:N` starts a fault at its Nth chance:
//!
//! | Name | Fault |
//! |---|---|
//! | `vkQueueSubmit`, `vkWaitForFences` | The device is lost |
//! | Another function in `failing!` below | The device is out of memory |
//! | `vkCmdDispatchIndirect` | The shader does not run |
//! | `witness` | A witness starts with a move from another point |
//! | `exhausted` | A search that has a witness is reported to have none |
//!
//! With `TEST_DRIVER_OVERLAP` set, chances count only from the time that two batches are in flight.
//! With `TEST_DRIVER_GPU` set, the device says that it is a discrete GPU, and with `TEST_DRIVER_FRAIL` it
//! lacks robust buffer access. The driver notes on standard error when its device is opened and when its instance is destroyed.

#![allow(unsafe_code, non_snake_case)]

use std::ffi::{CStr, c_char, c_void};
use std::mem::transmute;
use std::ptr::null_mut;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize, Ordering::SeqCst};

use ash::vk;
use libloading::Library;

/// A pointer, a function or a handle that is only passed on.
type Opaque = *mut c_void;

/// The last memory that was mapped.
static MAPPED: AtomicPtr<u32> = AtomicPtr::new(null_mut());
/// How often memory was mapped, which is once for each batch that can be in flight.
static MAPPINGS: AtomicUsize = AtomicUsize::new(0);
/// Whether the last commands that were recorded run the shader. If not, they fetch its answers.
static DISPATCHED: AtomicBool = AtomicBool::new(false);
/// The number of tasks in the last batch.
static TASKS: AtomicUsize = AtomicUsize::new(0);

/// Tells whether the fault of this name happens at this chance.
fn strikes(name: &str) -> bool {
    static CHANCES: AtomicUsize = AtomicUsize::new(0);
    static FAULT: LazyLock<Option<(String, usize)>> = LazyLock::new(|| {
        let fault = std::env::var("TEST_DRIVER_FAULT").ok()?;
        let (name, first) = fault.split_once(':')?;
        Some((name.into(), first.parse().ok()?))
    });
    let Some((_, first)) = FAULT.as_ref().filter(|(fault, _)| fault == name) else {
        return false;
    };
    let is_early = std::env::var_os("TEST_DRIVER_OVERLAP").is_some() && MAPPINGS.load(SeqCst) < 2;
    !is_early && CHANCES.fetch_add(1, SeqCst) + 1 >= *first
}

/// Lavapipe's function of this name.
///
/// # Safety
/// `F` must be its type.
unsafe fn lavapipe<F: Copy>(name: &CStr) -> F {
    static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
        // SAFETY: it is the system's driver, and stays loaded.
        unsafe { Library::new("libvulkan_lvp.so") }.expect("lavapipe is installed")
    });
    // SAFETY: the caller gives the type.
    *unsafe { LIBRARY.get(name.to_bytes_with_nul()) }.expect("lavapipe is a driver")
}

/// Defines `$wrap`, which gives the function to call in place of lavapipe's function `real`. Each body
/// gets a closure that makes the real call.
macro_rules! wrappers {
    ($wrap:ident: $($name:ident($($argument:ident: $kind:ty),*) -> $result:ty = |$call:ident| $body:expr;)*) => {
        fn $wrap(name: &CStr, real: Opaque) -> Opaque {
            $(if name.to_bytes() == stringify!($name).as_bytes() && !real.is_null() {
                static REAL: AtomicPtr<c_void> = AtomicPtr::new(null_mut());
                unsafe extern "system" fn $name($($argument: $kind),*) -> $result {
                    // SAFETY: `REAL` is the function of this name, and gets the caller's arguments.
                    let $call = || unsafe {
                        transmute::<Opaque, unsafe extern "system" fn($($kind),*) -> $result>(REAL.load(SeqCst))($($argument),*)
                    };
                    $body
                }
                REAL.store(real, SeqCst);
                return $name as Opaque;
            })*
            real
        }
    };
}

macro_rules! failing {
    ($($name:ident($($argument:ident: $kind:ty),*);)*) => {
        wrappers! { wrap_failing: $($name($($argument: $kind),*) -> vk::Result = |call| {
            if strikes(stringify!($name)) { vk::Result::ERROR_OUT_OF_DEVICE_MEMORY } else { call() }
        };)* }
    };
}

failing! {
    vkCreateDescriptorSetLayout(device: Opaque, info: Opaque, allocator: Opaque, out: Opaque);
    vkCreatePipelineLayout(device: Opaque, info: Opaque, allocator: Opaque, out: Opaque);
    vkCreateShaderModule(device: Opaque, info: Opaque, allocator: Opaque, out: Opaque);
    vkCreateBuffer(device: Opaque, info: Opaque, allocator: Opaque, out: Opaque);
    vkAllocateMemory(device: Opaque, info: Opaque, allocator: Opaque, out: Opaque);
    vkBindBufferMemory(device: Opaque, buffer: u64, memory: u64, offset: u64);
    vkMapMemory(device: Opaque, memory: u64, offset: u64, size: u64, flags: u32, out: Opaque);
    vkCreateDescriptorPool(device: Opaque, info: Opaque, allocator: Opaque, out: Opaque);
    vkAllocateDescriptorSets(device: Opaque, info: Opaque, out: Opaque);
    vkCreateCommandPool(device: Opaque, info: Opaque, allocator: Opaque, out: Opaque);
    vkAllocateCommandBuffers(device: Opaque, info: Opaque, out: Opaque);
    vkCreateFence(device: Opaque, info: Opaque, allocator: Opaque, out: Opaque);
    vkCreateQueryPool(device: Opaque, info: Opaque, allocator: Opaque, out: Opaque);
    vkResetFences(device: Opaque, count: u32, fences: Opaque);
    vkResetCommandPool(device: Opaque, pool: u64, flags: u32);
    vkBeginCommandBuffer(commands: Opaque, info: Opaque);
    vkEndCommandBuffer(commands: Opaque);
    vkCreateDevice(physical: Opaque, info: Opaque, allocator: Opaque, out: Opaque);
}

wrappers! { wrap_others:
    vkGetDeviceProcAddr(device: Opaque, name: *const c_char) -> Opaque = |call| {
        // SAFETY: the caller gives a function's name.
        wrap(unsafe { CStr::from_ptr(name) }, call())
    };
    vkGetPhysicalDeviceProperties(physical: Opaque, out: *mut vk::PhysicalDeviceProperties) -> () = |call| {
        call();
        if std::env::var_os("TEST_DRIVER_GPU").is_some() {
            // SAFETY: the call has filled it.
            unsafe { (*out).device_type = vk::PhysicalDeviceType::DISCRETE_GPU };
        }
    };
    vkCreateDevice(physical: Opaque, info: *const vk::DeviceCreateInfo, allocator: Opaque, out: Opaque) -> vk::Result = |call| {
        eprintln!("driver: device opened");
        // SAFETY: the caller gives a whole description, whose features may be null.
        let features = unsafe { (*info).p_enabled_features.as_ref() };
        let wants_robust = features.is_some_and(|features| features.robust_buffer_access == vk::TRUE);
        match wants_robust && std::env::var_os("TEST_DRIVER_FRAIL").is_some() {
            true => vk::Result::ERROR_FEATURE_NOT_PRESENT,
            false => call(),
        }
    };
    vkCreateComputePipelines(device: Opaque, cache: u64, count: u32, infos: Opaque, allocator: Opaque, out: *mut u64) -> vk::Result = |call| {
        if !strikes("vkCreateComputePipelines") {
            return call();
        }
        // SAFETY: `out` has room for `count` handles. Vulkan wants a null one for each that fails.
        unsafe { out.write_bytes(0, count as usize) };
        vk::Result::ERROR_OUT_OF_DEVICE_MEMORY
    };
    vkDestroyInstance(instance: Opaque, allocator: Opaque) -> () = |call| {
        call();
        eprintln!("driver: instance destroyed");
    };
    vkMapMemory(device: Opaque, memory: u64, offset: u64, size: u64, flags: u32, out: *mut *mut u32) -> vk::Result = |call| {
        let result = call();
        if result == vk::Result::SUCCESS {
            // SAFETY: the call has filled it.
            MAPPED.store(unsafe { *out }, SeqCst);
            MAPPINGS.fetch_add(1, SeqCst);
        }
        result
    };
    vkBeginCommandBuffer(commands: Opaque, info: Opaque) -> vk::Result = |call| {
        DISPATCHED.store(false, SeqCst);
        call()
    };
    vkCmdFillBuffer(commands: Opaque, buffer: u64, offset: u64, size: u64, data: u32) -> () = |call| {
        TASKS.store(size as usize / 16, SeqCst);
        call();
    };
    vkGetPhysicalDeviceFeatures(physical: Opaque, out: *mut vk::PhysicalDeviceFeatures) -> () = |call| {
        call();
        if std::env::var_os("TEST_DRIVER_FRAIL").is_some() {
            // SAFETY: the call has filled it.
            unsafe { (*out).robust_buffer_access = vk::FALSE };
        }
    };
    vkCmdDispatchIndirect(commands: Opaque, buffer: u64, offset: u64) -> () = |call| {
        DISPATCHED.store(true, SeqCst);
        if !strikes("vkCmdDispatchIndirect") {
            call();
        }
    };
    vkQueueSubmit(queue: Opaque, count: u32, infos: Opaque, fence: u64) -> vk::Result = |call| {
        if strikes("vkQueueSubmit") { vk::Result::ERROR_DEVICE_LOST } else { call() }
    };
    vkWaitForFences(device: Opaque, count: u32, fences: Opaque, all: u32, timeout: u64) -> vk::Result = |call| {
        if strikes("vkWaitForFences") {
            return vk::Result::ERROR_DEVICE_LOST;
        }
        let result = call();
        if !DISPATCHED.load(SeqCst) && strikes("witness") {
            spoil_splits(|step| vec![step ^ 1]);
        }
        if !DISPATCHED.load(SeqCst) && strikes("exhausted") {
            spoil_splits(|_| vec![0xff, 16, 0]);
        }
        result
    };
}

/// Edits the last child of each short split that was fetched, if it is a leaf of one double move. Only a run
/// with one batch in flight may ask for this.
fn spoil_splits(edit: impl Fn(u8) -> Vec<u8>) {
    let output = MAPPED.load(SeqCst);
    for task in 0..TASKS.load(SeqCst) {
        // SAFETY: the last mapping starts with the output, and its reader is waiting for this call.
        let [1, _, block, length @ 3..=26] = (unsafe { &mut *output.cast::<[u32; 4]>().add(task) })
        else {
            continue;
        };
        // SAFETY: the task is done, so its first block lies in the output.
        let bytes = unsafe { &mut *output.add(*block as usize + 1).cast::<[u8; 28]>() };
        let last = *length as usize - 1;
        if let [0x40..0x80, step @ 0x40..0x80] = bytes[last - 1..=last] {
            let spoilt = edit(step);
            bytes[last..][..spoilt.len()].copy_from_slice(&spoilt);
            *length = (last + spoilt.len()) as u32;
        }
    }
}

fn wrap(name: &CStr, real: Opaque) -> Opaque {
    wrap_others(name, wrap_failing(name, real))
}

/// # Safety
/// For the Vulkan library to call, as its interface to drivers lays down.
#[unsafe(no_mangle)]
unsafe extern "system" fn vk_icdNegotiateLoaderICDInterfaceVersion(
    version: *mut u32,
) -> vk::Result {
    type Negotiate = unsafe extern "system" fn(*mut u32) -> vk::Result;
    // SAFETY: this is the type of that function, and it gets the caller's argument.
    unsafe { lavapipe::<Negotiate>(c"vk_icdNegotiateLoaderICDInterfaceVersion")(version) }
}

/// # Safety
/// As above.
#[unsafe(no_mangle)]
unsafe extern "system" fn vk_icdGetInstanceProcAddr(
    instance: Opaque,
    name: *const c_char,
) -> Opaque {
    type Find = unsafe extern "system" fn(Opaque, *const c_char) -> Opaque;
    // SAFETY: this is the type of that function, and the caller gives a function's name.
    unsafe {
        wrap(
            CStr::from_ptr(name),
            lavapipe::<Find>(c"vk_icdGetInstanceProcAddr")(instance, name),
        )
    }
}
