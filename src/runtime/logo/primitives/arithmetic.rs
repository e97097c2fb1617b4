//! Arithmetic and angles. No platform's maths library is involved, so results are the same on every machine.

use super::row::{Output, primitives};
use crate::bytecode::{BadNumber, remainder};
use crate::geometry::Heading;
use crate::vm::{Machine, Value};

primitives! { ARITHMETIC "Arithmetic"
    Pure "sum" "number1 number2 ..." (|machine, inputs| accumulate(machine, inputs, 0.0, |a, b| a + b))
        "Add, as `+` does." "print (sum 1 2 3) ; 6";
    Pure "difference" "number1 number2" _
        "Subtract, as `-` does." "print difference 5 3 ; 2";
    Pure "product" "number1 number2 ..." (|machine, inputs| accumulate(machine, inputs, 1.0, |a, b| a * b))
        "Multiply, as `*` does." "print product 6 7 ; 42";
    Pure "quotient" "number1 number2 ..." _
        "Divide, as `/` does. With one input, 1 divided by it." "print quotient 7 2 ; 3.5";
    Pure "remainder" "number1 number2" _
        "The remainder with the first number's sign, as by `%`." "print remainder -7 3 ; -1";
    Pure "modulo" "number1 number2" modulo
        "The remainder with the second number's sign." "print modulo -7 3 ; 2";
    Pure "power" "base exponent" _
        "Raise to a power, as `^` does." "print power 2 10 ; 1024";
    Pure "minus" "number" _
        "A number with the other sign." "print minus 3 + 4 ; -7";
    Pure "abs" "number" (|machine, inputs| apply(machine, inputs, f64::abs))
        "A number without its sign." "print abs -3 ; 3";
    Pure "int" "number" (|machine, inputs| apply(machine, inputs, f64::trunc))
        "A number without its fraction." "print int -3.9 ; -3";
    Pure "round" "number" (|machine, inputs| apply(machine, inputs, f64::round))
        "The nearest whole number. A half goes away from 0." "print round 2.5 ; 3";
    Pure "sqrt" "number" (|machine, inputs| within(machine, inputs, "a number that is not negative", f64::sqrt))
        "The square root." "print sqrt 9 + 7 ; 4";
    Pure "exp" "number" (|machine, inputs| apply(machine, inputs, libm::exp))
        "The number e raised to a power." "print exp 0 ; 1";
    Pure "ln" "number" (|machine, inputs| within(machine, inputs, "a number above 0", libm::log))
        "The natural logarithm." "print ln 1 ; 0";
    Pure "log10" "number" (|machine, inputs| within(machine, inputs, "a number above 0", libm::log10))
        "The logarithm to base 10." "print log10 1000 ; 3";
    Pure "pi" "" _
        "The ratio of a circle's circumference to its diameter." "print pi ; 3.14159265358979";
}

primitives! { ANGLES "Angles"
    Pure "sin" "degrees" (|machine, inputs| apply(machine, inputs, |degrees| sine(degrees % 360.0)))
        "The sine." "print sin 30 ; 0.5";
    Pure "cos" "degrees" (|machine, inputs| apply(machine, inputs, |degrees| cosine(degrees % 360.0)))
        "The cosine." "print cos 90 ; 0";
    Pure "tan" "degrees" (|machine, inputs| apply(machine, inputs, |it| sine(it % 360.0) / cosine(it % 360.0)))
        "The tangent." "print tan 45 ; 1";
    Pure "arcsin" "number" (|machine, inputs| within(machine, inputs, UNIT_RANGE, |it| libm::asin(it).to_degrees()))
        "The angle that has this sine." "print arcsin 1 ; 90";
    Pure "arccos" "number" (|machine, inputs| within(machine, inputs, UNIT_RANGE, |it| libm::acos(it).to_degrees()))
        "The angle that has this cosine." "print arccos -1 ; 180";
    Pure "arctan" "x (y)" (|machine, inputs| Ok(Value(arc_tangent(machine, inputs)?.float().to_degrees())))
        "The angle that has this tangent. With two inputs, the angle of the point (x, y)." "print (arctan -1 1) ; 135";
    Pure "radsin" "radians" (|machine, inputs| apply(machine, inputs, libm::sin))
        "The sine of an angle in radians." "print radsin pi / 2 ; 1";
    Pure "radcos" "radians" (|machine, inputs| apply(machine, inputs, libm::cos))
        "The cosine of an angle in radians." "print radcos pi ; -1";
    Pure "radtan" "radians" (|machine, inputs| apply(machine, inputs, libm::tan))
        "The tangent of an angle in radians." "print radtan 0 ; 0";
    Pure "radarctan" "x (y)" arc_tangent
        "As `arctan`, in radians." "print 4 * radarctan 1 ; 3.14159265358979";
}

const UNIT_RANGE: &str = "a number from -1 to 1";

/// The cosine and the sine of an angle: those of the nearest whole degree, from the turtle's table, turned on by a short
/// series. So they are exact at right angles, and symmetric. Both are NaN from 10^15 degrees on.
#[inline(always)]
fn cosine_and_sine(degrees: f64) -> (f64, f64) {
    /// Adding this leaves no bits for a fraction, so the sum's low bits are the rounded number.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    /// Whole turns that make any rounded angle positive.
    const TURNS: u64 = 360 << 42;
    if degrees.abs() < 1e15 {
        let shifted = degrees + ROUNDER;
        let whole = Heading::whole(shifted.to_bits() + TURNS - ROUNDER.to_bits()).direction();
        let rest = (degrees - (shifted - ROUNDER)).to_radians();
        let square = rest * rest;
        let cos_less_one = square * (-1.0 / 2.0 + square * (1.0 / 24.0 - square * (1.0 / 720.0)));
        let sin = rest + rest * square * (-1.0 / 6.0 + square * (1.0 / 120.0 - square * (1.0 / 5040.0)));
        (whole.x + (whole.x * cos_less_one - whole.y * sin), whole.y + (whole.y * cos_less_one + whole.x * sin))
    } else {
        (f64::NAN, f64::NAN)
    }
}

#[inline(always)]
pub(crate) fn sine(degrees: f64) -> f64 {
    cosine_and_sine(degrees).1
}

#[inline(always)]
pub(crate) fn cosine(degrees: f64) -> f64 {
    cosine_and_sine(degrees).0
}

#[inline]
fn apply(machine: &mut Machine<'_>, inputs: &[Value], function: fn(f64) -> f64) -> Output {
    let number = machine.number(inputs[0])?;
    machine.result(function(number))
}

/// Applies a function that has a finite result only for the numbers that `domain` describes.
#[inline]
fn within(machine: &mut Machine<'_>, inputs: &[Value], domain: &str, function: fn(f64) -> f64) -> Output {
    let result = function(machine.number(inputs[0])?);
    if result.is_finite() { Ok(Value(result)) } else { Err(machine.out_of_range(domain, inputs[0])) }
}

fn accumulate(machine: &mut Machine<'_>, inputs: &[Value], start: f64, combine: fn(f64, f64) -> f64) -> Output {
    let mut total = start;
    for &input in inputs {
        total = combine(total, machine.number(input)?);
    }
    machine.result(total)
}

fn modulo(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let dividend = machine.number(inputs[0])?;
    let divisor = machine.number(inputs[1])?;
    if divisor == 0.0 {
        return Err(BadNumber::DivisionByZero.into());
    }
    let rest = remainder(dividend, divisor);
    let has_wrong_sign = rest != 0.0 && (rest < 0.0) != (divisor < 0.0);
    machine.result(if has_wrong_sign { rest + divisor } else { rest })
}

/// In radians.
fn arc_tangent(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    // Adding zero drops the sign of -0, which would turn 180 degrees into -180.
    let x = machine.number(inputs[0])? + 0.0;
    match inputs.get(1) {
        Some(&y) => Ok(Value(libm::atan2(machine.number(y)? + 0.0, x))),
        None => Ok(Value(libm::atan(x))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sines_are_close_exact_at_right_angles_and_symmetric() {
        for degrees in (-9000..9000).map(|index| f64::from(index) * 0.0719) {
            let (sin, cos) = libm::sincos(degrees.to_radians());
            assert!((sine(degrees) - sin).abs() < 3e-15 && (cosine(degrees) - cos).abs() < 3e-15, "{degrees}");
        }
        assert_eq!([0.0, 90.0, 180.0, 270.0, 360e9].map(sine), [0.0, 1.0, 0.0, -1.0, 0.0]);
        assert_eq!(sine(350.0), -sine(10.0));
        assert_eq!(sine(1e-20), 1e-20f64.to_radians());
    }
}
