//! Series of numbers, regular and random.

use super::function::{Function, Output};
use crate::bytecode::primitives::{self, Random};
use crate::runtime::logo::heap::Heap;
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::Value;

pub(super) const FUNCTIONS: &[(&str, Function)] =
    &[("iseq", integers), ("rseq", evenly_spaced), ("random", random), ("rerandom", restart)];

fn series(logo: &mut LogoRuntime<'_>, count: f64, member: impl Fn(f64) -> f64) -> Output {
    Heap::check_length(count as usize)?;
    let members = (0..count as usize).map(|index| logo.result(member(index as f64)));
    let members = members.collect::<Result<Vec<_>, _>>()?;
    logo.new_list(&members)
}

fn integers(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let from = logo.number(inputs[0])?;
    let distance = logo.number(inputs[1])? - from;
    series(logo, distance.abs().floor() + 1.0, |index| from + index.copysign(distance))
}

fn evenly_spaced(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let from = logo.number(inputs[0])?;
    let to = logo.number(inputs[1])?;
    let count = logo.number(inputs[2])?.trunc();
    let gaps = (count - 1.0).max(1.0);
    series(logo, count, |index| if index == gaps { to } else { from + (to - from) * index / gaps })
}

/// The next random number, from 0 to below 1.
pub(super) fn uniform(logo: &mut LogoRuntime<'_>) -> f64 {
    logo.vm.random.get_or_insert_with(|| Random::new(logo.vm.events.host.seed())).uniform()
}

fn random(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let first = logo.number(inputs[0])?;
    let (start, span) = match inputs.get(1) {
        Some(&last) => (first, logo.number(last)? - first + 1.0),
        None => (0.0, first),
    };
    let scaled = uniform(logo) * span;
    // Truncating needs no call to a library.
    let offset = if scaled >= 0.0 { primitives::Function::Truncate.of(scaled) } else { scaled.floor() };
    logo.result(start + offset)
}

fn restart(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let seed = inputs.first().map_or(Ok(0.0), |&seed| logo.number(seed))?;
    logo.vm.random = Some(Random::new((seed + 0.0).to_bits()));
    Ok(Value::NULL)
}
