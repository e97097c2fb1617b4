//! Intrinsics: instructions for the common cases of the most used primitives. Any other case calls the primitive.

use super::operands::Translator;
use crate::bytecode::primitives::Intrinsic;
use crate::bytecode::{Op, Pools, TextId};
use crate::vm::instr::{Arithmetic, Instr, OneInput, Register};

impl Translator<'_> {
    /// Emits a primitive's instruction if it has one, and returns how many bytecode instructions that covers.
    pub fn intrinsic(&mut self, name: TextId, inputs: u32) -> Option<usize> {
        let intrinsic = Intrinsic::of(self.module.text(name), inputs)?;
        if intrinsic.uses_state() && self.is_tracing() {
            return None;
        }
        match intrinsic {
            Intrinsic::First => self.with_one_input(Instr::First),
            Intrinsic::ButFirst => self.with_one_input(Instr::ButFirst),
            Intrinsic::Last => self.with_one_input(Instr::Last),
            Intrinsic::Sine => self.with_one_input(Instr::Sine),
            Intrinsic::Cosine => self.with_one_input(Instr::Cosine),
            Intrinsic::Function(function) => self.with_one_input(|it| Instr::Function(function, it)),
            Intrinsic::Prepend => self.with_two_inputs(|to, first, rest| Instr::Prepend { to, first, rest }),
            Intrinsic::Modulo => self.with_two_inputs(|to, left, right| Instr::Modulo(Arithmetic { to, left, right })),
            Intrinsic::Random => self.with_one_input(Instr::Random),
            Intrinsic::X => self.produce(Instr::X),
            Intrinsic::Y => self.produce(Instr::Y),
            Intrinsic::Position => self.produce(Instr::Position),
            Intrinsic::Condition => {
                let register = self.pop_in_place(1);
                self.produce(|_| Instr::Condition(register));
            }
            Intrinsic::IsEmpty => return self.jump_if_empty(),
            Intrinsic::GoTo | Intrinsic::GoToList | Intrinsic::Face => return self.command(intrinsic),
        }
        Some(1)
    }

    pub fn with_one_input(&mut self, instr: impl FnOnce(OneInput) -> Instr) {
        let from = self.pop_register();
        self.produce(|to| instr(OneInput { to, from }));
    }

    fn with_two_inputs(&mut self, instr: impl FnOnce(Register, Register, Register) -> Instr) {
        let second = self.pop_register();
        let first = self.pop_register();
        self.produce(|to| instr(to, first, second));
    }

    /// A command, together with the `Pop` that drops its null.
    fn command(&mut self, intrinsic: Intrinsic) -> Option<usize> {
        self.peek(self.site + 1).filter(|&op| op == Op::Pop)?;
        let last = self.pop_register();
        let x = (intrinsic == Intrinsic::GoTo).then(|| self.pop_register());
        let spare = self.register_at(self.stack.len());
        self.emit(match x {
            Some(x) => Instr::GoTo { x, y: last, spare },
            None if intrinsic == Intrinsic::GoToList => Instr::GoToList { list: last, spare },
            None => Instr::Face { bearing: last, spare },
        });
        Some(2)
    }

    fn jump_if_empty(&mut self) -> Option<usize> {
        let (truth, target) = self.following_jump()?;
        let value = self.pop_register();
        self.spill_operands();
        self.emit(Instr::JumpIfEmpty { truth, value, target });
        Some(2)
    }
}
