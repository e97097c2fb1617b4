//! A page's run. The engine keeps it, with its input and a recording of its drawing, so that the page can watch it
//! grow, and can look at it afterwards without waiting for it again.

mod console;
mod drawing;
mod execute;
mod input;
mod news;
mod state;
mod table;
mod thinning;
mod transcript;

pub(super) use console::RerunConsole;
pub(super) use drawing::{point_json, pose_json, start_pose};
pub(super) use input::Input;
pub(super) use state::{Ending, Run, Snapshot, seed_of};
pub(super) use table::{RunId, RunTable};
