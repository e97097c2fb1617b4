//! Reads a `.lbc` file. `write.rs` is its mirror.

use super::module::{LineTable, Module, Procedure, Start, TextOutput};
use super::opcode::Op;
use super::operand::{Operand, TextId};
use super::symbols::Symbols;
use super::verify::Verified;
use super::wire::{HEADER_SIZE, Invalid, MAGIC, Reader, VERSION, checksum, flag};
use crate::diagnostic::{Diagnostic, ErrorKind};
use crate::geometry::Rgb;
use crate::source::Position;

impl Verified {
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let refuse = |message: &str, help| Diagnostic::error(ErrorKind::File, message).help(help).in_file(name, None);
        let again = "compile it again from its source with `leonac`";
        if !bytes.starts_with(&MAGIC[..bytes.len().min(MAGIC.len())]) {
            return Err(refuse("this is not a Leona bytecode file: it does not start with the magic number", again));
        }
        let Some((&[_, _, _, _, low, high, ref stored @ ..], body)) = bytes.split_first_chunk::<HEADER_SIZE>() else {
            return Err(refuse("the bytecode file is cut short", again));
        };
        let version = u16::from_le_bytes([low, high]);
        if version > VERSION {
            let message =
                format!("the file has bytecode format version {version}, which is newer than this Leona's {VERSION}");
            return Err(refuse(&message, "upgrade Leona, or compile the source again with this `leonac`"));
        }
        if version == 0 || checksum(version, body) != *stored {
            return Err(refuse("the bytecode file is damaged or cut short: its checksum does not match", again));
        }
        let verified = read_module(name, version, &mut Reader(body)).and_then(Self::new);
        verified.map_err(|Invalid(reason)| refuse(&format!("the bytecode is invalid: {reason}"), again))
    }
}

fn read_module(name: &str, version: u16, input: &mut Reader<'_>) -> Result<Module, Invalid> {
    let flags = input.byte()?;
    let start = read_start(flags, input)?;
    let palette = input.list(Rgb::read)?;
    let numbers = input.list(Reader::float)?;
    let texts = input.list(|input| input.text().map(Box::from))?;
    let mut code = Vec::new();
    let procedures = input.list(|input| {
        let name = TextId::read(input)?;
        let parameters = input.varint()?;
        let locals = input.varint()?;
        let first = code.len();
        input.list(|input| Op::read(input).map(|op| code.push(op)))?;
        Ok(Procedure { name, parameters, locals, code: first..code.len() })
    })?;
    let symbols = (version >= 2).then(|| Symbols::read(version, input)).transpose()?;
    let line_table = match flags & flag::HAS_LINES {
        0 => LineTable::Stripped(name.to_owned()),
        _ => read_lines(code.len(), input)?,
    };
    if !input.0.is_empty() {
        return Err("bytes follow its end".into());
    }
    Ok(Module { start, palette, numbers, texts, procedures, code, line_table, variables: Vec::new(), symbols })
}

fn read_start(flags: u8, input: &mut Reader<'_>) -> Result<Start, Invalid> {
    if flags & !flag::ALL != 0 {
        return Err("an unknown flag is set".into());
    }
    let text_output = match input.byte()? {
        0 => TextOutput::Segments,
        1 => TextOutput::Places,
        2 => TextOutput::Prints,
        3 => TextOutput::Transcript,
        _ => return Err("its text output is unknown".into()),
    };
    let heading = input.varint()?;
    let color = Rgb::read(input)?;
    let background = Rgb::read(input)?;
    let width = (flags & flag::HAS_WIDTH != 0).then(|| input.float()).transpose()?;
    Ok(Start { heading, pen_down: flags & flag::PEN_DOWN != 0, color, width, background, text_output })
}

fn read_lines(instructions: usize, input: &mut Reader<'_>) -> Result<LineTable, Invalid> {
    let file = input.text()?.to_owned();
    let mut last = Position::START;
    let positions = (0..instructions).map(|_| {
        last = Position { line: input.delta(last.line)?, column: input.delta(last.column)? };
        Ok(last)
    });
    Ok(LineTable::Loaded(file, positions.collect::<Result<_, Invalid>>()?))
}
