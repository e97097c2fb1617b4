//! Compares the words of labels. Small letters lie within the tolerance of each other, so ink alone cannot tell them apart.

use super::pairing::Pairing;
use crate::diagnostic::quoted;
use crate::event::{Event, Label};
use crate::geometry::Point;

/// Further labels, and longer ones, are compared by their ink alone.
const MOST_LABELS: usize = 1000;
const LONGEST_LABEL: usize = 1000;

/// The labels since the last clear, without those that an eraser has written over.
#[derive(Default)]
pub(super) struct Lettering(Vec<Label>);

impl Lettering {
    pub fn note(&mut self, event: Event<'_>) {
        match event {
            Event::Clear(_) => self.0.clear(),
            Event::Label(label) if label.erases => {
                self.0.retain(|old| old.pose != label.pose || old.text != label.text)
            }
            Event::Label(label) if self.0.len() < MOST_LABELS && label.text.len() <= LONGEST_LABEL => {
                self.0.push(label.clone());
            }
            Event::Label(_) | Event::Segments(_) | Event::Places(_) | Event::Area(_) | Event::Flood(_) => {}
        }
    }

    /// Looks for a place where both drawings start a label, and they have no words in common.
    pub fn difference(&self, model: &Self, pairing: &Pairing) -> Option<String> {
        model.0.iter().find_map(|wanted| {
            let place = wanted.pose.position;
            let wanted: Vec<&str> = model.texts_near(place, pairing.tolerance).collect();
            let placement = pairing.placement;
            let found: Vec<&str> =
                self.texts_near(placement.apply(place), pairing.tolerance * placement.scale).collect();
            // Either may have written its text in pieces.
            let agree = found.iter().any(|a| wanted.iter().any(|b| a.contains(b) || b.contains(a)));
            let (found, wanted) = found.last().zip(wanted.last()).filter(|_| !agree)?;
            Some(format!("a label says {}, where the model says {}", quoted(found), quoted(wanted)))
        })
    }

    fn texts_near(&self, place: Point, distance: f64) -> impl Iterator<Item = &str> {
        let near = self.0.iter().filter(move |label| (label.pose.position - place).length() <= distance);
        near.map(|label| label.text.trim()).filter(|text| !text.is_empty())
    }
}
