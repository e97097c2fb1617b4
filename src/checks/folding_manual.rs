//! The graphs that `docs/folding.md` lists are those that the tracer makes.

use std::cell::OnceCell;

use super::harness::{EAGER_STEPS, Transcript};
use crate::driver::{Executable, Optimizations};
use crate::event::Discard;
use crate::fold::{Detail, Folder, Policy};
use crate::runtime::{ObjectRuntime, Runtime};
use crate::vm::{EventBuffer, Fuel, OutputLimit, Reporting, Vm, Yield};
use crate::{Language, Program};

/// The graph of a program's first fold site.
fn graph_of(language: Language, text: &str) -> String {
    let module = &Program::compile(language, "test", text).unwrap().module;
    let policy = Policy::new(Detail::Tally, false, EAGER_STEPS);
    let program = Executable::new(module, Optimizations { fold: true, fuse: true });
    let (code, breakpoints) = program.translate(&policy);
    let (mut sink, mut host, tracing_code) = (Discard, Transcript::default(), OnceCell::new());
    let mut folder = Folder::new(policy, &program.literals, &tracing_code);
    let fuel = Fuel::new(EAGER_STEPS, code.instruction_count());
    let reporting = Reporting { bounds: false, places: false, output_limit: OutputLimit::NONE };
    let events = EventBuffer::new(&mut sink, &mut host, fuel, reporting);
    let mut runtime = ObjectRuntime::new(Vm::new(module, &code, breakpoints, events));
    let Ok(Yield::Breakpoint { index, operand, .. }) = runtime.run() else { panic!("{text} has no fold site") };
    assert!(folder.attempt(&mut runtime, index as usize, operand).is_ok_and(|has_folded| has_folded));
    folder.describe_graph(runtime.vm_mut()).ok().unwrap()
}

#[test]
fn the_manual_lists_the_graphs_of_its_programs() {
    let page = std::fs::read_to_string("docs/folding.md").unwrap();
    let block_with = |words| page.split("```").skip(1).step_by(2).find(|block| block.contains(words)).unwrap();
    for (language, words) in [(Language::Leona, "REP 1000000"), (Language::Turtle, "dp koch")] {
        let graph = graph_of(language, block_with(words).split_once('\n').unwrap().1);
        assert!(page.contains(&graph), "docs/folding.md should list:\n{graph}");
    }
}
