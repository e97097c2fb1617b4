//! The part that format version 2 adds to a module: literal words and lists, and the names by which a running program
//! can find its variables and procedures. A module that has this part computes with words and lists.

use super::operand::{LiteralId, Operand, ProcId, TextId};
use super::wire::{Invalid, Reader, Writer};
use crate::diagnostic::{Diagnostic, ErrorCode, ErrorKind, counted, quoted};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Symbols {
    /// 2 or 3. In version 3 the opcodes of the turtle act as its primitives do, and there are more primitives.
    pub version: u16,
    /// The members of a list or an array come before it.
    pub literals: Vec<Literal>,
    /// The names of the first slots of procedure 0.
    pub variables: Vec<TextId>,
    pub exports: Vec<Export>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Literal {
    Number(f64),
    Word(Box<str>),
    List(Vec<LiteralId>),
    Array { origin: i32, members: Vec<LiteralId> },
}

impl Literal {
    /// How a listing shows it.
    pub(super) fn summary(&self) -> String {
        match self {
            Self::Number(number) => format!("{number:?}"),
            Self::Word(text) => quoted(text),
            Self::List(members) => format!("[{}]", counted(members.len(), "member")),
            Self::Array { members, .. } => format!("{{{}}}", counted(members.len(), "member")),
        }
    }

    pub fn members(&self) -> &[LiteralId] {
        match self {
            Self::List(members) | Self::Array { members, .. } => members,
            Self::Number(_) | Self::Word(_) => &[],
        }
    }
}

/// How many inputs a procedure takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Signature {
    pub required: u32,
    /// An optional input that a call leaves out arrives as null.
    pub optional: u32,
    /// Whether a last parameter takes all further inputs, as a list.
    pub has_rest: bool,
    /// How many a call without parentheses takes.
    pub default: u32,
}

impl Signature {
    /// How many inputs have a parameter of their own.
    pub fn named(self) -> usize {
        self.required as usize + self.optional as usize
    }

    pub fn parameters(self) -> usize {
        self.named() + usize::from(self.has_rest)
    }

    pub fn allows(self, count: usize) -> bool {
        count >= self.required as usize && (self.has_rest || count <= self.named())
    }

    /// `no inputs`, `one input`, `2 inputs`.
    pub fn inputs(count: usize) -> String {
        match count {
            0 => "no inputs".to_owned(),
            1 => "one input".to_owned(),
            _ => counted(count, "input"),
        }
    }

    /// The error for a call with a number of inputs that is not allowed.
    pub fn mismatch(self, callee: &str, given: usize) -> Diagnostic {
        let is_exact = self.optional == 0 && !self.has_rest;
        let is_too_few = given < self.required as usize;
        let (bound, count) = if is_too_few {
            (if is_exact { "needs" } else { "needs at least" }, self.required as usize)
        } else {
            (if is_exact { "takes" } else { "takes at most" }, self.named())
        };
        let message = format!("{callee} {bound} {}, but is given {given}", Self::inputs(count));
        let code = if is_too_few { ErrorCode::TOO_FEW_INPUTS } else { ErrorCode::TOO_MANY_INPUTS };
        Diagnostic::error(ErrorKind::Type, message).code(code)
    }
}

/// A procedure that can be found by its name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Export {
    pub procedure: ProcId,
    pub signature: Signature,
    /// Whether its result is a list to run in place of the call.
    pub is_macro: bool,
    /// Whether it is also called directly, so that giving its name another meaning takes a deoptimization.
    pub is_fixed: bool,
    /// Whether it runs on behalf of its caller, and has no variables of its own.
    pub is_inline: bool,
    /// Its inputs and lines, if the program may ask for them.
    pub text: Option<LiteralId>,
}

mod tag {
    pub const NUMBER: u8 = 0;
    pub const WORD: u8 = 1;
    pub const LIST: u8 = 2;
    pub const ARRAY: u8 = 3;
}

mod flag {
    pub const HAS_REST: u8 = 1;
    pub const IS_MACRO: u8 = 2;
    pub const IS_FIXED: u8 = 4;
    pub const IS_INLINE: u8 = 8;
    pub const HAS_TEXT: u8 = 16;
    pub const ALL: u8 = HAS_REST | IS_MACRO | IS_FIXED | IS_INLINE | HAS_TEXT;
}

impl Symbols {
    pub(super) fn write(&self, out: &mut Writer) {
        out.list(&self.literals, write_literal);
        out.list(&self.variables, |out, name| name.write(out));
        out.list(&self.exports, write_export);
    }

    pub(super) fn read(version: u16, input: &mut Reader<'_>) -> Result<Self, Invalid> {
        let literals = input.list(read_literal)?;
        let variables = input.list(TextId::read)?;
        let exports = input.list(read_export)?;
        Ok(Self { version, literals, variables, exports })
    }
}

fn write_literal(out: &mut Writer, literal: &Literal) {
    match literal {
        Literal::Number(number) => {
            out.byte(tag::NUMBER);
            out.float(*number);
        }
        Literal::Word(text) => {
            out.byte(tag::WORD);
            out.text(text);
        }
        Literal::List(members) => {
            out.byte(tag::LIST);
            out.list(members, |out, member| member.write(out));
        }
        Literal::Array { origin, members } => {
            out.byte(tag::ARRAY);
            out.delta(0, origin.cast_unsigned());
            out.list(members, |out, member| member.write(out));
        }
    }
}

fn read_literal(input: &mut Reader<'_>) -> Result<Literal, Invalid> {
    Ok(match input.byte()? {
        tag::NUMBER => Literal::Number(input.float()?),
        tag::WORD => Literal::Word(input.text()?.into()),
        tag::LIST => Literal::List(input.list(LiteralId::read)?),
        tag::ARRAY => {
            let origin = input.delta(0)?.cast_signed();
            Literal::Array { origin, members: input.list(LiteralId::read)? }
        }
        _ => return Err("a literal's kind is unknown".into()),
    })
}

fn write_export(out: &mut Writer, export: &Export) {
    let flags = [
        (flag::HAS_REST, export.signature.has_rest),
        (flag::IS_MACRO, export.is_macro),
        (flag::IS_FIXED, export.is_fixed),
        (flag::IS_INLINE, export.is_inline),
        (flag::HAS_TEXT, export.text.is_some()),
    ];
    out.byte(flags.iter().filter(|(_, is_set)| *is_set).map(|(bit, _)| bit).sum());
    export.procedure.write(out);
    out.varint(export.signature.required);
    out.varint(export.signature.optional);
    out.varint(export.signature.default);
    if let Some(text) = export.text {
        text.write(out);
    }
}

fn read_export(input: &mut Reader<'_>) -> Result<Export, Invalid> {
    let flags = input.byte()?;
    if flags & !flag::ALL != 0 {
        return Err("an unknown flag is set".into());
    }
    let has = |bit: u8| flags & bit != 0;
    let procedure = ProcId::read(input)?;
    let required = input.varint()?;
    let optional = input.varint()?;
    let default = input.varint()?;
    let text = has(flag::HAS_TEXT).then(|| LiteralId::read(input)).transpose()?;
    Ok(Export {
        procedure,
        signature: Signature { required, optional, has_rest: has(flag::HAS_REST), default },
        is_macro: has(flag::IS_MACRO),
        is_fixed: has(flag::IS_FIXED),
        is_inline: has(flag::IS_INLINE),
        text,
    })
}
