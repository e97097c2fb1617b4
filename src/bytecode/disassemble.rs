//! Lists a module for people to read.

use std::io::{self, Write};

use super::opcode::Op;
use super::operand::Pools;
use super::verify::Verified;
use crate::diagnostic::{counted, printable};

/// Loops deeper than this are not indented further, so that the listing stays linear in the code.
const DEEPEST_INDENT: usize = 16;

impl Verified {
    pub fn disassemble(&self, out: &mut dyn Write) -> io::Result<()> {
        let start = self.start;
        let pen = if start.pen_down { "down" } else { "up" };
        let width = start.width.map_or("none".to_owned(), |width| width.to_string());
        writeln!(out, "; {}, bytecode version {}", printable(self.line_table.file()), self.version())?;
        writeln!(
            out,
            "; heading {}, pen {pen}, colour {}, width {width}, background {}",
            start.heading, start.color, start.background
        )?;
        for (index, procedure) in self.procedures.iter().enumerate() {
            let name = if index == 0 { "top level".to_owned() } else { printable(self.text(procedure.name)) };
            let parameters = counted(procedure.parameters as usize, "parameter");
            writeln!(out, "\n{name}: {parameters}, {}", counted(procedure.locals as usize, "slot"))?;
            let mut depth = 0;
            for index in procedure.code.clone() {
                let op = self.code[index];
                depth -= usize::from(op == Op::Next);
                let place =
                    self.line_table.position(index).map(|p| format!("{}:{}", p.line, p.column)).unwrap_or_default();
                let indent = 2 * depth.min(DEEPEST_INDENT);
                let operands = op.show_operands(&**self).join(" ");
                let line = format!("{index:>6}  {place:<9} {:indent$}{} {operands}", "", op.name());
                writeln!(out, "{}", line.trim_end())?;
                depth += usize::from(op.opens_loop());
            }
        }
        Ok(())
    }
}
