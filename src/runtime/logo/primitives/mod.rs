//! The primitives. Each is one row, with its names, its inputs, a line of help, an example and its meaning. The compiler,
//! the manual, the editors and the VM all read this table.

mod arithmetic;
mod arrays;
mod build;
mod colors;
mod control;
mod curves;
mod internal;
mod logic;
mod moves;
mod pen;
mod procedures;
mod row;
mod select;
mod series;
mod text;
mod variables;

use std::collections::HashMap;
use std::sync::LazyLock;

pub(crate) use arithmetic::{cosine, sine};
pub(crate) use colors::{PALETTE, color_named};
pub(crate) use pen::line_width;
pub(crate) use pen::set_pen_color;
use row::Function;
pub(crate) use row::{Group, Kind, Primitive};

use crate::bytecode::{Module, Op, Pools, Signature};

/// The primitives that a program can name.
pub(crate) static GROUPS: [Group; 19] = [
    moves::MOVES,
    pen::PEN,
    curves::CURVES,
    control::CONTROL,
    control::TEMPLATES,
    variables::VARIABLES,
    arithmetic::ARITHMETIC,
    arithmetic::ANGLES,
    logic::COMPARISON,
    logic::BITS,
    series::SERIES,
    build::BUILD,
    select::SELECT,
    logic::QUESTIONS,
    text::TEXT,
    arrays::ARRAYS,
    variables::PROPERTIES,
    procedures::PROCEDURES,
    control::IGNORED,
];

/// Those that only compiled code calls.
static INTERNAL: Group = internal::INTERNAL;

struct Index {
    rows: Vec<(&'static Primitive, Signature)>,
    by_name: HashMap<&'static str, u16>,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let primitives = GROUPS.iter().chain([&INTERNAL]).flat_map(|group| group.primitives);
    let rows: Vec<_> = primitives.map(|primitive| (primitive, primitive.signature())).collect();
    let names = rows.iter().zip(0..).flat_map(|((primitive, _), row)| primitive.names().map(move |name| (name, row)));
    let by_name = names.collect();
    Index { rows, by_name }
});

/// The primitive with a name in lower case. An internal one's starts with `%`, at which a program's words are split.
pub(crate) fn named(name: &str) -> Option<&'static Primitive> {
    row_of(name).map(|row| INDEX.rows[usize::from(row)].0)
}

/// Whether a program can call a primitive by this name.
pub(crate) fn is_built_in(name: &str) -> bool {
    !name.starts_with('%') && row_of(name).is_some()
}

pub(crate) fn row_of(name: &str) -> Option<u16> {
    INDEX.by_name.get(name).copied()
}

/// A row's function, if it has one that takes so many inputs.
#[inline]
pub(crate) fn function(row: u16, inputs: usize) -> Option<Function> {
    let (primitive, signature) = INDEX.rows[usize::from(row)];
    primitive.function.filter(|_| signature.allows(inputs))
}

/// The name in the first call of a module that no primitive can answer.
pub(crate) fn first_unknown(module: &Module) -> Option<&str> {
    let calls = module.code.iter().filter_map(|op| match *op {
        Op::Primitive(name, inputs) => Some((module.text(name), inputs as usize)),
        _ => None,
    });
    let mut unknown = calls.filter(|&(name, inputs)| row_of(name).and_then(|row| function(row, inputs)).is_none());
    unknown.next().map(|(name, _)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_on_bytecode_lists_the_internal_ones() {
        for primitive in INTERNAL.primitives {
            let row = format!("| `{}` | {} |", primitive.usage(primitive.name()), primitive.help);
            assert!(include_str!("../../../../docs/bytecode.md").contains(&row), "{row}");
        }
    }

    #[test]
    fn no_name_is_used_twice() {
        let names: usize = INDEX.rows.iter().map(|(primitive, _)| primitive.names().count()).sum();
        assert_eq!(names, INDEX.by_name.len());
    }
}
