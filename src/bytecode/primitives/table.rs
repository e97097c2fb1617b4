//! All the rows, and their index by name.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::row::{Group, Primitive};
use super::{control, data, internal, logic, numbers, turtle, workspace};

/// The primitives that a program can name.
pub(crate) static GROUPS: &[Group] = &[
    turtle::MOVES,
    turtle::PEN,
    turtle::CURVES,
    control::CONTROL,
    control::TEMPLATES,
    workspace::VARIABLES,
    numbers::ARITHMETIC,
    numbers::ANGLES,
    logic::COMPARISON,
    logic::BITS,
    numbers::SERIES,
    data::BUILD,
    data::SELECT,
    logic::QUESTIONS,
    data::TEXT,
    data::INPUT,
    data::ARRAYS,
    workspace::PROPERTIES,
    workspace::PROCEDURES,
    control::IGNORED,
];

/// The primitives that version 3 of the format has added.
const SINCE_VERSION_3: &str =
    "pen setpen readchar readchars keyp eofp messagebox sign sort split %copy %error %prompt %wait %reserve";

fn all() -> impl Iterator<Item = &'static Primitive> {
    GROUPS.iter().chain([&internal::INTERNAL]).flat_map(|group| group.primitives)
}

static BY_NAME: LazyLock<HashMap<&str, &Primitive>> =
    LazyLock::new(|| all().flat_map(|primitive| primitive.names().map(move |name| (name, primitive))).collect());

/// The primitive with a name in lower case. An internal one's name starts with `%`.
pub(crate) fn named(name: &str) -> Option<&'static Primitive> {
    BY_NAME.get(name).copied()
}

/// The oldest version of the format that has the primitive with a name.
pub(crate) fn first_version(name: &str) -> u16 {
    let is_new = named(name).is_some_and(|primitive| SINCE_VERSION_3.split(' ').any(|new| new == primitive.name()));
    if is_new { 3 } else { 2 }
}

/// Whether a program can call a primitive by this name.
pub(crate) fn is_built_in(name: &str) -> bool {
    !name.starts_with('%') && named(name).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_on_bytecode_lists_the_internal_ones() {
        for primitive in internal::INTERNAL.primitives {
            let row = format!("| `{}` | {} |", primitive.usage(primitive.name()), primitive.help);
            assert!(include_str!("../../../docs/bytecode.md").contains(&row), "{row}");
        }
    }

    #[test]
    fn no_name_is_used_twice() {
        let names: usize = all().map(|primitive| primitive.names().count()).sum();
        assert_eq!(names, BY_NAME.len());
    }
}
