//! A buffer with a limit on its length. A write past the limit fails, and what fits is kept.

use std::io::{self, Write};

pub(crate) struct LimitedBuffer {
    pub bytes: Vec<u8>,
    /// Whether anything has been left out.
    pub is_cut: bool,
    limit: usize,
}

impl LimitedBuffer {
    pub fn new(limit: usize) -> Self {
        Self { bytes: Vec::new(), is_cut: false, limit }
    }

    /// The contents, without a last character that was cut in two.
    pub fn text(&self) -> &str {
        self.bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid())
    }
}

impl Write for LimitedBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let room = self.limit - self.bytes.len();
        self.bytes.extend(&bytes[..bytes.len().min(room)]);
        self.is_cut |= bytes.len() > room;
        if self.is_cut { Err(io::ErrorKind::StorageFull.into()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_fills_to_the_limit_and_keeps_whole_characters() {
        let mut buffer = LimitedBuffer::new(4);
        assert!(buffer.write_all(b"abcd").is_ok() && !buffer.is_cut);
        let mut buffer = LimitedBuffer::new(4);
        assert!(buffer.write_all("abcż".as_bytes()).is_err() && buffer.is_cut);
        assert_eq!(buffer.text(), "abc");
    }
}
