//! Tells the user why a long run is not being folded.

use super::obstacle::{Obstacle, Reason};
use super::purity::{Purity, callee};
use super::quick_map::QuickMap;
use crate::bytecode::{Module, Op, Pools, Touches};
use crate::diagnostic::{Diagnostic, quoted};

/// Only this many different places among the calls in progress are looked at, since each takes a pass over its code.
const MAX_SITES: usize = 32;

/// The obstacle that the last trace met at each fold site, if it gave up.
pub(super) type Failures = QuickMap<usize, Obstacle>;

/// A loop or a recursion that is being stepped.
#[derive(Clone, Copy)]
enum Block {
    /// Its last site, which has the line of the loop itself.
    Loop(usize),
    Recursion(usize),
}

struct Explainer<'a> {
    module: &'a Module,
    purity: Purity,
    failures: &'a Failures,
}

/// A note on the block in progress that is most likely to blame. `sites` are where the calls in progress have got to,
/// innermost first.
pub(super) fn explain(module: &Module, sites: &[usize], failures: &Failures) -> Option<Diagnostic> {
    let explainer = Explainer { module, purity: Purity::of(module), failures };
    if !module.code.iter().any(|&op| explainer.purity.touches(module, op).is_turtle()) {
        return None;
    }
    let mut distinct = Vec::new();
    for &site in sites {
        if distinct.len() < MAX_SITES && !distinct.contains(&site) {
            distinct.push(site);
        }
    }
    // Passes that differ keep only their own loop from folding. Any other obstacle also stops all the blocks around it.
    let innermost_impure = distinct.iter().find_map(|&site| explainer.impure_block(site, sites));
    let (block, obstacle) =
        innermost_impure.or_else(|| distinct.iter().rev().find_map(|&site| explainer.varying_loop(site)))?;
    let note = Diagnostic::note(format!(
        "{} is run step by step, because {}",
        explainer.name(block),
        explainer.because(obstacle)?
    ));
    let help = "a `repeat` or a recursion is drawn at once if it does the same wherever the turtle stands";
    Some(module.line_table.locate(note.help(help), obstacle.site))
}

impl Explainer<'_> {
    /// The loops around a site, innermost first.
    fn loops_around(&self, site: usize) -> Vec<(usize, usize)> {
        let code = self.module.procedures[self.module.procedure_at(site)].code.clone();
        let mut open = Vec::new();
        let mut loops = Vec::new();
        for (last, &op) in code.clone().zip(&self.module.code[code]) {
            let first = match op {
                _ if op.opens_loop() => {
                    open.push(last);
                    None
                }
                Op::Next => open.pop(),
                _ => op.target().map(|target| target.index()),
            };
            loops.extend(first.filter(|&first| (first..=last).contains(&site)).map(|first| (first, last)));
        }
        loops
    }

    /// The innermost loop around a site, or else the recursion, that is impure or whose trace has failed.
    fn impure_block(&self, site: usize, calls: &[usize]) -> Option<(Block, Obstacle)> {
        let procedure = self.module.procedure_at(site);
        let code = self.module.procedures[procedure].code.clone();
        let obstacle_at = |site| Some((site, self.obstacle_at(site)?));
        let nearest = [(site..code.end).find_map(obstacle_at), (code.start..site).rev().find_map(obstacle_at)];
        for (first, last) in self.loops_around(site) {
            let inside = nearest.into_iter().flatten().find(|(site, _)| (first..=last).contains(site));
            if let Some((_, obstacle)) = inside {
                return Some((Block::Loop(last), obstacle));
            }
        }
        let is_recursive = calls.iter().filter(|site| code.contains(site)).nth(1).is_some();
        let first_obstacle = self.purity.obstacles[procedure].map(|site| Obstacle { site, reason: Reason::Impure });
        let obstacle = first_obstacle.or(nearest[0].or(nearest[1]).map(|(_, obstacle)| obstacle));
        obstacle.filter(|_| is_recursive).map(|obstacle| (Block::Recursion(procedure), obstacle))
    }

    /// What is wrong with the instruction at a site, or with the loop or the call that it starts.
    fn obstacle_at(&self, site: usize) -> Option<Obstacle> {
        let op = self.module.code[site];
        let impure = match callee(op) {
            Some(procedure) => self.purity.obstacles[procedure],
            None => (self.purity.touches(self.module, op) == Touches::Anything).then_some(site),
        };
        impure.map(|site| Obstacle { site, reason: Reason::Impure }).or_else(|| self.failures.get(&site).copied())
    }

    /// The outermost loop around a site whose passes are not all alike.
    fn varying_loop(&self, site: usize) -> Option<(Block, Obstacle)> {
        let &(first, last) = self.loops_around(site).last()?;
        let obstacle = if self.module.code[last] == Op::Next {
            let assigns = |&site: &usize| self.purity.touches(self.module, self.module.code[site]) == Touches::Local;
            Obstacle { site: (first..last).find(assigns)?, reason: Reason::PassesDiffer }
        } else {
            Obstacle { site: last, reason: Reason::NotCounted }
        };
        Some((Block::Loop(last), obstacle))
    }

    fn on_line(&self, site: usize) -> String {
        self.module.line_table.position(site).map_or_else(String::new, |position| format!(" on line {}", position.line))
    }

    fn name(&self, block: Block) -> String {
        match block {
            Block::Loop(last) => format!("the loop{}", self.on_line(last)),
            Block::Recursion(procedure) => quoted(self.module.text(self.module.procedures[procedure].name)),
        }
    }

    fn because(&self, Obstacle { site, reason }: Obstacle) -> Option<String> {
        let line = self.on_line(site);
        Some(match reason {
            Reason::Impure => format!("it {}{line}", self.deed(self.module.code[site])),
            Reason::PassesDiffer => format!("its passes differ: it changes a variable or counts them{line}"),
            Reason::NotCounted => "it has a counter or a condition of its own".to_owned(),
            Reason::AssignsOuterVariable => format!("it changes a variable that is not its own{line}"),
            Reason::LooksAtPose => format!("it looks at the turtle's position or heading{line}"),
            Reason::SetsFixedPose => format!("it gives the turtle a place or a heading that it has not saved{line}"),
            Reason::MovesAreNotPlain => "it runs under `wrap` or `fence`, or inside `filled`".to_owned(),
            Reason::TooFewRepeats => "too little of its work repeats with the same inputs".to_owned(),
            Reason::Fails => return None,
        })
    }

    fn deed(&self, op: Op) -> String {
        match op {
            Op::Primitive(name, _) => match self.module.text(name) {
                "%shape" | "%endshape" => "uses `filled`".to_owned(),
                "%catch" | "%endcatch" | "%caught" => "uses `catch`".to_owned(),
                internal if internal.starts_with('%') => "runs code that is not known beforehand".to_owned(),
                name => format!("uses {}", quoted(name)),
            },
            Op::StoreGlobal(_) => "changes a global variable".to_owned(),
            Op::Clear | Op::ClearTo => "clears the picture".to_owned(),
            Op::Home | Op::WalkHome | Op::Reset => "sends the turtle home".to_owned(),
            _ => "uses an object, input or output".to_owned(),
        }
    }
}
