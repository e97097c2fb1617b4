//! Intrinsics: instructions for the common cases of the most used primitives. Any other case calls the primitive.

use super::operands::Translator;
use crate::bytecode::primitives::Intrinsic;
use crate::bytecode::{Op, Pools, TextId};
use crate::vm::instr::{Instr, Register};

impl Translator<'_> {
    /// Emits a primitive's instruction if it has one, and returns how many bytecode instructions that covers.
    pub fn intrinsic(&mut self, name: TextId, inputs: u32) -> Option<usize> {
        let unary: fn(Register, Register) -> Instr = match Intrinsic::of(self.module.text(name), inputs)? {
            Intrinsic::First => |to, from| Instr::First { to, from },
            Intrinsic::ButFirst => |to, from| Instr::ButFirst { to, from },
            Intrinsic::Sine => |to, from| Instr::Sine { to, from },
            Intrinsic::Cosine => |to, from| Instr::Cosine { to, from },
            Intrinsic::IsEmpty => return self.jump_if_empty(),
            Intrinsic::Prepend => {
                let rest = self.pop_register();
                let first = self.pop_register();
                self.produce(|to| Instr::Prepend { to, first, rest });
                return Some(1);
            }
            Intrinsic::GoTo => {
                self.peek(self.site + 1).filter(|&op| op == Op::Pop)?;
                let y = self.pop_register();
                let x = self.pop_register();
                let spare = self.register_at(self.stack.len());
                self.emit(Instr::GoTo { x, y, spare });
                return Some(2);
            }
            Intrinsic::Condition => {
                let register = self.pop_in_place(1);
                self.produce(|_| Instr::Condition(register));
                return Some(1);
            }
        };
        let from = self.pop_register();
        self.produce(|to| unary(to, from));
        Some(1)
    }

    fn jump_if_empty(&mut self) -> Option<usize> {
        let (truth, target) = self.following_jump()?;
        let value = self.pop_register();
        self.spill_operands();
        self.emit(Instr::JumpIfEmpty { truth, value, target });
        Some(2)
    }
}
