//! The straight line that every step of a plot works on.

use crate::geometry::Point;

/// Its two ends, in millimetres from the page's top left corner.
pub(super) type Line = [Point; 2];
