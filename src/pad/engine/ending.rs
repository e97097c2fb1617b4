//! How a program ends. The page's command line must know, since it puts its lines after the program's text.

use crate::api::Program;
use crate::bytecode::{LineTable, Op, Pools};

/// The line of the command that ended a run, such as `stop` or `bye`, unless the run reached the end of the text.
pub(super) fn exit_line(program: &Program, last_site: usize) -> Option<u32> {
    let LineTable::Source(source, spans) = &program.module.line_table else { return None };
    // The return that ends the top level was compiled from no text.
    let span = spans.get(last_site).filter(|span| span.start < span.end)?;
    Some(source.position(span.start).line)
}

/// The call that a program makes only as long as it has no statements, spelled as a statement: TKOM's `main();`.
pub(super) fn implied_call(program: &Program) -> Option<String> {
    let module = &program.module;
    let LineTable::Source(_, spans) = &module.line_table else { return None };
    let Op::Call(callee, 0) = module.code[0] else { return None };
    let callee = &module.procedures[callee.0 as usize];
    // Such a call stands where the procedure's name is defined, as the procedure's last return does.
    let is_implied = spans[0] == spans[callee.code.end - 1];
    is_implied.then(|| format!("{}();", module.text(callee.name)))
}
