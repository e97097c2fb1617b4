//! A compiled program in memory.

use std::ops::Range;
use std::sync::Arc;

use super::opcode::Op;
use super::operand::{LiteralId, NumberId, Pools, ProcId, TextId};
use super::symbols::{Literal, Symbols};
use crate::diagnostic::Diagnostic;
use crate::geometry::Rgb;
use crate::source::{Position, Source, Span};

/// What goes to standard output when no output is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextOutput {
    Segments = 0,
    Places = 1,
    /// What the program prints. Such a program makes its own turtles, so it has no one final position.
    Prints = 2,
    /// What the program prints, though it draws with the VM's own turtle. From version 2 on.
    Transcript = 3,
}

/// The state that a program starts in: all that the VM knows of its language.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Start {
    /// Whole degrees anticlockwise from east.
    pub heading: u16,
    pub pen_down: bool,
    pub color: Rgb,
    pub width: Option<f64>,
    pub background: Rgb,
    pub text_output: TextOutput,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Procedure {
    pub name: TextId,
    pub parameters: u32,
    /// The number of slots, the parameters among them.
    pub locals: u32,
    pub code: Range<usize>,
}

/// The name of a slot, for whoever steps through the program. A file holds none.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: Box<str>,
    pub slot: u32,
    /// The instructions of its own procedure that can see it.
    pub scope: Range<usize>,
}

/// Where each instruction came from.
#[derive(Clone, Debug)]
pub(crate) enum LineTable {
    /// Compiled just now, so a report can show the text.
    Source(Arc<Source>, Vec<Span>),
    /// Loaded with a line table, and the source file's name.
    Loaded(String, Vec<Position>),
    /// Stripped. Only the name that the program was loaded under is known.
    Stripped(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub start: Start,
    pub palette: Vec<Rgb>,
    pub numbers: Vec<f64>,
    pub texts: Vec<Box<str>>,
    /// The first is the top level. Their code follows in the same order, with no gaps.
    pub procedures: Vec<Procedure>,
    pub code: Vec<Op>,
    pub line_table: LineTable,
    pub variables: Vec<Variable>,
    /// Present if the program's values are words and lists.
    pub symbols: Option<Symbols>,
}

impl Pools for Module {
    fn number(&self, id: NumberId) -> f64 {
        self.numbers[id.index()]
    }

    fn text(&self, id: TextId) -> &str {
        &self.texts[id.index()]
    }

    fn procedure_name(&self, id: ProcId) -> &str {
        self.text(self.procedures[id.index()].name)
    }

    fn literal_summary(&self, id: LiteralId) -> String {
        self.literals()[id.index()].summary()
    }
}

impl Module {
    /// The version of the format that the module is written in, and has its meaning by.
    #[inline]
    pub fn version(&self) -> u16 {
        self.symbols.as_ref().map_or(1, |symbols| symbols.version)
    }

    pub fn literals(&self) -> &[Literal] {
        self.symbols.as_ref().map_or(&[], |symbols| &symbols.literals)
    }

    /// The index of the procedure that holds an instruction.
    pub fn procedure_at(&self, site: usize) -> usize {
        self.procedures.partition_point(|procedure| procedure.code.end <= site)
    }

    /// The palette's entry for a finite number, counting round in either direction.
    pub fn pick_color(&self, number: f64) -> Rgb {
        let length = self.palette.len();
        let index = match number {
            0.0..4e9 => number as usize % length,
            _ => number.floor().rem_euclid(length as f64) as usize,
        };
        self.palette[index]
    }

    /// Whether running the program could draw or print anything.
    pub fn has_effects(&self) -> bool {
        use Op::*;
        self.code.iter().any(|op| {
            matches!(
                op,
                Forward | Back | ForwardBy(_) | BackBy(_) | WalkHome | Clear | ClearTo | Invoke(..) | Print | Input
            )
        })
    }
}

impl LineTable {
    pub fn file(&self) -> &str {
        match self {
            Self::Source(source, _) => &source.name,
            Self::Loaded(file, _) | Self::Stripped(file) => file,
        }
    }

    pub fn position(&self, instruction: usize) -> Option<Position> {
        match self {
            Self::Source(source, spans) => Some(source.position(spans[instruction].start)),
            Self::Loaded(_, positions) => Some(positions[instruction]),
            Self::Stripped(_) => None,
        }
    }

    /// Points a report at an instruction, as exactly as is known.
    pub fn locate(&self, diagnostic: Diagnostic, instruction: usize) -> Diagnostic {
        match self {
            Self::Source(source, spans) => diagnostic.at(spans[instruction]).in_source(source),
            _ => diagnostic.in_file(self.file(), self.position(instruction)),
        }
    }
}
