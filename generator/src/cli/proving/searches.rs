//! The part of a report that tells which back ends did the work.

use serde_json::{Value, json};
use tdcert::Searches;

/// A comment for the plain report, if a device was opened.
pub fn comment(searches: &Searches) -> Option<String> {
    let (device, _) = searches.device.as_deref()?;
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
    let (device, work) = searches.device.as_deref()?;
    Some(json!({
        "name": device.name,
        "kind": device.kind.to_string(),
        "batches": work.batches,
        "most_in_flight": work.most_in_flight,
        "tasks": work.tasks,
        "searches": work.searches,
        "pauses": work.pauses,
        "steps": work.steps,
        "lane_steps": work.lane_steps,
        "bytes": work.bytes,
        "device_seconds": work.working.as_secs_f64(),
        "opening_seconds": work.opening.as_secs_f64(),
        "host_seconds": host_time.map(|time| time + searches.judging.as_secs_f64()),
    }))
}
