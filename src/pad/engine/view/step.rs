//! The picture and the state after one of a run's commands. The program is run again up to there, one command at a time.

use std::ops::ControlFlow;
use std::time::Duration;

use serde_json::{Value, json};

use super::look::place_json;
use super::scene::{Rendering, Scene};
use crate::diagnostic::{Error, ErrorKind};
use crate::driver::{Outcome, Paused};
use crate::event::{Discard, EventSink};
use crate::job::{Clock, Job};
use crate::pad::engine::limits::MAX_VARIABLES;
use crate::pad::engine::run::{Ending, RerunConsole};
use crate::raster::Painter;

/// How long it may take to reach a command.
const LONGEST_STEP: Duration = Duration::from_secs(10);

#[derive(Clone, Copy)]
pub(super) enum Target {
    /// The command of this number. Number 0 is the start.
    Command(u64),
    /// The command that draws the segment of this number.
    Segment(u128),
    LastCommand,
}

/// If the run ends before the target, the frame shows the end and has no step.
pub(super) fn step(scene: &Scene<'_>, target: Target) -> Result<Rendering, Error> {
    let clock = scene.clock.restart(Some(LONGEST_STEP));
    let target = match target {
        Target::LastCommand => last_command(scene, clock)?,
        other => other,
    };
    let check = || clock.check();
    let mut painter = Painter::new(scene.stage, &check);
    let mut state = None;
    let (outcome, console) = run_until(scene, clock, &mut painter, |paused| {
        let is_there = match target {
            Target::Command(number) => paused.commands == number,
            Target::Segment(number) => paused.segments() >= number,
            Target::LastCommand => false,
        };
        if is_there {
            state = Some(describe(scene, paused));
        }
        is_there
    })?;
    let mut frame = Rendering::of(painter.image(None)?, &outcome);
    frame.step = state.map(|mut state| {
        state["printed"] = console.transcript.json(usize::MAX);
        state
    });
    Ok(frame)
}

fn last_command(scene: &Scene<'_>, clock: Clock<'_>) -> Result<Target, Error> {
    // A run that was stopped might go on for ever, so its last command is taken to be the last that drew.
    if matches!(scene.snapshot.ending, Some(Ending::Stopped | Ending::OutOfTime)) {
        return Ok(Target::Segment(scene.snapshot.measures.segments));
    }
    let mut commands = 0;
    run_until(scene, clock, &mut Discard, |paused| {
        commands = paused.commands;
        false
    })?;
    Ok(Target::Command(commands))
}

fn run_until(
    scene: &Scene<'_>,
    clock: Clock<'_>,
    sink: &mut dyn EventSink,
    mut is_there: impl FnMut(&Paused<'_, '_>) -> bool,
) -> Result<(Outcome, RerunConsole), Error> {
    let mut console = scene.console();
    let job = Job::with_clock(scene.options.clone(), clock);
    let outcome = job.step(&scene.run.program.module, sink, &mut console, &mut |paused| {
        if is_there(paused) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    match clock.check() {
        Err(error) if error.kind() == ErrorKind::Limit => {
            let message = "that command is too far into the run to step to; use the slider, or start at the beginning";
            Err(Error::new(ErrorKind::Limit, message))
        }
        checked => checked.map(|()| (outcome, console)),
    }
}

fn describe(scene: &Scene<'_>, paused: &Paused<'_, '_>) -> Value {
    let (is_down, style) = paused.pen();
    let (calls, has_more_calls) = paused.calls();
    let calls = calls.iter().map(|call| {
        let from = place_json(&scene.run.program, call.from);
        json!({ "procedure": call.procedure, "arguments": paused.arguments(call), "from": from })
    });
    json!({
        "commands": paused.commands,
        "place": paused.site().and_then(|site| place_json(&scene.run.program, site)),
        "calls": calls.collect::<Value>(),
        "hasMoreCalls": has_more_calls,
        "pen": { "isDown": is_down, "color": style.color.to_string(), "width": style.width },
        "variables": paused.variables(MAX_VARIABLES),
    })
}
