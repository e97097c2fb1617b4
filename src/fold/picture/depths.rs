//! Measures for each cell of a mask how many cells away the nearest one is that is not full.

use super::mask::FULL;

pub(super) fn measure(cells: &[u64], columns: usize, depths: &mut Vec<u8>) {
    depths.clear();
    depths.extend(cells.iter().map(|&cell| if cell == FULL { u8::MAX } else { 0 }));
    // The nearest open cell is in an earlier row, a later one, or the same.
    let mut neighbours = vec![u8::MAX; columns + 2];
    for row in depths.chunks_exact_mut(columns) {
        if row.iter().fold(0, |any, depth| any | depth) != 0 {
            spread(&neighbours, row);
            spread_along(row);
        }
        neighbours[1..=columns].copy_from_slice(row);
    }
    for row in depths.chunks_exact_mut(columns).rev() {
        spread(&neighbours, row);
        neighbours[1..=columns].copy_from_slice(row);
    }
}

/// Makes each depth at most one more than the three beside it in a neighbouring row, which has a spare at each end.
fn spread(neighbours: &[u8], row: &mut [u8]) {
    let left = &neighbours[..row.len()];
    let middle = &neighbours[1..=row.len()];
    let right = &neighbours[2..row.len() + 2];
    for index in 0..row.len() {
        row[index] = row[index].min(left[index].min(middle[index]).min(right[index]).saturating_add(1));
    }
}

/// Makes each depth at most its distance from the nearest open cell of its own row.
fn spread_along(row: &mut [u8]) {
    /// The distances from an open cell.
    static RAMP: [u8; 255] = {
        let mut ramp = [0; 255];
        let mut index = 0;
        while index < ramp.len() {
            ramp[index] = index as u8 + 1;
            index += 1;
        }
        ramp
    };
    let length = row.len();
    let mut start = 0;
    while let Some(skipped) = row[start..].iter().position(|&depth| depth != 0) {
        start += skipped;
        let end = row[start..].iter().position(|&depth| depth == 0).map_or(length, |full| start + full);
        if start > 0 {
            for (depth, &limit) in row[start..end].iter_mut().zip(&RAMP) {
                *depth = limit.min(*depth);
            }
        }
        if end < length {
            for (depth, &limit) in row[start..end].iter_mut().rev().zip(&RAMP) {
                *depth = limit.min(*depth);
            }
        }
        start = end;
    }
}
