//! Chooses the colours of one GIF frame.

use std::collections::HashMap;

use color_quant::NeuQuant;

use crate::diagnostic::Error;
use crate::raster::Poller;

/// The last index is left for transparency.
pub(super) const TRANSPARENT: u8 = u8::MAX;
const COLORS: usize = TRANSPARENT as usize;
/// This many of the commonest colours are kept exactly. They include the background and the pens.
const EXACT: usize = 63;
/// The quantiser learns badly from few pixels, and slowly from many.
const SAMPLES: usize = 12_000;

type Color = [u8; 3];

/// The runs of equal pixels, each as its length and, unless it is transparent, its colour.
fn runs(pixels: &[[u8; 4]]) -> impl Iterator<Item = (usize, Option<Color>)> {
    pixels.chunk_by(|a, b| a == b).map(|run| {
        let [r, g, b, alpha] = run[0];
        (run.len(), (alpha > 0).then_some([r, g, b]))
    })
}

/// How many pixels have each colour.
#[derive(Default)]
pub(super) struct Histogram(HashMap<Color, usize>);

impl Histogram {
    pub fn count(&mut self, pixels: &[[u8; 4]]) {
        for (length, color) in runs(pixels) {
            if let Some(color) = color {
                *self.0.entry(color).or_default() += length;
            }
        }
    }

    pub fn palette(self, poller: &mut Poller<'_>) -> Result<Palette, Error> {
        let mut counted: Vec<(Color, usize)> = self.0.into_iter().collect();
        poller.sort_by(&mut counted, &|a, b| b.1.cmp(&a.1).then(a.0.cmp(&b.0)))?;
        let colors: Vec<Color> = counted.into_iter().map(|(color, _)| color).collect();
        let entries = if colors.len() <= COLORS { colors.clone() } else { reduce(&colors) };
        let mut indices = HashMap::with_capacity(colors.len());
        for color in colors {
            poller.tick()?;
            indices.insert(color, nearest(&entries, color));
        }
        Ok(Palette { entries, indices })
    }
}

pub(super) struct Palette {
    entries: Vec<Color>,
    /// The entry that stands for each colour of the frame.
    indices: HashMap<Color, u8>,
}

impl Palette {
    /// Sets `indices` to the palette indices of these pixels, which must have been counted in the histogram.
    pub fn look_up(&self, pixels: &[[u8; 4]], indices: &mut Vec<u8>) {
        indices.clear();
        for (length, color) in runs(pixels) {
            let index = color.map_or(TRANSPARENT, |color| self.indices[&color]);
            indices.resize(indices.len() + length, index);
        }
    }

    /// The colour table as the file has it.
    pub fn table(self) -> Vec<u8> {
        let mut table = self.entries.into_flattened();
        table.resize(3 * (COLORS + 1), 0);
        table
    }
}

/// Quantises the colours to fit a palette. `colors` is sorted with the commonest first.
fn reduce(colors: &[Color]) -> Vec<Color> {
    let (exact, rest) = colors.split_at(EXACT);
    let samples = (0..SAMPLES).map(|sample| rest[sample * rest.len() / SAMPLES]);
    let samples: Vec<u8> = samples.flat_map(|[r, g, b]| [r, g, b, u8::MAX]).collect();
    let learned = NeuQuant::new(1, COLORS - EXACT, &samples).color_map_rgb();
    [exact, learned.as_chunks().0].concat()
}

fn nearest(entries: &[Color], color: Color) -> u8 {
    let distance = |entry: &Color| (0..3).map(|i| u32::from(entry[i].abs_diff(color[i])).pow(2)).sum::<u32>();
    // With the index in the low byte, a plain minimum finds it.
    entries.iter().zip(0..).map(|(entry, index)| distance(entry) << 8 | index).min().unwrap_or(0) as u8
}
