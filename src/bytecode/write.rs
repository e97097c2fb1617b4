//! Writes a `.lbc` file. `read.rs` is its mirror.

use super::module::{LineTable, Module};
use super::operand::Operand;
use super::wire::{MAGIC, Writer, checksum, flag};
use crate::source::Position;

impl Module {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Writer::default();
        self.write_start(&mut body);
        body.list(&self.palette, |out, color| color.write(out));
        body.list(&self.numbers, |out, &number| out.float(number));
        body.list(&self.texts, |out, text| out.text(text));
        body.list(&self.procedures, |out, procedure| {
            procedure.name.write(out);
            out.varint(procedure.parameters);
            out.varint(procedure.locals);
            out.list(&self.code[procedure.code.clone()], |out, op| op.write(out));
        });
        if let Some(symbols) = &self.symbols {
            symbols.write(&mut body);
        }
        if self.has_lines() {
            self.write_lines(&mut body);
        }
        [&MAGIC[..], &self.version().to_le_bytes(), &checksum(self.version(), &body.0), &body.0].concat()
    }

    fn has_lines(&self) -> bool {
        !matches!(self.line_table, LineTable::Stripped(_))
    }

    fn write_start(&self, out: &mut Writer) {
        let start = self.start;
        let flags = [
            (flag::PEN_DOWN, start.pen_down),
            (flag::HAS_WIDTH, start.width.is_some()),
            (flag::HAS_LINES, self.has_lines()),
        ];
        out.byte(flags.iter().filter(|(_, set)| *set).map(|(bit, _)| bit).sum());
        out.byte(start.text_output as u8);
        out.varint(start.heading);
        start.color.write(out);
        start.background.write(out);
        if let Some(width) = start.width {
            out.float(width);
        }
    }

    fn write_lines(&self, out: &mut Writer) {
        out.text(self.line_table.file());
        let mut last = Position::START;
        for position in (0..self.code.len()).filter_map(|instruction| self.line_table.position(instruction)) {
            out.delta(last.line, position.line);
            out.delta(last.column, position.column);
            last = position;
        }
    }
}
