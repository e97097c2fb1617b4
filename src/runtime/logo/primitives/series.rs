//! Series of numbers, regular and random.

use super::row::{Output, primitives};
use crate::runtime::logo::heap::Store;
use crate::vm::{Machine, Value};

primitives! { SERIES "Series and chance"
    Pure "iseq" "from to" integers
        "The numbers from one to another in steps of 1, up or down." "show iseq 3 1 ; [3 2 1]";
    Pure "rseq" "from to count" evenly_spaced
        "So many evenly spaced numbers from one to another." "show rseq 0 1 3 ; [0 0.5 1]";
    Query "random" "limit (last)" random
        "A whole number from 0 to below the limit. With two inputs, from one to the other." "print (random 4 4) ; 4";
    Command "rerandom" "(seed)" restart
        "Start a fixed series of random numbers again." r#"rerandom make "a random 99 rerandom print :a = random 99 ; true"#;
}

fn series(machine: &mut Machine<'_>, count: f64, member: impl Fn(f64) -> f64) -> Output {
    Store::check_length(count as usize)?;
    let members = (0..count as usize).map(|index| machine.result(member(index as f64)));
    let members = members.collect::<Result<Vec<_>, _>>()?;
    machine.new_list(&members)
}

fn integers(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let from = machine.number(inputs[0])?;
    let distance = machine.number(inputs[1])? - from;
    series(machine, distance.abs().floor() + 1.0, |index| from + index.copysign(distance))
}

fn evenly_spaced(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let from = machine.number(inputs[0])?;
    let to = machine.number(inputs[1])?;
    let count = machine.number(inputs[2])?.trunc();
    let gaps = (count - 1.0).max(1.0);
    series(machine, count, |index| if index == gaps { to } else { from + (to - from) * index / gaps })
}

/// The next number from 0 to below 1. The generator is SplitMix64, so a seed gives the same series in every release.
pub(super) fn uniform(machine: &mut Machine<'_>) -> f64 {
    let state = machine.symbolic.random.get_or_insert_with(|| machine.events.meter.host.seed());
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mut bits = *state;
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^= bits >> 31;
    (bits >> 11) as f64 / (1u64 << 53) as f64
}

fn random(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let first = machine.number(inputs[0])?;
    let (start, span) = match inputs.get(1) {
        Some(&last) => (first, machine.number(last)? - first + 1.0),
        None => (0.0, first),
    };
    let offset = (uniform(machine) * span).floor();
    machine.result(start + offset)
}

fn restart(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let seed = inputs.first().map_or(Ok(0.0), |&seed| machine.number(seed))?;
    machine.symbolic.random = Some((seed + 0.0).to_bits());
    Ok(Value::NULL)
}
