mod permutations;
mod round_trip;
mod shapes;
mod streams;

use super::*;

/// The orders of a file with their names, then any error; and the notes.
fn summary(orders: impl Iterator<Item = Result<Found, Error>>) -> (String, String) {
    let (mut parts, mut notes) = (Vec::new(), String::new());
    for found in orders {
        match found {
            Ok(Found::Record(Record {
                order,
                name: Some(name),
                ..
            })) => parts.push(format!("{name}={order}")),
            Ok(Found::Record(record)) => parts.push(record.order.to_string()),
            Ok(Found::Note(note)) => notes += &format!("{note}\n"),
            Err(error) => parts.push(format!("! {error}")),
        }
    }
    (parts.join(" / "), notes)
}

fn read(text: &str, options: &Options) -> (String, String) {
    summary(Orders::new(text.as_bytes(), options.clone()))
}
