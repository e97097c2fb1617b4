//! A scene graph: the drawing as groups of lines and of other groups. A group is stored once and placed many times
//! (instancing), and has bounding volumes, so that a view can skip it whole.
//!
//! `build` makes the scene from a graph, without the passes of a loop that later ones `retrace`. `cull` walks it and
//! skips what lies outside the view.

mod bounding;
mod build;
mod cull;
mod groups;
mod placement;
mod retrace;

pub(super) use bounding::{Disc, Ring};
pub(super) use build::build_scene;
pub(super) use cull::{Visibility, WORK_PER_PART, count_visible, send_visible, visibility};
pub(super) use groups::{Content, GroupId, Line, Part, Scene};
pub(super) use placement::{Placement, Transform};
pub(super) use retrace::Retracing;
