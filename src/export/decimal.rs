//! Writes numbers with four decimals, as `printf("%.4f")` does but many times as fast, and never as `-0.0000`.

use std::io::Write;

/// Enough bytes for the longest float with a sign and four decimals, plus the excess of an 8-byte store.
pub(super) const LONGEST: usize = 328;

/// The ASCII digits of 0000 to 9999.
static GROUPS: [[u8; 4]; 10_000] = {
    let mut table = [[b'0'; 4]; 10_000];
    let mut n = 0;
    while n < 10_000 {
        table[n] = [last_digit(n / 1000), last_digit(n / 100), last_digit(n / 10), last_digit(n)];
        n += 1;
    }
    table
};

const fn last_digit(number: usize) -> u8 {
    b'0' + (number % 10) as u8
}

/// Writes a finite number at the start of `out`, which has room for [`LONGEST`] bytes, and returns its length.
#[inline]
pub(super) fn write_fixed(out: &mut [u8], number: f64) -> usize {
    /// Adding this to a float leaves the nearest integer in the low bits.
    const ROUNDER: f64 = (1u64 << 52) as f64;
    let scaled = number.abs() * 1e4;
    let rounded = scaled + ROUNDER;
    // The product has a rounding error of its own, which matters only next to a tie.
    if scaled >= 9e11 || (scaled - (rounded - ROUNDER)).abs() > 0.4998 {
        return write_exactly(out, number);
    }
    let units = rounded.to_bits() - ROUNDER.to_bits();
    let whole = (units / 10_000) as u32;
    let group = |n: u32| u64::from(u32::from_le_bytes(GROUPS[n as usize % 10_000]));
    // Eight digits before the point, of which the leading zeros are dropped. The last digit always stays.
    let digits = group(whole / 10_000) | group(whole) << 32;
    let zeros = ((digits ^ u64::from_le_bytes([b'0'; 8])) | 1 << 56).trailing_zeros() / 8;
    let sign = usize::from(number < 0.0 && units != 0);
    let point = sign + 8 - zeros as usize;
    let out = &mut out[..16];
    out[0] = b'-';
    out[sign..sign + 8].copy_from_slice(&(digits >> (8 * zeros)).to_le_bytes());
    out[point] = b'.';
    out[point + 1..point + 5].copy_from_slice(&GROUPS[(units % 10_000) as usize]);
    point + 5
}

#[cold]
fn write_exactly(out: &mut [u8], number: f64) -> usize {
    let mut rest = &mut out[..LONGEST];
    let number = if number.abs() < 0.00005 { 0.0 } else { number };
    write!(rest, "{number:.4}").expect("the longest float fits");
    LONGEST - rest.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_standard_library() {
        let edges =
            [0.0, 0.00004999, 0.00005, 0.000050001, 0.03125, 0.99995, 9999.99996, 89999999.99999, 1e18, f64::MAX];
        let sweep = (0..200_000).map(|i| f64::from(i) * 0.00005).chain((0..4000).map(|i| 1.013f64.powi(i) * 1e-6));
        for number in edges.into_iter().chain(sweep).flat_map(|number| [number, -number]) {
            let mut out = [0; LONGEST];
            let length = write_fixed(&mut out, number);
            assert_eq!(str::from_utf8(&out[..length]).unwrap(), format!("{number:.4}").replace("-0.0000", "0.0000"));
        }
    }
}
