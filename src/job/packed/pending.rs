//! Segments and areas that wait for a packer, with only what it needs of them. Filling this is all that the run pays.

use crate::event::{Area, Segment, Style};
use crate::geometry::{Point, Rgb};

/// So many lines in a row, or so many lines and corners with areas among them, are worth handing over.
const FULL: usize = 1 << 14;

#[derive(Default)]
pub(super) struct Pending {
    ends: Vec<[Point; 2]>,
    /// Each style, and the index of the first line that has it, counted from the area before.
    styles: Vec<(Style, usize)>,
    /// Each area's colour, and how long the other lists were once it had been added.
    areas: Vec<(Rgb, Lengths)>,
    corners: Vec<Point>,
    corners_per_outline: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
struct Lengths {
    lines: usize,
    styles: usize,
    outlines: usize,
}

pub(super) enum Part<'a> {
    Lines { ends: &'a [[Point; 2]], styles: &'a [(Style, usize)] },
    Area(&'a Area),
}

impl Pending {
    pub fn clear(&mut self) {
        self.ends.clear();
        self.styles.clear();
        self.areas.clear();
        self.corners.clear();
        self.corners_per_outline.clear();
    }

    /// Returns whether it is full.
    pub fn add_segments(&mut self, segments: &[Segment]) -> bool {
        let Some(&Segment { style, .. }) = segments.first() else { return false };
        let start = self.areas.last().map(|&(_, lengths)| lengths).unwrap_or_default();
        let first = self.ends.len() - start.lines;
        let mut has_one_style = true;
        self.ends.extend(segments.iter().map(|segment| {
            has_one_style &= segment.style.is_same(&style);
            [segment.from, segment.to]
        }));
        for (index, segment) in (first..).zip(if has_one_style { &segments[..1] } else { segments }) {
            if self.styles[start.styles..].last().is_none_or(|(last, _)| !last.is_same(&segment.style)) {
                self.styles.push((segment.style, index));
            }
        }
        first + segments.len() >= FULL
    }

    /// Returns whether it is full.
    pub fn add_area(&mut self, area: &Area) -> bool {
        for outline in &area.outlines {
            self.corners.extend(outline);
            self.corners_per_outline.push(outline.len());
        }
        let outlines = self.corners_per_outline.len();
        self.areas.push((area.color, Lengths { lines: self.ends.len(), styles: self.styles.len(), outlines }));
        self.ends.len() + self.corners.len() >= FULL
    }

    /// Calls `visit` with each area and with the lines before, between and after them, in order.
    pub fn for_each_part(&self, mut visit: impl FnMut(Part<'_>)) {
        let mut area = Area { outlines: Vec::new(), color: Rgb::BLACK };
        let mut corners = self.corners.iter();
        let mut start = Lengths::default();
        for &(color, end) in &self.areas {
            visit(Part::Lines {
                ends: &self.ends[start.lines..end.lines],
                styles: &self.styles[start.styles..end.styles],
            });
            area.color = color;
            area.outlines.resize_with(end.outlines - start.outlines, Vec::new);
            for (outline, &count) in area.outlines.iter_mut().zip(&self.corners_per_outline[start.outlines..]) {
                outline.clear();
                outline.extend(corners.by_ref().take(count));
            }
            visit(Part::Area(&area));
            start = end;
        }
        visit(Part::Lines { ends: &self.ends[start.lines..], styles: &self.styles[start.styles..] });
    }
}
