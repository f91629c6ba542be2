//! The Vulkan back end, on lavapipe behind the driver of `tests/driver` and under the validation layer.

use std::io::{BufRead, BufReader};

use serde_json::{Value, json};

use crate::support::prove;
use crate::support::run::{Folder, Run};

/// Lavapipe takes ten seconds to compile a kernel, so the tests share a cache.
const DRIVER: &str = concat!(
    "VK_ICD_FILENAMES=$PWD/driver.json VK_DRIVER_FILES=$PWD/driver.json ",
    "MESA_SHADER_CACHE_DIR='",
    env!("CARGO_TARGET_TMPDIR"),
    "/shaders'"
);
const NO_DRIVER: &str = "VK_ICD_FILENAMES=$PWD/none.json VK_DRIVER_FILES=$PWD/none.json";

/// A folder with the manifest of the test driver and the settings of the validation layer.
fn folder() -> Folder {
    let library = std::env::current_exe()
        .unwrap()
        .with_file_name("libtdcert_test_driver.so");
    let manifest = json!({ "file_format_version": "1.0.0", "ICD": { "library_path": library, "api_version": "1.1.0" } });
    let settings = "\
        khronos_validation.debug_action = VK_DBG_LAYER_ACTION_LOG_MSG\n\
        khronos_validation.log_filename = validation.log\n\
        khronos_validation.report_flags = error,warn,perf,info\n\
        khronos_validation.enables = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT\n";
    let folder = Folder::new();
    folder.write("driver.json", manifest.to_string().as_bytes());
    folder.write("vk_layer_settings.txt", settings.as_bytes());
    folder
}

/// Runs `prove` on the device. The validation layer, which also reports each object that is not freed,
/// must say that it checks synchronization, and nothing else.
#[track_caller]
fn validated(folder: &Folder, fault: &str, arguments: &str) -> Run {
    let run = folder.run(&format!(
        "rm -f validation.log; {DRIVER} VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation TEST_DRIVER_FAULT={fault} \
         tdcert prove {arguments} --backend vulkan --json -o vulkan.tdcert"
    ));
    let log = std::fs::read_to_string(folder.path("validation.log"))
        .expect("the validation layer is installed");
    // On its first run the layer also notes that its own cache file does not exist yet.
    let messages = log
        .lines()
        .filter(|line| line.contains("MessageID") && !line.contains("UNASSIGNED-cache-file-error"))
        .count();
    assert!(
        messages == 1 && log.contains("ENABLE_SYNCHRONIZATION_VALIDATION"),
        "{fault}: {log}"
    );
    assert!(
        run.stderr.contains("driver: instance destroyed"),
        "{fault}: {run:?}"
    );
    run
}

fn on_cpu(folder: &Folder, arguments: &str) -> Run {
    folder.run(&format!(
        "tdcert prove {arguments} --backend cpu --json -o cpu.tdcert"
    ))
}

#[track_caller]
fn assert_same_certificate(folder: &Folder, run: &Run) {
    assert!(run.code == 0 && run.json()["verified"] == true, "{run:?}");
    assert!(
        folder.read("vulkan.tdcert") == folder.read("cpu.tdcert"),
        "{run:?}"
    );
}

/// The searches that the device answered, and those that the processor did.
fn searches(report: &Value) -> [u64; 2] {
    ["vulkan", "cpu"].map(|name| report["searches"][name].as_u64().unwrap())
}

#[test]
fn the_device_writes_the_bytes_of_the_cpu() {
    let folder = folder();
    folder.write("td12", &prove(12));
    // The least percentage of searches on the device. The smallest trees and tasks stay on the processor.
    for (arguments, share) in [
        ("1", 0),
        ("10 --threads 1", 90),
        ("9 --repeats-from 10 --threads 6", 90),
        ("9 --method bracelets --reuse td12 --threads 6", 50),
        ("13 --method bracelets --reuse td12 --threads 2", 75),
    ] {
        let [none, all] = searches(&on_cpu(&folder, arguments).json());
        let run = validated(&folder, "", arguments);
        assert_same_certificate(&folder, &run);
        let [device, cpu] = searches(&run.json());
        assert!(
            none == 0 && device + cpu >= all && 100 * device >= share * (device + cpu),
            "{run:?}"
        );
        assert!(!run.stderr.contains("warning"), "{run:?}");
    }
}

#[test]
fn the_device_meets_the_counterexample_of_the_cpu() {
    let folder = folder();
    let (expected, run) = (
        on_cpu(&folder, "8 --at-most 4"),
        validated(&folder, "", "8 --at-most 4"),
    );
    assert_eq!((run.code, run.json()), (1, expected.json()));
}

#[test]
fn after_a_fault_the_cpu_finishes_and_every_object_is_freed() {
    const MEMORY: &str = "failed: the device is out of memory";
    let folder = folder();
    folder.write("td8", &prove(8));
    on_cpu(&folder, "9");
    for (fault, cause, has_answered) in [
        ("vkCreateShaderModule:1", MEMORY, false),
        ("vkCreateComputePipelines:1", MEMORY, false),
        ("vkCreateQueryPool:1", MEMORY, false),
        ("vkCreateBuffer:2", MEMORY, false),
        ("vkAllocateMemory:1", MEMORY, false),
        ("vkAllocateMemory:4", MEMORY, false),
        ("vkBindBufferMemory:5", MEMORY, false),
        ("vkMapMemory:1", MEMORY, false),
        ("vkCreateDescriptorPool:1", MEMORY, false),
        ("vkAllocateDescriptorSets:1", MEMORY, false),
        ("vkCreateCommandPool:1", MEMORY, false),
        ("vkAllocateCommandBuffers:1", MEMORY, false),
        ("vkCreateFence:1", MEMORY, false),
        ("vkResetFences:6", MEMORY, true),
        ("vkResetCommandPool:6", MEMORY, true),
        ("vkBeginCommandBuffer:6", MEMORY, true),
        ("vkEndCommandBuffer:6", MEMORY, true),
        (
            "vkQueueSubmit:6",
            "vkQueueSubmit failed: the device was lost",
            true,
        ),
        (
            "vkWaitForFences:7",
            "vkWaitForFences failed: the device was lost",
            true,
        ),
        (
            "vkCmdDispatchIndirect:1",
            "returned no answer to a task",
            false,
        ),
    ] {
        let run = validated(&folder, fault, "9 --reuse td8 --threads 1");
        assert_same_certificate(&folder, &run);
        assert!(
            run.stderr.contains("finishing on the CPU") && run.stderr.contains(cause),
            "{fault}: {run:?}"
        );
        let [device, cpu] = searches(&run.json());
        assert!((device > 0) == has_answered && cpu > 0, "{fault}: {run:?}");
    }
}

#[test]
fn after_a_wrong_answer_the_lemma_is_taken_back() {
    let folder = folder();
    folder.write("td10", &prove(10));
    for part in ["", "--shard 1/2"] {
        let arguments = format!("11 --reuse td10 --threads 1 {part}");
        on_cpu(&folder, &arguments);
        for fault in ["witness:3", "exhausted:3", "exhausted:16"] {
            let run = validated(&folder, fault, &arguments);
            run.failed(
                0,
                "than the processor's, so the lemma in hand is proved again",
            );
            assert!(
                folder.read("vulkan.tdcert") == folder.read("cpu.tdcert"),
                "{fault} {part}"
            );
        }
    }
}

#[test]
fn a_device_may_lack_robust_buffer_access() {
    let run = validated(&folder(), " TEST_DRIVER_FRAIL=1", "5");
    assert!(run.code == 0 && !run.stderr.contains("warning"), "{run:?}");
}

#[test]
fn the_check_of_a_device_fails_a_faulty_one() {
    let line = format!("{DRIVER} TEST_DRIVER_FAULT=vkQueueSubmit:9 tdcert devices --check --json");
    let run = folder().run(&line);
    run.failed(1, "do not use this device");
    assert_eq!(
        [&run.json()["passed"], &run.json()["runs"][0]["passed"]],
        [false; 2]
    );
}

#[test]
fn a_fault_with_several_batches_in_flight_loses_nothing_and_warns_once() {
    let folder = folder();
    // Threads take the stages side by side, however fast the device is. A slot makes five allocations.
    let arguments = "10 --method bracelets --threads 6";
    on_cpu(&folder, arguments);
    for fault in [
        "vkQueueSubmit:3 TEST_DRIVER_OVERLAP=1",
        "vkWaitForFences:1 TEST_DRIVER_OVERLAP=1",
        "vkAllocateMemory:8",
    ] {
        let fault = format!("{fault} LP_NUM_THREADS=1");
        let run = validated(&folder, &fault, arguments);
        assert_same_certificate(&folder, &run);
        assert_eq!(run.stderr.matches("warning").count(), 1, "{fault}: {run:?}");
    }
}

#[test]
fn a_device_that_cannot_be_opened_is_an_error_that_names_the_call() {
    let folder = folder();
    for call in [
        "vkCreateDevice",
        "vkCreateDescriptorSetLayout",
        "vkCreatePipelineLayout",
    ] {
        validated(&folder, &format!("{call}:1"), "5").failed(2, &format!("{call} failed"));
        assert!(!folder.path("vulkan.tdcert").exists());
    }
}

#[test]
fn without_a_library_or_a_driver_vulkan_says_what_to_install() {
    let folder = folder();
    folder.write("libvulkan.so.1", b"");
    for (setting, cause) in [
        ("LD_LIBRARY_PATH=$PWD", "cannot load the Vulkan library"),
        (NO_DRIVER, "found no Vulkan 1.1 device"),
    ] {
        let run = folder.run(&format!("{setting} tdcert prove 5 --backend vulkan"));
        run.failed(2, cause);
        run.failed(2, "mesa-vulkan-drivers");

        let run = folder.run(&format!("{setting} tdcert devices --json"));
        assert_eq!((run.code, &run.json()["devices"]), (0, &json!([])));
        assert!(run.json()["vulkan_error"].as_str().unwrap().contains(cause));

        let run = folder.run(&format!("{setting} tdcert prove 5"));
        assert_eq!(
            (run.last_line(), &*run.stderr),
            ("s VERIFIED TD(5) = 3", "")
        );
    }
}

#[test]
fn devices_are_listed_and_chosen_by_index_or_name() {
    let folder = folder();
    let run = |line: &str| folder.run(&format!("{DRIVER} tdcert {line}"));
    let listed = run("devices --json").json();
    assert_eq!(
        listed["instructions"],
        tdcert::InstructionSet::fastest().to_string()
    );
    let device = &listed["devices"][0];
    assert_eq!(
        (&device["index"], &device["kind"]),
        (&json!(0), &json!("software"))
    );
    assert!(run("devices").last_line().starts_with("vulkan 0: llvmpipe"));

    for choice in ["--device 0", "--backend vulkan --device LLVM"] {
        assert_eq!(
            run(&format!("prove 4 --json {choice}")).json()["device"]["name"],
            device["name"]
        );
    }
    run("prove 4 --device 1").failed(
        2,
        "no Vulkan device matches \"1\"; the devices are 0: llvmpipe",
    );
    run("prove 4 --device radeon").failed(2, "no Vulkan device matches \"radeon\"");
    run("prove 4 --backend cpu --device 0").failed(2, "--device is for --backend vulkan");
    run("prove 4 --backend vulkan --instructions portable")
        .failed(2, "--instructions is for --backend cpu");
}

/// The messages of a long run of `auto`, up to the first that has `text`. The run is then ended.
fn messages_of_auto(setting: &str, text: &str) -> String {
    let folder = folder();
    let line = format!("{DRIVER} {setting} exec tdcert prove 20 --at-most 11 --threads 1");
    let mut child = folder.command(&line).spawn().unwrap();
    let (mut input, mut messages) = (BufReader::new(child.stderr.take().unwrap()), String::new());
    while !messages.contains(text) && input.read_line(&mut messages).unwrap() > 0 {}
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(messages.contains(text), "{messages}");
    messages
}

#[test]
fn auto_leaves_a_software_device_alone() {
    let messages = messages_of_auto("", "driver: instance destroyed");
    assert!(!messages.contains("device opened"), "{messages}");
}

#[test]
fn auto_tries_a_gpu() {
    // The fault shows that batches went to the device.
    let messages = messages_of_auto(
        "TEST_DRIVER_GPU=1 TEST_DRIVER_FAULT=vkQueueSubmit:3",
        "warning",
    );
    assert!(
        messages.contains("finishing on the CPU: vkQueueSubmit failed"),
        "{messages}"
    );
}
