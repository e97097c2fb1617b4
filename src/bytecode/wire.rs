//! The building blocks of the file format: bytes, variable-length integers, floats and strings.

pub(crate) const MAGIC: [u8; 4] = *b"\x89LBC";
/// The newest version of the format.
pub(super) const VERSION: u16 = 3;
/// The magic number, the version and the checksum.
pub(super) const HEADER_SIZE: usize = 10;

/// Versions 2 and 3 have the same layout, so from version 3 on the checksum also guards the version.
pub(crate) fn checksum(version: u16, body: &[u8]) -> [u8; 4] {
    let mut crc = crc32fast::Hasher::new();
    if version >= 3 {
        crc.update(&version.to_le_bytes());
    }
    crc.update(body);
    crc.finalize().to_le_bytes()
}

pub(super) mod flag {
    pub const PEN_DOWN: u8 = 1;
    pub const HAS_WIDTH: u8 = 2;
    pub const HAS_LINES: u8 = 4;
    pub const ALL: u8 = PEN_DOWN | HAS_WIDTH | HAS_LINES;
}

/// What is wrong with a module.
#[derive(Debug)]
pub(crate) struct Invalid(pub String);

impl From<&str> for Invalid {
    fn from(reason: &str) -> Self {
        Self(reason.to_owned())
    }
}

#[derive(Default)]
pub(crate) struct Writer(pub Vec<u8>);

impl Writer {
    pub fn byte(&mut self, byte: u8) {
        self.0.push(byte);
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    /// Seven bits a byte, lowest first; the top bit says that more follow.
    pub fn varint(&mut self, value: impl Into<u64>) {
        let mut value = value.into();
        while value >= 0x80 {
            self.byte(value as u8 | 0x80);
            value >>= 7;
        }
        self.byte(value as u8);
    }

    /// A difference, with its sign in the lowest bit.
    pub fn delta(&mut self, from: u32, to: u32) {
        let delta = to.wrapping_sub(from) as i32;
        self.varint(((delta << 1) ^ (delta >> 31)) as u32);
    }

    pub fn float(&mut self, value: f64) {
        self.bytes(&value.to_le_bytes());
    }

    pub fn text(&mut self, text: &str) {
        self.varint(text.len() as u64);
        self.bytes(text.as_bytes());
    }

    pub fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.varint(items.len() as u64);
        for item in items.iter() {
            write(self, item);
        }
    }
}

pub(crate) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8], Invalid> {
        self.0.split_off(..count).ok_or_else(|| "it ends too soon".into())
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Invalid> {
        self.bytes(N).map(|bytes| std::array::from_fn(|index| bytes[index]))
    }

    pub fn byte(&mut self) -> Result<u8, Invalid> {
        self.array().map(|[byte]| byte)
    }

    pub fn varint<T: TryFrom<u128>>(&mut self) -> Result<T, Invalid> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            value |= u128::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return T::try_from(value).map_err(|_| "a number is too large".into());
            }
        }
        Err("a number is too long".into())
    }

    pub fn delta(&mut self, from: u32) -> Result<u32, Invalid> {
        self.varint().map(|coded: u32| from.wrapping_add((coded >> 1) ^ (coded & 1).wrapping_neg()))
    }

    pub fn float(&mut self) -> Result<f64, Invalid> {
        self.array().map(f64::from_le_bytes)
    }

    pub fn text(&mut self) -> Result<&'a str, Invalid> {
        let length = self.varint()?;
        str::from_utf8(self.bytes(length)?).map_err(|_| "a string is not UTF-8".into())
    }

    /// The list grows as its items are read, so a false count cannot claim memory.
    pub fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T, Invalid>) -> Result<Vec<T>, Invalid> {
        (0..self.varint::<u32>()?).map(|_| read(self)).collect()
    }
}
