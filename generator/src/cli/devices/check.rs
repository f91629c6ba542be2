//! `tdcert devices --check`: proves the same theorems on a device and on the processor, and times both.

use std::sync::Arc;
use std::time::Instant;

use serde_json::{Value, json};
use tdcert::format::Certificate;
use tdcert::{Backend, InstructionSet, Method, Proof, ProveError, ProveOptions, Started};
use tdcert_vulkan::Statistics;

use crate::cli::console::{self, Failure};

/// The sizes to prove by each method. The first is compared with the reference search, and the others with
/// the tuned search.
const SIZES: [(Method, &[u8]); 2] = [
    (Method::Patterns, &[9, 11, 16, 18, 20]),
    (Method::Bracelets, &[9, 12, 14]),
];
/// Once the device has taken this long for one size, only the first size of each method is tried.
const ENOUGH_SECONDS: f64 = 3.0;

/// Checks the device with this index or part of a name, or else the best.
pub fn run(device: Option<&str>, is_json: bool) -> Result<(), Failure> {
    let start = |backend| Started::new(&backend, console::warn).map_err(unusable);
    let device = start(Backend::Vulkan(device.map(Into::into)))?;
    let reference = start(Backend::Reference)?;
    let cpu = start(Backend::Cpu(InstructionSet::fastest()))?;
    let (mut rows, mut name, mut is_slow) = (Vec::new(), Value::Null, false);
    // Each proof takes the smaller sizes from one certificate, which grows as they need.
    let (mut options, mut known, mut before) = (ProveOptions::default(), 0, None::<Statistics>);
    'methods: for (method, sizes) in SIZES {
        for &size in sizes {
            if known < size - 1 {
                (options.method, known) = (Method::Patterns, size - 1);
                options.reuse = reusable(prove(&cpu, known, &options)?.1);
            }
            options.method = method;
            let (oracle, backend) = match size == sizes[0] {
                true => ("reference", &reference),
                false => ("cpu", &cpu),
            };
            let (expected, bytes, cpu_seconds) = prove(backend, size, &options)?;
            let (found, _, seconds) = prove(&device, size, &options)?;
            if known < size {
                (options.reuse, known) = (reusable(bytes), size);
            }

            let searches = &found.searches;
            let (opened, work) = searches.device.as_deref().expect("the device was opened");
            let before = before.replace(*work).unwrap_or_default();
            let seconds = (seconds - (work.opening - before.opening).as_secs_f64())
                .max((work.working - before.working).as_secs_f64());
            if name.is_null() && !is_json {
                console::print(format_args!(
                    "{} ({}), beside {} threads",
                    opened.name,
                    opened.kind,
                    rayon::current_num_threads()
                ))?;
            }
            name = json!(opened.name);
            // A device that fails is replaced by the processor, which then gives the right bytes.
            let passed = found.root == expected.root && !searches.has_device_failed;
            let flag = if method == Method::Bracelets {
                " --method bracelets"
            } else {
                ""
            };
            let job = format!("prove {size}{flag}");
            if !is_json {
                let outcome = if passed { "same bytes" } else { "FAILED" };
                console::print(format_args!(
                    "{job:<28} {outcome:<10} {seconds:8.2} s on the device {cpu_seconds:8.2} s on the {oracle}"
                ))?;
            }
            rows.push(json!({ "job": job, "passed": passed, "against": oracle, "seconds": seconds, "cpu_seconds": cpu_seconds }));
            is_slow |= seconds > ENOUGH_SECONDS;
            if !passed {
                break 'methods;
            }
            if is_slow {
                break;
            }
        }
    }
    let passed = rows.iter().all(|row| row["passed"] == true);
    console::print(match is_json {
        true => json!({ "name": name, "passed": passed, "runs": rows }).to_string(),
        false => format!(
            "the device {} the check",
            if passed { "passed" } else { "failed" }
        ),
    })?;
    passed
        .then_some(())
        .ok_or(Failure::Refused("do not use this device".into()))
}

/// The proof, its bytes and its seconds.
fn prove(
    backend: &Started,
    size: u8,
    options: &ProveOptions,
) -> Result<(Proof, Vec<u8>, f64), Failure> {
    let (start, mut bytes) = (Instant::now(), Vec::new());
    let proof = backend.prove(size, options, &mut bytes).map_err(unusable)?;
    Ok((proof, bytes, start.elapsed().as_secs_f64()))
}

fn reusable(bytes: Vec<u8>) -> Option<Arc<Certificate>> {
    Certificate::new(bytes).ok().map(Arc::new)
}

fn unusable(cause: ProveError) -> Failure {
    Failure::Unusable(cause.to_string())
}
