//! A module after translation: register instructions, and the way back from each to its bytecode.
//!
//! A *site* is the index of a bytecode instruction, and an *address* is the index of a register instruction.

use std::rc::Rc;

use super::instr::{Address, Instr};
use super::turtle::Stride;
use super::value::Value;
use crate::bytecode::{Global, ProcId, Verified};

#[derive(Clone, Default)]
pub(crate) struct Code {
    pub(super) instrs: Vec<Instr>,
    /// The site of each instruction.
    pub(super) sites: Vec<u32>,
    /// Where each procedure starts.
    pub(super) entries: Vec<Address>,
    /// The bodies of the `Walk`s, each with the site of its move.
    pub(super) strides: Vec<(Stride, u32)>,
    /// Whether every frame fits in a `NarrowFrame`.
    pub(super) is_narrow: bool,
}

impl Code {
    pub fn instruction_count(&self) -> usize {
        self.instrs.len()
    }

    pub fn entry(&self, procedure: ProcId) -> Address {
        self.entries[procedure.index()]
    }

    /// The site of the call that returns to an address.
    pub fn call_site(&self, return_address: Address) -> usize {
        self.sites[return_address as usize - 1] as usize
    }

    /// The address of the `TracePoint` for the loop or call at a site.
    pub fn trace_point(&self, site: usize) -> usize {
        let first = self.sites.partition_point(|&other| (other as usize) < site);
        first + self.instrs[first..].iter().take_while(|instr| !matches!(instr, Instr::TracePoint { .. })).count()
    }

    /// Renumbers the globals, so that the code can run among another module's. One for which `resolve` has no number
    /// is read and written on the slow path.
    pub fn link_globals(&mut self, resolve: impl Fn(Global) -> Option<Global>) {
        for instr in &mut self.instrs {
            let (global, register) = match instr {
                Instr::LoadGlobal { global, to, .. } => (global, *to),
                Instr::StoreGlobal { global, from } => (global, *from),
                _ => continue,
            };
            match resolve(*global) {
                Some(linked) => *global = linked,
                None => *instr = Instr::Slow { to: register, first: register },
            }
        }
    }

    /// A copy with the same addresses, in which every call takes the slow path, and nothing breaks.
    pub fn with_slow_calls(&self) -> Self {
        let mut code = self.clone();
        for (instr, next) in code.instrs.iter_mut().zip(1..) {
            match *instr {
                Instr::Call(call) | Instr::TailCall(call) => *instr = Instr::Slow { to: call.first, first: call.first },
                Instr::Break { .. } | Instr::BreakOrCall { .. } => *instr = Instr::Jump(next),
                _ => {}
            }
        }
        code
    }

    /// One line for each instruction, as the manual shows them.
    #[cfg(test)]
    pub fn listing(&self) -> String {
        self.instrs.iter().enumerate().map(|(address, instr)| format!("{address}  {instr:?}\n")).collect()
    }
}

/// A module that was compiled while the program ran, and linked to it.
pub(crate) struct Unit {
    pub module: Rc<Verified>,
    pub code: Code,
    /// The values of its literals. Its instructions hold some of them, so they must stay alive with it.
    pub literals: Vec<Value>,
    /// The program's variable for each of its globals.
    pub variables: Vec<u32>,
    /// Roughly the memory that it takes.
    pub bytes: usize,
}
