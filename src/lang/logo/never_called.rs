//! The note for a file that defines procedures and never starts, as a saved workspace does.

use std::collections::HashSet;

use super::definition::Definition;
use super::items::Items;
use crate::bytecode::spelling::{canonical, read_number};
use crate::bytecode::{Literal, LiteralId};
use crate::diagnostic::{Diagnostic, quoted};

/// The commands that other Logos write into a saved workspace. They only restore its state.
const DECLARATIONS: &[&str] = &["make", "name", "pprop", "global", "bury", "buryall", "buryname"];

pub(super) fn never_called(
    items: &Items,
    definitions: &[Definition],
    mut top_level: impl Iterator<Item = LiteralId>,
) -> Option<Diagnostic> {
    if !top_level.all(|member| only_declares(items, member)) {
        return None;
    }
    let main = likely_main(items, definitions)?;
    let call = main.name.to_string() + &" 100".repeat(main.signature.default.min(8) as usize);
    let note = Diagnostic::note("the program defines procedures, but nothing calls them").at(main.span);
    Some(note.help(format!("add a line such as {} at the end", quoted(&call))))
}

/// Whether a member of the top level is a constant, or a command that takes constants as data. Logo runs the list in
/// `:startup`, so setting that is a call.
fn only_declares(items: &Items, member: LiteralId) -> bool {
    let Literal::Word(word) = items.get(member) else { return true };
    let word = canonical(word);
    (word.starts_with('"') && word != "\"startup") || DECLARATIONS.contains(&&*word) || read_number(&word).is_some()
}

/// The last definition whose name is in no other's body, or else the last. A saved workspace is in alphabetical order.
fn likely_main<'a>(items: &Items, definitions: &'a [Definition]) -> Option<&'a Definition> {
    let mut used = HashSet::new();
    for definition in definitions {
        let own_name = canonical(&definition.name);
        let mut members = definition.body.clone();
        while let Some(member) = members.pop() {
            members.extend(items.members(member).unwrap_or_default());
            if let Literal::Word(word) = items.get(member) {
                used.extend(Some(canonical(word.trim_matches(['(', ')', '"']))).filter(|name| *name != own_name));
            }
        }
    }
    definitions.iter().rfind(|definition| !used.contains(&canonical(&definition.name))).or(definitions.last())
}
