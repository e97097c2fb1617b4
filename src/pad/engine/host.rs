//! What the engine needs from the program that it is a part of.

use std::time::Duration;

use crate::job::Clock;

pub(crate) type Poster = fn(&[u8]);

pub(crate) trait Host: Sync {
    /// A clock that starts now, and allows the time of one run, view or export.
    fn clock(&self) -> Clock<'static>;

    fn sleep(&self, time: Duration);

    /// A host with one thread passes on no request while a run goes on. Such a run posts its news with this function
    /// instead, for the `follow` request of another engine, and it ends when it wants input that it was not given.
    fn poster(&self) -> Option<Poster> {
        None
    }
}
