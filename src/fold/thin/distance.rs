//! A distance transform: for each cell of a mask, how many cells away the nearest gap is. A gap is a cell that is not
//! full, and a diagonal step counts as one.

use super::samples::FULL;

pub(super) fn measure(cells: &[u64], columns: usize, distances: &mut Vec<u8>) {
    distances.clear();
    distances.extend(cells.iter().map(|&cell| if cell == FULL { u8::MAX } else { 0 }));
    // The nearest gap is in an earlier row, a later one, or the same.
    let mut neighbours = vec![u8::MAX; columns + 2];
    for row in distances.chunks_exact_mut(columns) {
        if row.iter().fold(0, |any, distance| any | distance) != 0 {
            spread(&neighbours, row);
            spread_along(row);
        }
        neighbours[1..=columns].copy_from_slice(row);
    }
    for row in distances.chunks_exact_mut(columns).rev() {
        spread(&neighbours, row);
        neighbours[1..=columns].copy_from_slice(row);
    }
}

/// Makes each distance at most one more than the three beside it in a neighbouring row, which has a spare at each end.
fn spread(neighbours: &[u8], row: &mut [u8]) {
    let left = &neighbours[..row.len()];
    let middle = &neighbours[1..=row.len()];
    let right = &neighbours[2..row.len() + 2];
    for index in 0..row.len() {
        row[index] = row[index].min(left[index].min(middle[index]).min(right[index]).saturating_add(1));
    }
}

/// Makes each distance at most its distance from the nearest gap of its own row.
fn spread_along(row: &mut [u8]) {
    /// The distances from a gap.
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
    while let Some(skipped) = row[start..].iter().position(|&distance| distance != 0) {
        start += skipped;
        let end = row[start..].iter().position(|&distance| distance == 0).map_or(length, |full| start + full);
        if start > 0 {
            for (distance, &limit) in row[start..end].iter_mut().zip(&RAMP) {
                *distance = limit.min(*distance);
            }
        }
        if end < length {
            for (distance, &limit) in row[start..end].iter_mut().rev().zip(&RAMP) {
                *distance = limit.min(*distance);
            }
        }
        start = end;
    }
}
