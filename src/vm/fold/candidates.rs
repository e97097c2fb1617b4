//! Finds, before a run, the loops and calls whose every pass must do the same.

use crate::bytecode::{Module, Op};

/// A call with no loop in it is offered if it makes this many more, as a list that doubles itself does.
const HEAVY_CALL: u64 = 1 << 12;

pub(in crate::vm) struct Candidate {
    pub site: u32,
    /// How many instructions it runs: per pass if its count is popped, and infinite if it holds loops or calls.
    pub size: f64,
}

/// Whether an instruction neither decides, nor changes a variable, nor depends on where the turtle is.
fn is_rigid(op: Op) -> bool {
    use Op::*;
    matches!(op, Int(_) | Number(_) | Null | True | False | Pop | Dup | Load(_) | LoadChecked(..) | LoadGlobal(..))
        || matches!(op, Unary(_) | Binary(_) | RangeCount | Repeat(_) | RepeatPopped | RepeatStrict | Next)
        || matches!(op, Forward | Back | Left | Right | LeftRadians | ForwardBy(_) | BackBy(_) | LeftBy(_) | RightBy(_))
        || matches!(op, PenUp | PenDown | Width | Color(_) | MixColor | PickColor)
}

/// For each procedure that runs straight through, how many calls it makes in all. It may set its own variables outside
/// its loops, and call others of its kind; one that recurses never gets its turn here.
fn straight_procedures(module: &Module) -> Vec<Option<u64>> {
    let count = module.procedures.len();
    let (mut callers, mut waiting, mut calls) = (vec![Vec::new(); count], vec![0usize; count], vec![None; count]);
    for (index, procedure) in module.procedures.iter().enumerate().skip(1) {
        let (mut depth, mut is_straight) = (0, true);
        for &op in &module.code[procedure.code.start..procedure.code.end - 1] {
            depth = depth + usize::from(op.opens_loop()) - usize::from(op == Op::Next);
            match op {
                Op::Call(callee, _) => {
                    callers[callee.index()].push(index);
                    waiting[index] += 1;
                }
                Op::Store(_) => is_straight &= depth == 0,
                _ => is_straight &= is_rigid(op),
            }
        }
        calls[index] = is_straight.then_some(0u64);
    }
    let mut ready: Vec<usize> = (1..count).filter(|&index| waiting[index] == 0).collect();
    while let Some(callee) = ready.pop() {
        for &caller in &callers[callee] {
            calls[caller] =
                calls[caller].zip(calls[callee]).map(|(own, more)| own.saturating_add(more).saturating_add(1));
            waiting[caller] -= 1;
            ready.extend((waiting[caller] == 0).then_some(caller));
        }
    }
    calls.into_iter().zip(waiting).map(|(calls, waiting)| calls.filter(|_| waiting == 0)).collect()
}

/// In the order of the code.
pub(in crate::vm) fn candidates(module: &Module) -> Vec<Candidate> {
    let calls = straight_procedures(module);
    let (mut found, mut open) = (Vec::new(), Vec::new());
    // The last instruction that no folded loop may hold, and the last that makes a loop's size unknown.
    let (mut obstacle, mut nesting) = (0, 0);
    for (site, &op) in (0..).zip(&module.code) {
        match op {
            _ if op.opens_loop() => {
                open.push(found.len() as u32);
                found.push(Candidate { site, size: f64::INFINITY });
                nesting = site;
            }
            Op::Next => {
                let candidate = &mut found[open.pop().unwrap_or_default() as usize];
                let passes =
                    if let Op::Repeat(count) = module.code[candidate.site as usize] { count as f64 } else { 1.0 };
                if obstacle > candidate.site {
                    candidate.size = 0.0;
                } else if nesting == candidate.site {
                    candidate.size = passes * f64::from(site - candidate.site);
                }
            }
            Op::Call(callee, _) => match calls[callee.index()] {
                Some(calls) => {
                    let is_heavy = calls >= HEAVY_CALL && module.code[site as usize + 1] == Op::Pop;
                    found.extend(is_heavy.then_some(Candidate { site, size: f64::INFINITY }));
                    nesting = site;
                }
                None => obstacle = site,
            },
            _ if !is_rigid(op) => obstacle = site,
            _ => {}
        }
    }
    found.retain(|candidate| candidate.size > 0.0);
    found
}
