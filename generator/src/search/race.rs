//! Decides whether a batch goes to the device or to the processor, from trials that time both.
//!
//! A device needs large batches to win, so each kind of task and each size of batch, by powers of two, has a
//! race of its own. Trials grow rarer as a run goes on.

use std::time::Duration;

use super::Class;

/// A smaller batch would fill few of a GPU's lanes.
const SMALLEST: usize = 1 << 8;
/// The device leads only if it takes less than this share of the processor's time, since the host has some
/// work with its answers.
const MARGIN: f64 = 0.75;
/// A device that leads in no race is given up after losing this many trials in a row.
const LOSSES: u8 = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    Cpu,
    Device,
    /// The processor does it, and the device is timed on a copy for `record`.
    Trial,
}

#[derive(Default)]
pub(super) struct Race {
    standings: [[Standing; 32]; 3],
    losses: u8,
}

#[derive(Clone, Copy, Default)]
struct Standing {
    calls: u64,
    /// The number of calls from which a trial is due.
    due: u64,
    device_leads: bool,
}

impl Race {
    pub(super) fn route(&mut self, class: Class) -> Route {
        if class.tasks < SMALLEST {
            return Route::Cpu;
        }
        let standing = self.standing(class);
        standing.calls += 1;
        match standing.device_leads {
            _ if standing.calls >= standing.due => Route::Trial,
            true => Route::Device,
            false => Route::Cpu,
        }
    }

    /// Takes in a trial.
    pub(super) fn record(&mut self, class: Class, device: Duration, cpu: Duration) {
        let standing = self.standing(class);
        standing.device_leads = device < cpu.mul_f64(MARGIN);
        standing.due = standing.calls + standing.calls.min(64);
        let leads = self
            .standings
            .as_flattened()
            .iter()
            .any(|one| one.device_leads);
        self.losses = if leads {
            0
        } else {
            self.losses.saturating_add(1)
        };
    }

    /// Whether the device is so slow that batches should go back to the size that suits the processor.
    pub(super) fn is_lost(&self) -> bool {
        self.losses >= LOSSES
    }

    fn standing(&mut self, class: Class) -> &mut Standing {
        &mut self.standings[class.kernel as usize][class.tasks.ilog2().min(31) as usize]
    }
}

#[cfg(test)]
mod tests {
    use tdcert_vulkan::Kernel;

    use super::*;

    impl Race {
        pub(in crate::search) fn favour_the_device(&mut self) {
            for standing in self.standings.as_flattened_mut() {
                (standing.device_leads, standing.due) = (true, u64::MAX);
            }
        }
    }

    const BATCH: usize = 1 << 16;

    /// The routes of 20 calls, as their initials. The processor takes 1,000 ns for a task, and the
    /// device takes `each` after a delay of 5 ms.
    fn routes(race: &mut Race, tasks: usize, each: u64) -> String {
        let call = |_| {
            let class = Class {
                kernel: Kernel::Split,
                tasks,
            };
            let route = race.route(class);
            if route == Route::Trial {
                let device = Duration::from_nanos(5_000_000 + each * tasks as u64);
                race.record(class, device, Duration::from_micros(tasks as u64));
            }
            format!("{route:?}").remove(0)
        };
        (0..20).map(call).collect()
    }

    #[test]
    fn a_fast_device_gets_the_large_batches_and_the_processor_the_small() {
        let mut race = Race::default();
        assert_eq!(routes(&mut race, 255, 10), "CCCCCCCCCCCCCCCCCCCC");
        assert_eq!(routes(&mut race, 2000, 10), "TTCTCCCTCCCCCCCTCCCC");
        assert_eq!(routes(&mut race, BATCH, 10), "TTDTDDDTDDDDDDDTDDDD");
        assert!(!race.is_lost());
    }

    #[test]
    fn a_device_that_is_barely_faster_gets_nothing_and_is_given_up() {
        let mut race = Race::default();
        let all = String::from_iter((0..30).map(|_| routes(&mut race, BATCH, 800)));
        assert!(!all.contains('D') && race.is_lost());
    }

    #[test]
    fn a_device_that_slows_down_loses_its_lead() {
        let mut race = Race::default();
        routes(&mut race, BATCH, 10);
        assert_eq!(routes(&mut race, BATCH, 2000), "DDDDDDDDDDDTCCCCCCCC");
    }
}
