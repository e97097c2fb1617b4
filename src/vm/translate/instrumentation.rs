//! Instructions that are added so that the VM's caller can watch a run. Code that is translated without them pays nothing.

use super::operands::Translator;
use super::options::{Instrumentation, Pause};
use crate::bytecode::Op;
use crate::vm::instr::{Address, Call, Instr, Register};

impl Translator<'_> {
    pub fn is_tracing(&self) -> bool {
        matches!(self.instrumentation, Instrumentation::Tracing { .. })
    }

    /// Whether the current instruction opens or closes a loop of which only one pass is run.
    pub fn is_traced_loop(&self) -> bool {
        matches!(self.instrumentation, Instrumentation::Tracing { traced_loops } if traced_loops[self.site])
    }

    /// Emits a `Pause` if the current instruction is to have one on this side.
    pub fn pause(&mut self, side: Pause) {
        if matches!(self.instrumentation, Instrumentation::Pauses(pauses) if pauses[self.site] == side) {
            self.emit(Instr::Pause);
        }
    }

    /// Emits a `TracePoint` if the code is for tracing. `after` is the site that follows the loop or call.
    pub fn trace_point(&mut self, after: usize, operand: Register) {
        if self.is_tracing() {
            self.emit(Instr::TracePoint { after: after as Address, operand });
        }
    }

    /// Emits a `Break` if the current loop or call is to have one.
    pub fn breakpoint(&mut self, after: usize, operand: Register) {
        let Instrumentation::Breakpoints(sites) = self.instrumentation else { return };
        let index = self.breakpoints_emitted;
        if sites.get(index as usize) == Some(&(self.site as u32)) {
            let has_count = matches!(self.module.code[self.site], Op::RepeatPopped | Op::RepeatStrict);
            self.emit(Instr::Break { index, after: after as Address, operand, has_count });
            self.breakpoints_emitted += 1;
        }
    }

    /// Joins the `Break` that has just been emitted, if any, with its call.
    pub fn fuse_breakpoint(&mut self, call: Call) {
        if let Some(instr @ &mut Instr::Break { index, .. }) = self.code.instrs.last_mut()
            && let Ok(index) = u16::try_from(index)
            && self.fuse
        {
            *instr = Instr::BreakOrCall { index, call };
        }
    }
}
