//! The calls in progress, as an error shows them.

use crate::bytecode::{Module, Pools};
use crate::diagnostic::Call;

const MAX_LINES: usize = 8;

/// Where a call in progress has got to.
#[derive(Clone, Copy)]
pub(crate) struct Activation {
    /// A site in the program.
    pub site: usize,
    /// Whether the call runs a unit, which has no line of its own. `site` is then the one that started the unit.
    pub is_unit: bool,
}

/// Both `calls` and the result have the innermost first. A run of equal calls takes one line.
pub(super) fn backtrace(module: &Module, calls: &[Activation]) -> Vec<Call> {
    let mut lines: Vec<Call> = Vec::new();
    let mut last_shown = None;
    for (callee, caller) in calls.iter().zip(&calls[1..]) {
        if callee.is_unit {
            continue;
        }
        let procedure = module.procedure_at(callee.site);
        let is_repeated = last_shown.replace((procedure, caller.site)) == Some((procedure, caller.site));
        if let Some(line) = lines.last_mut().filter(|_| is_repeated) {
            line.times += 1;
        } else if lines.len() == MAX_LINES {
            break;
        } else {
            let procedure = module.text(module.procedures[procedure].name).to_owned();
            lines.push(Call { procedure, from: module.line_table.position(caller.site), times: 1 });
        }
    }
    lines
}
