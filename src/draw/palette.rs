//! Chooses the colours of one GIF frame.

use std::collections::HashMap;

use color_quant::NeuQuant;

/// One index is left for transparency.
pub(super) const COLORS: usize = 255;
/// So many of the commonest colours, the paper and the pens among them, are always exact.
const EXACT: usize = 63;
/// The quantiser learns badly from few pixels, and slowly from many.
const SAMPLES: usize = 12_000;

/// A palette, and the index for each pixel. `None` is a transparent pixel, and gets the index [`COLORS`].
pub(super) fn index(pixels: &[Option<[u8; 3]>]) -> (Vec<u8>, Vec<u8>) {
    let runs = || pixels.chunk_by(|a, b| a == b);
    let mut counts = HashMap::<[u8; 3], usize>::new();
    runs().filter_map(|run| Some((run[0]?, run.len()))).for_each(|(color, n)| *counts.entry(color).or_default() += n);
    let mut colors: Vec<_> = counts.keys().copied().collect();
    colors.sort_by_key(|color| (std::cmp::Reverse(counts[color]), *color));
    let palette = if colors.len() <= COLORS { colors.clone() } else { reduce(&colors) };
    let nearest: HashMap<_, _> = colors.into_iter().map(|color| (color, nearest(&palette, color))).collect();
    let indices =
        runs().flat_map(|run| std::iter::repeat_n(run[0].map_or(COLORS as u8, |color| nearest[&color]), run.len()));
    let mut table = palette.into_flattened();
    table.resize(3 * (COLORS + 1), 0);
    (table, indices.collect())
}

fn reduce(colors: &[[u8; 3]]) -> Vec<[u8; 3]> {
    let (exact, rest) = colors.split_at(EXACT);
    let samples = (0..SAMPLES).map(|sample| rest[sample * rest.len() / SAMPLES]);
    let samples: Vec<u8> = samples.flat_map(|[r, g, b]| [r, g, b, u8::MAX]).collect();
    [exact, NeuQuant::new(1, COLORS - EXACT, &samples).color_map_rgb().as_chunks().0].concat()
}

fn nearest(palette: &[[u8; 3]], color: [u8; 3]) -> u8 {
    let distance = |entry: &[u8; 3]| (0..3).map(|i| u32::from(entry[i].abs_diff(color[i])).pow(2)).sum::<u32>();
    palette.iter().zip(0..).map(|(entry, index)| distance(entry) << 8 | index).min().unwrap_or(0) as u8
}
