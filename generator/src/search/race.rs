//! Decides whether a call goes to the device or to the processor, by timing some on both.
//!
//! A device needs large calls to win, so each size of call, by powers of two, has a race of its own.
//! Trials grow rarer as a run goes on, so that they cost little even if one side is far slower.

use std::time::Duration;

/// A smaller call would fill few of a GPU's lanes.
const SMALLEST: usize = 1 << 10;
/// A device that leads at no size is given up after losing this many trials in a row at about the
/// size that it asks for, or that many at any size.
const LOSSES: u8 = 3;
const SMALL_LOSSES: u8 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    Cpu,
    Device,
    /// Time both, and tell `record`.
    Trial,
}

#[derive(Default)]
pub(super) struct Race {
    sizes: [Standing; 32],
    lost: bool,
}

#[derive(Clone, Copy, Default)]
struct Standing {
    calls: u64,
    device_leads: bool,
    losses: u8,
}

impl Race {
    pub(super) fn route(&mut self, patterns: usize) -> Route {
        if patterns < SMALLEST || self.lost {
            return Route::Cpu;
        }
        let standing = self.standing(patterns);
        standing.calls += 1;
        match standing.device_leads {
            _ if standing.calls.is_power_of_two() => Route::Trial,
            true => Route::Device,
            false => Route::Cpu,
        }
    }

    /// Takes in a trial on this many `patterns`, when the device asks for `batch` in a call.
    pub(super) fn record(
        &mut self,
        patterns: usize,
        batch: usize,
        device: Duration,
        cpu: Duration,
    ) {
        let standing = self.standing(patterns);
        standing.device_leads = device < cpu;
        standing.losses = if device < cpu { 0 } else { standing.losses + 1 };
        let is_hopeless = standing.losses
            >= if patterns >= batch / 4 {
                LOSSES
            } else {
                SMALL_LOSSES
            };
        self.lost |= is_hopeless && !self.sizes.iter().any(|size| size.device_leads);
    }

    /// Whether the device is so slow that calls should go back to the size that suits the processor.
    pub(super) fn is_lost(&self) -> bool {
        self.lost
    }

    fn standing(&mut self, patterns: usize) -> &mut Standing {
        &mut self.sizes[patterns.ilog2().min(31) as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BATCH: usize = 1 << 17;

    /// The routes of 20 calls, as their initials. The processor takes 1,000 ns for a search, and the
    /// device takes `each` after a delay of 5 ms.
    fn routes(race: &mut Race, patterns: usize, each: u64) -> String {
        let call = |_| {
            let route = race.route(patterns);
            if route == Route::Trial {
                let device = Duration::from_nanos(5_000_000 + each * patterns as u64);
                race.record(
                    patterns,
                    BATCH,
                    device,
                    Duration::from_micros(patterns as u64),
                );
            }
            format!("{route:?}").remove(0)
        };
        (0..20).map(call).collect()
    }

    #[test]
    fn a_fast_device_gets_the_large_calls_and_the_processor_the_small() {
        let mut race = Race::default();
        assert_eq!(routes(&mut race, 1023, 10), "CCCCCCCCCCCCCCCCCCCC");
        assert_eq!(routes(&mut race, 2000, 10), "TTCTCCCTCCCCCCCTCCCC");
        assert_eq!(routes(&mut race, BATCH, 10), "TTDTDDDTDDDDDDDTDDDD");
        assert!(!race.is_lost());
    }

    #[test]
    fn a_slow_device_is_given_up() {
        let mut race = Race::default();
        assert_eq!(routes(&mut race, BATCH, 2000), "TTCTCCCCCCCCCCCCCCCC");
        assert!(race.is_lost());
    }

    #[test]
    fn a_device_that_gets_only_small_calls_is_given_up_later() {
        let mut race = Race::default();
        let lost: Vec<bool> = (0..7)
            .map(|_| routes(&mut race, 2000, 10).ends_with('C') && race.is_lost())
            .collect();
        assert_eq!(lost, [false, false, false, false, false, false, true]);
    }

    #[test]
    fn a_device_that_slows_down_loses_its_lead() {
        let mut race = Race::default();
        routes(&mut race, BATCH, 10);
        assert_eq!(routes(&mut race, BATCH, 2000), "DDDDDDDDDDDTCCCCCCCC");
    }
}
