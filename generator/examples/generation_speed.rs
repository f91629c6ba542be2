//! Measures direct generation on one thread, alone and with each class's target order.
//!
//! ```text
//! cargo run --release --example generation_speed -- count|target STRIDE TYPE...
//! ```
//!
//! It enumerates every STRIDE-th prefix of each type, so 1 means the whole type.

use std::{error::Error, hint::black_box, ops::ControlFlow, time::Instant};

use tdcert::bracelets::Generator;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let usage = "usage: generation_speed count|target STRIDE TYPE...";
    let [mode, stride, types @ ..] = &arguments[..] else {
        return Err(usage.into());
    };
    let with_target = match mode.as_str() {
        "count" => false,
        "target" => true,
        _ => return Err(usage.into()),
    };
    let stride: std::num::NonZeroUsize = stride.parse()?;
    for kind in types {
        let generator = Generator::new(kind.parse()?);
        let start = Instant::now();
        let mut classes = 0u64;
        for prefix in generator.split(1 << 26).step_by(stride.get()) {
            let _ = generator.for_each(&prefix, |class| {
                classes += 1;
                if with_target {
                    black_box(class.target());
                }
                ControlFlow::<()>::Continue(())
            });
        }
        let seconds = start.elapsed().as_secs_f64();
        println!("{kind}\t{classes} classes\t{seconds:.2} s");
    }
    Ok(())
}
