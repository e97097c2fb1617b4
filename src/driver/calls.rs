//! The calls in progress in a stepped run, as the program's text has them. The VM has forgotten a call that ended in a
//! tail call, so those are noted here.

use crate::bytecode::{Op, Pools};
use crate::runtime::Runtime;

/// How many calls are told. They are the innermost.
const MAX_CALLS: usize = 20;

pub(crate) struct CallInProgress<'m> {
    pub procedure: &'m str,
    /// The instruction that made the call.
    pub from: usize,
    /// A site in the procedure, and where its frame starts on the stack. After a tail call it has no frame.
    pub frame: Option<(usize, usize)>,
}

/// The tail calls that have led to the calls in progress, from first to last.
#[derive(Default)]
pub(super) struct TailCalls(Vec<TailCall>);

struct TailCall {
    /// How many callers the frame has that it took over.
    depth: usize,
    site: usize,
}

impl TailCalls {
    /// To be told of each pause, as the run goes on from it.
    pub fn note(&mut self, runtime: &dyn Runtime<'_>) {
        let vm = runtime.vm();
        let depth = vm.callers.len();
        while self.0.pop_if(|call| call.depth > depth).is_some() {}
        if !matches!(vm.module.code[vm.site()], Op::TailCall(..)) {
            return;
        }
        // A recursion may go on for ever in one frame. One call more than is told shows that there are more.
        if let Some(oldest) = self.0.len().checked_sub(MAX_CALLS + 1).filter(|&at| self.0[at].depth == depth) {
            self.0.remove(oldest);
        }
        self.0.push(TailCall { depth, site: vm.site() });
    }

    /// The calls in progress, innermost first, and whether there are more.
    pub fn calls<'m>(&self, runtime: &dyn Runtime<'m>) -> (Vec<CallInProgress<'m>>, bool) {
        let vm = runtime.vm();
        let module = vm.module;
        let name_at = |site| module.text(module.procedures[module.procedure_at(site)].name);
        let activations = runtime.activations();
        let mut calls = Vec::new();
        for (depth, pair) in (1..=vm.callers.len()).rev().zip(activations.windows(2)) {
            if calls.len() > MAX_CALLS {
                break;
            }
            if pair[0].is_unit {
                continue;
            }
            let base = vm.callers.get(depth).map_or(vm.base, |caller| caller.base as usize);
            let mut site = pair[0].site;
            let mut frame = Some((site, base));
            for tail_call in self.0.iter().rev().filter(|call| call.depth == depth) {
                calls.push(CallInProgress { procedure: name_at(site), from: tail_call.site, frame: frame.take() });
                site = tail_call.site;
            }
            calls.push(CallInProgress { procedure: name_at(site), from: pair[1].site, frame });
        }
        let has_more = calls.len() > MAX_CALLS;
        calls.truncate(MAX_CALLS);
        (calls, has_more)
    }
}
