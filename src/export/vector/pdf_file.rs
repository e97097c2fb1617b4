//! The structure of a PDF file: its header, objects and cross-reference table. `pdf-writer` would keep a whole file in
//! memory, so it is used for one object at a time.

use std::io::{self, BufWriter, Write};

use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output, create_comp_flags_from_zip_params};
use pdf_writer::{Chunk, Content, Ref};

use crate::diagnostic::Error;
use crate::threads::Check;

/// The second line tells other programs that the file is binary.
const HEADER: &[u8] = b"%PDF-1.4\n%\x80\x80\x80\x80\n";
/// The compression level of streams. Higher levels gain little on digits.
const COMPRESSION_LEVEL: i32 = 2;
/// So many bytes are compressed between two checks for cancellation.
const COMPRESSED_AT_ONCE: usize = 1 << 20;

pub(super) struct PdfFile<'a> {
    out: BufWriter<&'a mut dyn Write>,
    length: usize,
    /// Where each object starts, from number 1 on.
    offsets: Vec<usize>,
}

impl<'a> PdfFile<'a> {
    pub fn new(out: &'a mut dyn Write) -> io::Result<Self> {
        let mut out = BufWriter::new(out);
        out.write_all(HEADER)?;
        Ok(Self { out, length: HEADER.len(), offsets: Vec::new() })
    }

    /// A number for an object that must be written later.
    pub fn reserve(&mut self) -> Ref {
        self.offsets.push(0);
        Ref::new(self.offsets.len() as i32)
    }

    /// Writes the one object that `describe` puts in a chunk.
    pub fn write(&mut self, id: Ref, describe: impl FnOnce(&mut Chunk, Ref)) -> io::Result<()> {
        let mut chunk = Chunk::new();
        describe(&mut chunk, id);
        self.offsets[id.get() as usize - 1] = self.length;
        self.length += chunk.len();
        self.out.write_all(chunk.as_bytes())
    }

    /// Like [`Self::write`], with a new object number.
    pub fn add(&mut self, describe: impl FnOnce(&mut Chunk, Ref)) -> io::Result<Ref> {
        let id = self.reserve();
        self.write(id, describe)?;
        Ok(id)
    }

    pub fn finish(mut self, catalog: Ref) -> io::Result<()> {
        let entries = self.offsets.len() + 1;
        write!(self.out, "xref\n0 {entries}\n0000000000 65535 f\r\n")?;
        for offset in &self.offsets {
            write!(self.out, "{offset:010} 00000 n\r\n")?;
        }
        writeln!(self.out, "trailer\n<< /Size {entries} /Root {} 0 R >>", catalog.get())?;
        writeln!(self.out, "startxref\n{}\n%%EOF", self.length)?;
        self.out.flush()
    }
}

/// Compresses operators for a stream with the filter `FlateDecode`.
pub(super) fn deflate(content: Content) -> Vec<u8> {
    deflate_checked(content, &|| Ok(())).expect("nothing cancels it")
}

/// As [`deflate`], but `check` can cancel it.
pub(super) fn deflate_checked(content: Content, check: Check<'_>) -> Result<Vec<u8>, Error> {
    let with_header = 15;
    let mut compressor = CompressorOxide::new(create_comp_flags_from_zip_params(COMPRESSION_LEVEL, with_header, 0));
    let mut deflated = Vec::new();
    let mut compress = |bytes: &[u8], flush| {
        compress_to_output(&mut compressor, bytes, flush, |output| {
            deflated.extend_from_slice(output);
            true
        })
    };
    for chunk in content.finish().chunks(COMPRESSED_AT_ONCE) {
        check()?;
        compress(chunk, TDEFLFlush::None);
    }
    // A page's streams are read as one, so each must end between two tokens.
    compress(b"\n", TDEFLFlush::Finish);
    Ok(deflated)
}
