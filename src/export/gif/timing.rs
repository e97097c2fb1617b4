//! When the frames of a GIF appear. The format counts in hundredths of a second.

/// How long the finished picture is held.
const HOLD: u32 = 100;
/// Viewers slow down a frame that is any shorter.
const SHORTEST_DELAY: u32 = 2;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub seconds: f64,
    pub frames_per_second: f64,
}

impl Default for Timing {
    fn default() -> Self {
        Self { seconds: 4.0, frames_per_second: 25.0 }
    }
}

pub(super) struct Schedule {
    pub frames: u32,
    /// The total duration of the frames.
    length: u32,
}

impl Schedule {
    pub fn new(timing: Timing) -> Self {
        let length = (timing.seconds * 100.0).round() as u32;
        let wanted = (timing.seconds * timing.frames_per_second).round() as u32;
        Self { frames: wanted.min(length / SHORTEST_DELAY).max(1), length }
    }

    fn start(&self, frame: u32) -> u32 {
        (u64::from(self.length) * u64::from(frame) / u64::from(self.frames)) as u32
    }

    /// How long a frame is shown.
    pub fn delay(&self, frame: u32) -> u16 {
        (self.start(frame + 1) - self.start(frame)).try_into().unwrap_or(u16::MAX)
    }

    /// How long a frame is shown if it is the last.
    pub fn last_delay(&self, frame: u32) -> u16 {
        (self.length - self.start(frame) + HOLD).try_into().unwrap_or(u16::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_frame_is_too_short_and_together_they_take_the_time_asked_for() {
        for thousandths in (1..3000).step_by(7) {
            for frames_per_second in [0.1, 1.0, 24.0, 33.3, 49.0, 49.9, 50.0, 60.0, 1000.0] {
                let schedule = Schedule::new(Timing { seconds: f64::from(thousandths) / 1000.0, frames_per_second });
                let last = schedule.frames - 1;
                let delays: Vec<u16> =
                    (0..last).map(|n| schedule.delay(n)).chain([schedule.last_delay(last)]).collect();
                assert!(delays.iter().all(|&delay| delay >= 2), "{thousandths} ms at {frames_per_second}");
                assert!((10 * delays.iter().sum::<u16>()).abs_diff(thousandths + 1000) <= 5);
            }
        }
    }
}
