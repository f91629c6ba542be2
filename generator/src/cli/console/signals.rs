//! Removes unfinished files when a signal ends the command.
//!
//! One of those signals is SIGBUS, which the system sends if a mapped certificate is cut short while it
//! is read. The thread that read it tries again and again, until this module has ended the process.

use std::{process, thread};

use libc::{SIG_DFL, SIG_IGN, SIGBUS, SIGHUP, SIGINT, SIGQUIT, SIGTERM, c_int};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;
use tdcert::Scrap;

/// Starts the thread that waits for them. Without it a signal acts as it always does.
pub fn watch() {
    let Ok(mut signals) = Signals::new::<_, c_int>([]) else {
        return;
    };
    let handle = signals.handle();
    let waiting = thread::Builder::new().stack_size(1 << 18).spawn(move || {
        super::clock::record();
        for signal in signals.forever() {
            Scrap::remove_all();
            if signal == SIGBUS {
                super::note("tdcert: cannot read the certificate: it was cut short, or its disk failed, while it was open");
                process::exit(2);
            }
            let _ = emulate_default_handler(signal);
        }
    });
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGBUS] {
        if waiting.is_ok() && take_over(signal) {
            let _ = handle.add_signal(signal);
        }
    }
}

/// Drops any handler of `signal`, as Rust's own for SIGBUS would end the process first. It gives false
/// for a signal that is ignored, as under `nohup`, and that stays so.
#[allow(unsafe_code)]
fn take_over(signal: c_int) -> bool {
    // SAFETY: neither disposition runs any code of this process.
    unsafe {
        libc::signal(signal, SIG_IGN) != SIG_IGN && libc::signal(signal, SIG_DFL) != libc::SIG_ERR
    }
}
