//! The part of a report that tells which back ends did the work.

use cpu_time::ThreadTime;
use serde_json::{Value, json};
use tdcert::Searches;

/// The seconds of processor time that the threads of the current pool have used. It leaves out waits for a
/// device, and the threads of a software driver.
pub fn host_time() -> Option<f64> {
    let times = rayon::broadcast(|_| {
        ThreadTime::try_now()
            .ok()
            .map(|time| time.as_duration().as_secs_f64())
    });
    times.into_iter().sum()
}

/// A comment for the plain report, if a device was opened.
pub fn comment(searches: &Searches) -> Option<String> {
    let (device, _) = searches.device.as_ref()?;
    let (answered, all) = (searches.vulkan, searches.vulkan + searches.cpu);
    Some(format!(
        "c {} ({}) answered {answered} of {all} searches",
        device.name, device.kind
    ))
}

pub fn counts(searches: &Searches) -> Value {
    json!({ "cpu": searches.cpu, "reference": searches.reference, "vulkan": searches.vulkan })
}

pub fn device(searches: &Searches, host_time: Option<f64>) -> Option<Value> {
    let (device, work) = searches.device.as_ref()?;
    Some(json!({
        "name": device.name,
        "kind": device.kind.to_string(),
        "batches": work.batches,
        "most_in_flight": work.most_in_flight,
        "searches": work.searches,
        "pauses": work.pauses,
        "steps": work.steps,
        "lane_steps": work.lane_steps,
        "bytes": work.bytes,
        "host_seconds": host_time,
    }))
}
