//! Drives a run from start to end.

use std::cell::OnceCell;
use std::ops::ControlFlow;

use super::executable::Executable;
use crate::diagnostic::{Diagnostic, Error};
use crate::event::EventSink;
use crate::fold::{Detail, Folder, Policy};
use crate::geometry::{Point, Pose};
use crate::runtime::{LogoRuntime, ObjectRuntime, Runtime};
use crate::vm::{
    EventBuffer, Fuel, Host, Instrumentation, OutputLimit, Pause, Reporting, Tally, Trap, TrapKind, Vm, Yield,
};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub detail: Detail,
    /// Whether the tally needs its bounds and its widest pen.
    pub bounds: bool,
    /// Whether to report and count places.
    pub places: bool,
    pub max_steps: u64,
    pub output_limit: OutputLimit,
}

impl Settings {
    pub fn policy(&self) -> Policy {
        Policy::new(self.detail, self.bounds, self.max_steps)
    }
}

/// How far a run came, whether or not it failed.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub tally: Tally,
    /// The turtle at the end; with objects, the one that was last used.
    pub pose: Pose,
    /// Whether the program has asked for it not to be shown.
    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    pub is_turtle_hidden: bool,
    /// The instruction at which the run ended.
    #[cfg_attr(not(feature = "programs"), allow(dead_code))]
    pub last_site: usize,
    /// The steps run and those that folding saved.
    pub work: f64,
    pub has_folded: bool,
    /// Whether a folded picture's segments were thinned.
    pub is_thinned: bool,
    pub result: Result<(), Error>,
}

pub(crate) fn run(
    program: &Executable<'_>,
    settings: &Settings,
    sink: &mut dyn EventSink,
    host: &mut dyn Host,
) -> Outcome {
    run_with_pauses(program, None, settings, sink, host, &mut |_| ControlFlow::Continue(()))
}

/// Calls `on_pause` before the first instruction, and at any `pauses`, which are by site. It may end the run.
pub(super) fn run_with_pauses(
    program: &Executable<'_>,
    pauses: Option<&[Pause]>,
    settings: &Settings,
    sink: &mut dyn EventSink,
    host: &mut dyn Host,
    on_pause: &mut dyn FnMut(&dyn Runtime<'_>) -> ControlFlow<()>,
) -> Outcome {
    let Settings { bounds, places, max_steps, output_limit, .. } = *settings;
    let policy = settings.policy();
    let (code, breakpoints) = match pauses {
        Some(pauses) => (program.translate_with(Instrumentation::Pauses(pauses)), Vec::new()),
        None => program.translate(&policy),
    };
    let tracing_code = OnceCell::new();
    let deoptimized_code = OnceCell::new();
    let mut folder = Folder::new(policy, &program.literals, &tracing_code);
    let fuel = Fuel::new(max_steps, code.instruction_count());
    let events = EventBuffer::new(sink, host, fuel, Reporting { bounds, places, output_limit });
    let vm = Vm::new(program.module, &code, breakpoints, events);
    let runtime: &mut dyn Runtime<'_> = match &program.module.symbols {
        Some(symbols) => &mut LogoRuntime::new(vm, symbols, &deoptimized_code),
        None => &mut ObjectRuntime::new(vm),
    };

    let ended = drive(program, runtime, &mut folder, on_pause);
    // What has been drawn goes out even after an error.
    let finished = runtime.finish();
    let flushed = runtime.vm_mut().events.flush();
    let result = match ended.and(finished).and(flushed).map_err(|trap| *trap) {
        Ok(()) | Err(TrapKind::OutputLimitReached | TrapKind::Exit) => Ok(()),
        Err(TrapKind::Runtime(error)) => Err(runtime.locate(error).into()),
        Err(TrapKind::TooLong(error)) => {
            let mut error = Error::from(runtime.locate(error));
            error.diagnostics.extend(explain(program, &folder, runtime));
            Err(error)
        }
        Err(TrapKind::Host(error)) => Err(error),
    };
    let vm = runtime.vm();
    Outcome {
        tally: vm.events.tally,
        pose: vm.turtle.pose,
        is_turtle_hidden: !runtime.turtle_settings().is_shown,
        last_site: vm.site(),
        work: vm.events.fuel.progress(),
        has_folded: folder.has_folded,
        is_thinned: folder.has_thinned,
        result,
    }
}

/// The loop above the VM. The runtime answers the slow path within [`Runtime::run`], and the rest comes here.
fn drive<'a>(
    program: &Executable<'_>,
    runtime: &mut dyn Runtime<'a>,
    folder: &mut Folder<'a>,
    on_pause: &mut dyn FnMut(&dyn Runtime<'_>) -> ControlFlow<()>,
) -> Result<(), Trap> {
    if on_pause(runtime).is_break() {
        return Ok(());
    }
    let events = &mut runtime.vm_mut().events;
    // This ends a run that is to draw nothing.
    events.flush()?;
    if events.wants_places {
        events.place(Point::ORIGIN)?;
    }
    loop {
        match runtime.run()? {
            Yield::Finished => return Ok(()),
            Yield::Breakpoint { index, after, operand } => {
                if folder.attempt(runtime, index as usize, operand)? {
                    runtime.vm_mut().pc = after as usize;
                }
            }
            Yield::HostIsWaiting => {
                let note = explain(program, folder, runtime);
                runtime.vm_mut().events.host.explain_wait(note);
            }
            Yield::Paused => {
                runtime.vm_mut().events.flush()?;
                if on_pause(runtime).is_break() {
                    return Ok(());
                }
            }
            Yield::SlowPath(_) | Yield::TracePoint { .. } => unreachable!("the runtime and the tracer answer these"),
        }
    }
}

/// Why the block in progress is not folded, unless the user has turned folding off.
fn explain(program: &Executable<'_>, folder: &Folder<'_>, runtime: &dyn Runtime<'_>) -> Option<Diagnostic> {
    if program.optimizations.fold { folder.explain(runtime) } else { None }
}
