//! Colours.

use std::fmt;

/// An opaque sRGB colour. It displays as `#RRGGBB`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rgb {
    /// The red channel.
    pub r: u8,
    /// The green channel.
    pub g: u8,
    /// The blue channel.
    pub b: u8,
}

impl Rgb {
    pub(crate) const BLACK: Self = Self::hex(0x000000);
    pub(crate) const WHITE: Self = Self::hex(0xFFFFFF);

    /// The colour with these channels.
    pub const fn new(r: u8, g: u8, b: u8) -> Self {
        Self { r, g, b }
    }

    pub(crate) const fn hex(value: u32) -> Self {
        let [_, r, g, b] = value.to_be_bytes();
        Self { r, g, b }
    }

    /// Reads `#RRGGBB`, in either letter case.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#').filter(|d| d.len() == 6 && d.bytes().all(|b| b.is_ascii_hexdigit()))?;
        u32::from_str_radix(digits, 16).ok().map(Self::hex)
    }

    /// Mixes a colour from three parts, each clamped to 0..1.
    pub(crate) fn mix(parts: [f64; 3]) -> Self {
        let [r, g, b] = parts.map(|part| (part.clamp(0.0, 1.0) * 255.0 + 0.5) as u8);
        Self { r, g, b }
    }

    pub(crate) fn channels(self) -> [u8; 3] {
        [self.r, self.g, self.b]
    }

    pub(crate) fn is_dark(self) -> bool {
        299 * u32::from(self.r) + 587 * u32::from(self.g) + 114 * u32::from(self.b) < 128_000
    }

    /// The bytes of `#RRGGBB`.
    pub(crate) fn ascii(self) -> [u8; 7] {
        let digit = |nibble: u8| b"0123456789ABCDEF"[usize::from(nibble & 15)];
        let Self { r, g, b } = self;
        [b'#', digit(r >> 4), digit(r), digit(g >> 4), digit(g), digit(b >> 4), digit(b)]
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(&self.ascii()))
    }
}
