//! The verifier. Nothing runs until it has passed, whether it came from a file or from the compiler.

use std::ops::Deref;

use super::module::{LineTable, Module, Procedure, TextOutput};
use super::opcode::Op;
use super::operand::Scope;
use super::symbols::{Export, Literal, Symbols};
use super::wire::Invalid;
use crate::source::MAX_FILE_SIZE;

/// The most that one call of a procedure holds at a time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FrameLayout {
    pub parameters: u32,
    /// The parameters are among them.
    pub locals: u32,
    pub loops: u32,
    pub operands: u32,
}

impl FrameLayout {
    pub fn size(self) -> u32 {
        self.locals + self.loops + self.operands
    }
}

/// A module in which every operand is in range, no stack underflows, loops nest, every jump stays within its loop
/// and lands on the stack depth that it left, and no procedure runs off its end.
#[derive(Clone, Debug)]
pub(crate) struct Verified {
    module: Module,
    layouts: Vec<FrameLayout>,
}

impl Verified {
    pub fn new(module: Module) -> Result<Self, Invalid> {
        if module.procedures.first().is_none_or(|top| top.parameters != 0) {
            return Err("procedure 0 must exist and have no parameters".into());
        }
        if module.start.heading >= 360 || module.start.width.is_some_and(|width| !width.is_finite()) {
            return Err("the starting state is out of range".into());
        }
        match &module.symbols {
            Some(symbols) => verify_symbols(&module, symbols)?,
            None if module.start.text_output == TextOutput::Transcript => {
                return Err("its text output is unknown".into());
            }
            None => {}
        }
        let layouts = module.procedures.iter().map(|procedure| verify(&module, procedure)).collect::<Result<_, _>>()?;
        Ok(Self { module, layouts })
    }

    pub fn layouts(&self) -> &[FrameLayout] {
        &self.layouts
    }

    pub fn strip(&mut self) {
        self.module.line_table = LineTable::Stripped(self.module.line_table.file().to_owned());
    }
}

impl Deref for Verified {
    type Target = Module;

    fn deref(&self) -> &Module {
        &self.module
    }
}

fn verify_symbols(module: &Module, symbols: &Symbols) -> Result<(), Invalid> {
    let literal_fits = |(index, literal): (usize, &Literal)| match literal {
        Literal::Number(number) => number.is_finite(),
        _ => literal.members().iter().all(|member| member.index() < index),
    };
    if !symbols.literals.iter().enumerate().all(literal_fits) {
        return Err("a literal is not finite, or comes before one of its members".into());
    }
    if !module.numbers.iter().all(|number| number.is_finite()) {
        return Err("a number is not finite".into());
    }
    let has_slots = symbols.variables.len() <= module.procedures[0].locals as usize;
    if !has_slots || symbols.variables.iter().any(|name| name.index() >= module.texts.len()) {
        return Err("a variable's name or slot is out of range".into());
    }
    let export_fits = |export: &Export| {
        let procedure = module.procedures.get(export.procedure.index()).filter(|_| export.procedure.0 > 0);
        procedure.is_some_and(|procedure| procedure.parameters as usize == export.signature.parameters())
            && export.text.is_none_or(|text| text.index() < symbols.literals.len())
    };
    if !symbols.exports.iter().all(export_fits) {
        return Err("an export does not fit its procedure".into());
    }
    Ok(())
}

/// What holds just before an instruction. It is worked out in reading order, whatever the jumps do.
#[derive(Clone, Copy, Default, PartialEq)]
struct State {
    depth: u32,
    /// One more than the index of the instruction that opened the innermost loop; 0 outside any.
    in_loop: u32,
}

fn verify(module: &Module, procedure: &Procedure) -> Result<FrameLayout, Invalid> {
    let Procedure { name, parameters, locals, ref code } = *procedure;
    // Every call clears its slots, so their number must be in proportion to the file.
    let most = module.code.len() + module.symbols.as_ref().map_or(0, |symbols| symbols.variables.len());
    let slots_fit = (parameters..=MAX_FILE_SIZE as u32).contains(&locals) && (locals - parameters) as usize <= most;
    if name.index() >= module.texts.len() || !slots_fit {
        return Err("a procedure's name or slot count is out of range".into());
    }
    let scope = Scope {
        locals: locals as usize,
        globals: module.procedures[0].locals as usize,
        numbers: module.numbers.len(),
        texts: module.texts.len(),
        literals: module.literals().len(),
        procedures: module.procedures.len(),
        code: code.clone(),
    };
    let fault =
        |index: usize, what: &str| Invalid(format!("instruction {index} ({}) {what}", module.code[index].name()));
    let mut layout = FrameLayout { parameters, locals, ..FrameLayout::default() };
    let mut states = Vec::with_capacity(code.len());
    let mut open_loops = Vec::new();
    let mut state = State::default();
    for index in code.clone() {
        let op = module.code[index];
        states.push(state);
        if !op.operands_fit(&scope) || !suits_module(op, module) {
            return Err(fault(index, "has an operand out of range"));
        }
        if !op.suits_values(module.symbols.is_some()) {
            return Err(fault(index, "belongs to another version of the format"));
        }
        if matches!(op, Op::TailCall(..)) && (code.start == 0 || module.code.get(index + 1) != Some(&Op::Return)) {
            return Err(fault(index, "is at top level, or no `Return` follows it"));
        }
        let (pops, pushes) = op.stack_effect();
        state.depth = state.depth.checked_sub(pops).ok_or_else(|| fault(index, "pops an empty stack"))? + pushes;
        if (op.opens_loop() || op == Op::Next) && state.depth != 0 {
            return Err(fault(index, "leaves values on the stack across a loop"));
        }
        if op.opens_loop() {
            open_loops.push(std::mem::replace(&mut state.in_loop, index as u32 + 1));
        } else if op == Op::Next {
            state.in_loop = open_loops.pop().ok_or_else(|| fault(index, "ends no loop"))?;
        }
        layout.operands = layout.operands.max(state.depth);
        layout.loops = layout.loops.max(open_loops.len() as u32);
    }
    if state != State::default() || module.code[code.clone()].last() != Some(&Op::Return) {
        return Err("a procedure must end in `Return`, with its loops closed and its stack empty".into());
    }
    for index in code.clone() {
        // A jump is never last, and the state after it is the same whether or not it is taken.
        if let Some(target) = module.code[index].target()
            && states[target.index() - code.start] != states[index + 1 - code.start]
        {
            return Err(fault(index, "jumps across a loop's edge or to another stack depth"));
        }
    }
    Ok(layout)
}

/// The rules that tie an instruction to the rest of the module.
fn suits_module(op: Op, module: &Module) -> bool {
    match op {
        Op::Call(procedure, arguments) | Op::TailCall(procedure, arguments) => {
            module.procedures[procedure.index()].parameters == arguments
        }
        Op::New(class, arguments) => class.arities().contains(&arguments),
        Op::PickColor => !module.palette.is_empty(),
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bytecode::module::{Start, TextOutput};
    use crate::bytecode::operand::{Class, ProcId, Slot, Target, TextId};
    use crate::geometry::Rgb;

    fn verdict(body: &[Op]) -> String {
        let code = [body, &[Op::Null, Op::Return]].concat();
        let color = Rgb::BLACK;
        let background = Rgb::WHITE;
        let text_output = TextOutput::Segments;
        let module = Module {
            variables: Vec::new(),
            start: Start { heading: 0, pen_down: true, color, width: None, background, text_output },
            palette: vec![],
            numbers: vec![],
            texts: vec!["".into()],
            procedures: vec![Procedure { name: TextId(0), parameters: 0, locals: 1, code: 0..code.len() }],
            code,
            line_table: LineTable::Stripped(String::new()),
            symbols: None,
        };
        Verified::new(module).map_or_else(|Invalid(reason)| reason, |_| "valid".to_owned())
    }

    #[test]
    fn each_rule_is_enforced() {
        use Op::*;
        let cases: &[(&[Op], &str)] = &[
            (&[Repeat(2), Load(Slot(0)), JumpIfTrue(Target(3)), Next], "valid"),
            (&[Load(Slot(1)), Pop], "out of range"),
            (&[Jump(Target(9))], "out of range"),
            (&[Call(ProcId(0), 0), Pop], "out of range"),
            (&[Null, New(Class::Pen, 1), Pop], "out of range"),
            (&[Int(1), PickColor], "out of range"),
            (&[Null, Refuse], "another version"),
            (&[Forward], "empty stack"),
            (&[Next], "ends no loop"),
            (&[Repeat(2)], "loops closed"),
            (&[Null], "stack empty"),
            (&[Repeat(2), Null, Next, Pop], "across a loop"),
            (&[Jump(Target(2)), Repeat(2), Next], "loop's edge"),
            (&[Jump(Target(2)), Null, Pop], "another stack depth"),
        ];
        for (code, expected) in cases {
            assert!(verdict(code).contains(expected), "{code:?}: {}", verdict(code));
        }
    }
}
