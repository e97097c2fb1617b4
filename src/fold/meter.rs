//! Meters the folder's own work, so that the limit on steps and a timeout apply to it too.
//! A unit of work takes about five nanoseconds.

use crate::vm::{EventBuffer, Fuel, Host, Trap};

/// The host is polled after this much work.
const WORK_PER_POLL: usize = 1 << 16;
/// This much work, about twenty microseconds, burns the fuel of one step.
pub(super) const WORK_PER_STEP: u64 = 1 << 12;

/// The work that a run's folds have done.
#[derive(Default)]
pub(super) struct Work {
    /// All that has burnt fuel.
    charged: u64,
    since_poll: usize,
    /// Whether the graph that is being folded is larger than the program, as one that is made of calls can be.
    pub is_graph_large: bool,
}

impl Work {
    pub fn meter<'m>(&'m mut self, events: &'m mut EventBuffer<'_>) -> Meter<'m> {
        Meter { work: self, fuel: &mut events.fuel, host: events.host }
    }
}

pub(super) struct Meter<'m> {
    work: &'m mut Work,
    fuel: &'m mut Fuel,
    host: &'m mut dyn Host,
}

impl Meter<'_> {
    /// Counts work, and burns fuel for it.
    #[inline]
    pub fn spend_work(&mut self, work: usize) -> Result<(), Trap> {
        let steps_before = self.work.charged / WORK_PER_STEP;
        self.work.charged += work as u64;
        self.fuel.consume(self.work.charged / WORK_PER_STEP - steps_before, self.host)?;
        self.poll_after(work)
    }

    /// Counts work that is bounded by the size of the graph. Like compiling, it burns no fuel as long as the size of the
    /// program bounds it.
    #[inline]
    pub fn spend_time(&mut self, work: usize) -> Result<(), Trap> {
        if self.work.is_graph_large { self.spend_work(work) } else { self.poll_after(work) }
    }

    /// All the work that has burnt fuel.
    pub fn work_spent(&self) -> u64 {
        self.work.charged
    }

    #[inline]
    fn poll_after(&mut self, work: usize) -> Result<(), Trap> {
        self.work.since_poll += work;
        if self.work.since_poll < WORK_PER_POLL {
            return Ok(());
        }
        self.work.since_poll = 0;
        self.fuel.poll(self.host)
    }
}
