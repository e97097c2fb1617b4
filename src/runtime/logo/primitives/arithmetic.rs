//! Arithmetic and angles. No platform's maths library is involved, so results are the same on every logo.

use super::function::{Function, Output};
use crate::bytecode::{BadNumber, primitives, remainder};
use crate::geometry::{cosine, sine};
use crate::runtime::logo::state::LogoRuntime;
use crate::vm::Value;

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("sum", |logo, inputs| accumulate(logo, inputs, 0.0, |a, b| a + b)),
    ("product", |logo, inputs| accumulate(logo, inputs, 1.0, |a, b| a * b)),
    ("modulo", modulo),
    ("abs", |logo, inputs| apply(logo, inputs, f64::abs)),
    ("sign", |logo, inputs| apply(logo, inputs, |number| if number == 0.0 { 0.0 } else { number.signum() })),
    ("int", |logo, inputs| apply(logo, inputs, f64::trunc)),
    ("round", |logo, inputs| apply(logo, inputs, f64::round)),
    ("sqrt", |logo, inputs| within(logo, inputs, "a number that is not negative", f64::sqrt)),
    ("exp", |logo, inputs| apply(logo, inputs, pxfm::f_exp)),
    ("ln", |logo, inputs| within(logo, inputs, "a number above 0", libm::log)),
    ("log10", |logo, inputs| within(logo, inputs, "a number above 0", libm::log10)),
    ("sin", |logo, inputs| apply(logo, inputs, |degrees| sine(degrees % 360.0))),
    ("cos", |logo, inputs| apply(logo, inputs, |degrees| cosine(degrees % 360.0))),
    ("tan", |logo, inputs| apply(logo, inputs, |it| sine(it % 360.0) / cosine(it % 360.0))),
    ("arcsin", |logo, inputs| within(logo, inputs, UNIT_RANGE, |it| libm::asin(it).to_degrees())),
    ("arccos", |logo, inputs| within(logo, inputs, UNIT_RANGE, |it| libm::acos(it).to_degrees())),
    ("arctan", |logo, inputs| Ok(Value(arc_tangent(logo, inputs)?.float().to_degrees()))),
    ("radsin", |logo, inputs| apply(logo, inputs, libm::sin)),
    ("radcos", |logo, inputs| apply(logo, inputs, libm::cos)),
    ("radtan", |logo, inputs| apply(logo, inputs, libm::tan)),
    ("radarctan", arc_tangent),
];

const UNIT_RANGE: &str = "a number from -1 to 1";

#[inline]
fn apply(logo: &mut LogoRuntime<'_>, inputs: &[Value], function: fn(f64) -> f64) -> Output {
    let number = logo.number(inputs[0])?;
    logo.result(function(number))
}

/// Applies a function that has a finite result only for the numbers that `domain` describes.
#[inline]
fn within(logo: &mut LogoRuntime<'_>, inputs: &[Value], domain: &str, function: fn(f64) -> f64) -> Output {
    let result = function(logo.number(inputs[0])?);
    if result.is_finite() { Ok(Value(result)) } else { Err(logo.out_of_range(domain, inputs[0])) }
}

fn accumulate(logo: &mut LogoRuntime<'_>, inputs: &[Value], start: f64, combine: fn(f64, f64) -> f64) -> Output {
    let mut total = start;
    for &input in inputs {
        total = combine(total, logo.number(input)?);
    }
    logo.result(total)
}

fn modulo(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    let dividend = logo.number(inputs[0])?;
    let divisor = logo.number(inputs[1])?;
    if divisor == 0.0 {
        return Err(BadNumber::DivisionByZero.into());
    }
    logo.result(primitives::modulo(remainder(dividend, divisor), divisor))
}

/// In radians.
fn arc_tangent(logo: &mut LogoRuntime<'_>, inputs: &[Value]) -> Output {
    // Adding zero drops the sign of -0, which would turn 180 degrees into -180.
    let x = logo.number(inputs[0])? + 0.0;
    match inputs.get(1) {
        Some(&y) => Ok(Value(libm::atan2(logo.number(y)? + 0.0, x))),
        None => Ok(Value(libm::atan(x))),
    }
}
