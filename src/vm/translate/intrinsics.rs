//! Chooses the specialised instructions for the most used primitives. Each handles lists or numbers, and leaves the rest
//! to the primitive itself.

use super::operands::Translator;
use crate::bytecode::{Op, Pools, Target, TextId};
use crate::vm::instr::{Instr, Register};

impl Translator<'_> {
    /// Returns how many instructions it took, if it has a form for the primitive.
    pub fn primitive(&mut self, name: TextId, inputs: u32) -> Option<usize> {
        let unary: fn(Register, Register) -> Instr = match (self.out.module.text(name), inputs) {
            ("first", 1) => |to, from| Instr::First { to, from },
            ("butfirst", 1) => |to, from| Instr::ButFirst { to, from },
            ("sin", 1) => |to, from| Instr::Sine { to, from },
            ("cos", 1) => |to, from| Instr::Cosine { to, from },
            ("emptyp", 1) => return self.jump_if_empty(),
            ("fput", 2) => {
                let rest = self.pop_register();
                let first = self.pop_register();
                self.produce(|to| Instr::Prepend { to, first, rest });
                return Some(1);
            }
            ("setxy", 2) if self.peek(self.site + 1) == Some(Op::Pop) => {
                let y = self.pop_register();
                let x = self.pop_register();
                let spare = self.home(self.stack.len());
                self.emit(Instr::GoTo { x, y, spare });
                return Some(2);
            }
            ("%condition", 1) => {
                let register = self.pop_in_place(1);
                self.produce(|_| Instr::Condition(register));
                return Some(1);
            }
            _ => return None,
        };
        let from = self.pop_register();
        self.produce(|to| unary(to, from));
        Some(1)
    }

    fn jump_if_empty(&mut self) -> Option<usize> {
        let (truth, Target(target)) = match self.peek(self.site + 1)? {
            Op::JumpIfTrue(target) => (true, target),
            Op::JumpIfFalse(target) => (false, target),
            _ => return None,
        };
        let value = self.pop_register();
        self.settle();
        self.emit(Instr::JumpIfEmpty { truth, value, target });
        Some(2)
    }
}
