//! Runs a program one command at a time, and tells its state between two. Nothing is folded or fused, and the
//! translation pauses at every command, so other runs pay nothing for this.

use std::ops::ControlFlow;

use super::calls::{CallInProgress, TailCalls};
use super::executable::{Executable, Optimizations};
use super::run::{Outcome, Settings, run_with_pauses};
use crate::bytecode::{Op, Pools, Variable, Verified};
use crate::event::{EventSink, Style};
use crate::runtime::Runtime;
use crate::vm::{Host, Pause, Value, Vm};

/// How many characters of a string are shown.
const SHOWN_CHARACTERS: usize = 60;

/// A run, at its start or at one of its commands.
pub(crate) struct Paused<'a, 'm> {
    runtime: &'a dyn Runtime<'m>,
    tail_calls: &'a TailCalls,
    /// How many commands have been reached.
    pub commands: u64,
}

/// Calls `on_pause` at the start, at each call of a procedure, and after every other command. It may end the run.
pub(crate) fn run_stepwise(
    module: &Verified,
    settings: &Settings,
    sink: &mut dyn EventSink,
    host: &mut dyn Host,
    mut on_pause: impl FnMut(&Paused<'_, '_>) -> ControlFlow<()>,
) -> Outcome {
    let program = Executable::new(module, Optimizations { fold: false, fuse: false });
    let mut commands = 0;
    let mut tail_calls = TailCalls::default();
    run_with_pauses(&program, Some(&pauses(module)), settings, sink, host, &mut |runtime| {
        on_pause(&Paused { runtime, tail_calls: &tail_calls, commands })?;
        tail_calls.note(runtime);
        commands += 1;
        ControlFlow::Continue(())
    })
}

/// A command is what moves or changes the turtle, assigns, prints or calls. Tests and jumps are not.
fn pauses(module: &Verified) -> Vec<Pause> {
    let named_slots = named_slots(module);
    let pause_at = |(site, &op): (usize, &Op)| match op {
        Op::Call(..) | Op::TailCall(..) => Pause::Before,
        Op::Invoke(..) | Op::Print | Op::Input => Pause::After,
        Op::Primitive(..) if matches!(module.code.get(site + 1), Some(Op::Pop | Op::Refuse)) => Pause::After,
        Op::Store(slot) if !named_slots[module.procedure_at(site)][slot.0 as usize] => Pause::Never,
        Op::Pop | Op::Refuse | Op::Unset(_) | Op::Unshadow(_) | Op::Bind(_) | Op::Next | Op::Return => Pause::Never,
        _ if op.opens_loop() || op.target().is_some() || op.stack_effect().1 > 0 => Pause::Never,
        _ => Pause::After,
    };
    module.code.iter().enumerate().map(pause_at).collect()
}

/// For each slot of each procedure, whether it is a variable of the program's and not the compiler's.
fn named_slots(module: &Verified) -> Vec<Vec<bool>> {
    let mut named: Vec<_> = module.procedures.iter().map(|procedure| vec![false; procedure.locals as usize]).collect();
    for variable in module.variables.iter().filter(|variable| !variable.scope.is_empty()) {
        named[module.procedure_at(variable.scope.start)][variable.slot as usize] = true;
    }
    let found_by_name = module.symbols.as_ref().map_or(0, |symbols| symbols.variables.len());
    named[0][..found_by_name].fill(true);
    named
}

impl<'m> Paused<'_, 'm> {
    /// The command's instruction, unless the run is at its start.
    pub fn site(&self) -> Option<usize> {
        (self.commands > 0).then(|| self.runtime.vm().site())
    }

    pub fn segments(&self) -> u128 {
        self.runtime.vm().events.tally.segments
    }

    /// Whether the pen is down, and how it draws.
    pub fn pen(&self) -> (bool, Style) {
        (self.runtime.vm().turtle.pen.down, self.runtime.vm().turtle.pen.style)
    }

    /// The innermost calls in progress, from the inside out, and whether there are more.
    pub fn calls(&self) -> (Vec<CallInProgress<'m>>, bool) {
        self.tail_calls.calls(self.runtime)
    }

    /// The parameters that a call has in its frame, each with its present value as text.
    pub fn arguments(&self, call: &CallInProgress<'_>) -> Vec<(String, String)> {
        let Some((site, base)) = call.frame else { return Vec::new() };
        let Vm { module, stack, .. } = self.runtime.vm();
        let argument = |slot| {
            let is_it = |variable: &&Variable| variable.slot == slot && variable.scope.contains(&site);
            let name = &module.variables.iter().find(is_it)?.name;
            let value = stack[base + slot as usize];
            let is_set = value != Value::UNSET && !name.starts_with(' ');
            is_set.then(|| (name.to_string(), self.runtime.show(value, SHOWN_CHARACTERS)))
        };
        (0..module.procedures[module.procedure_at(site)].parameters).filter_map(argument).collect()
    }

    /// The variables that have a value, each with its value as text. The running procedure's own come first.
    pub fn variables(&self, most: usize) -> Vec<(String, String)> {
        let Vm { module, stack, base, .. } = self.runtime.vm();
        let site = self.runtime.vm().site();
        let is_global = |variable: &&Variable| variable.scope == module.procedures[0].code;
        let own = module.variables.iter().filter(|variable| variable.scope.contains(&site));
        let own = own.map(|variable| (&*variable.name, base + variable.slot as usize));
        let globals = module.variables.iter().filter(is_global);
        let globals = globals.map(|variable| (&*variable.name, variable.slot as usize));
        let found_by_name = module.symbols.iter().flat_map(|symbols| &symbols.variables);
        let found_by_name = found_by_name.map(|&name| module.text(name)).zip(0..);

        let mut shown: Vec<(String, String)> = Vec::new();
        for (name, index) in own.chain(globals).chain(found_by_name) {
            let is_hidden = shown.iter().any(|(inner, _)| inner == name);
            // The compiler's own variables start with a space.
            let is_set = stack[index] != Value::UNSET && !name.starts_with(' ');
            if is_set && !is_hidden && shown.len() < most {
                shown.push((name.to_owned(), self.runtime.show(stack[index], SHOWN_CHARACTERS)));
            }
        }
        shown
    }
}
