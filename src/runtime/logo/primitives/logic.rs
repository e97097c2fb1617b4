//! Comparisons, questions about values, and bits.

use super::row::{Output, primitives};
use crate::vm::{Machine, Value};

primitives! { COMPARISON "Comparing"
    Pure "equalp equal?" "thing1 thing2" _
        "Whether two things are equal, as by `=`." r#"print equalp "Cat "cat ; true"#;
    Pure "notequalp notequal?" "thing1 thing2" _
        "Whether two things differ, as by `<>`." "print notequalp 1 1.0 ; false";
    Pure "lessp less?" "number1 number2" _
        "Whether the first number is the smaller, as by `<`." "print lessp 1 2 ; true";
    Pure "greaterp greater?" "number1 number2" _
        "Whether the first number is the larger, as by `>`." "print greaterp 1 2 ; false";
    Pure "lessequalp lessequal?" "number1 number2" _
        "Whether the first number is at most the second, as by `<=`." "print lessequalp 2 2 ; true";
    Pure "greaterequalp greaterequal?" "number1 number2" _
        "Whether the first number is at least the second, as by `>=`." "print greaterequalp 1 2 ; false";
    Pure "and" "condition1 condition2 ..." _
        "Whether all conditions hold. One in brackets is run only if it is needed." "print and 1 > 2 [1 / 0] ; false";
    Pure "or" "condition1 condition2 ..." _
        "Whether any condition holds. One in brackets is run only if it is needed." "print or 1 < 2 [1 / 0] ; true";
    Pure "xor" "condition1 condition2 ..." exclusive_or
        "Whether an odd number of conditions hold." "print xor 1 < 2 2 < 3 ; false";
    Pure "not" "condition" _
        "Whether a condition fails." "print not 1 > 2 ; true";
    Pure "true" "" _
        "The word `true`." "print true ; true";
    Pure "false" "" _
        "The word `false`." "print false ; false";
}

primitives! { QUESTIONS "Asking about a value"
    Pure "wordp word?" "thing" (|machine, inputs| Ok(Value::boolean(machine.symbolic.store.word(inputs[0]).is_some())))
        "Whether a thing is a word. A number is one." "print wordp 5 ; true";
    Pure "listp list?" "thing" (|_, inputs| Ok(Value::boolean(inputs[0].is_list())))
        "Whether a thing is a list." "print listp [] ; true";
    Pure "arrayp array?" "thing" (|machine, inputs| Ok(Value::boolean(machine.symbolic.store.array(inputs[0]).is_some())))
        "Whether a thing is an array." "print arrayp {1 2} ; true";
    Pure "numberp number?" "thing" (|machine, inputs| Ok(Value::boolean(machine.as_number(inputs[0])?.is_some())))
        "Whether a thing is a word that reads as a number." r#"print numberp "1e3 ; true"#;
    Pure "emptyp empty?" "thing" (|_, inputs| Ok(Value::boolean(inputs[0].is_empty())))
        "Whether a thing is the empty list or the empty word." "print emptyp butfirst [a] ; true";
    Pure "beforep before?" "word1 word2" is_before
        "Whether the first word comes before the second, as text." "print beforep 10 9 ; true";
    Pure "memberp member?" "thing list" is_member
        "Whether a list, an array or a word has a member that equals the thing." "print memberp 2 [1 2] ; true";
    Pure "substringp substring?" "part whole" is_substring
        "Whether the first word is a part of the second." r#"print substringp "urt "turtle ; true"#;
}

primitives! { BITS "Bits"
    Pure "bitand" "number1 number2 ..." (|machine, inputs| fold_bits(machine, inputs, -1, |a, b| a & b))
        "The bits that all the numbers have." "print bitand 12 10 ; 8";
    Pure "bitor" "number1 number2 ..." (|machine, inputs| fold_bits(machine, inputs, 0, |a, b| a | b))
        "The bits that any of the numbers has." "print bitor 12 10 ; 14";
    Pure "bitxor" "number1 number2 ..." (|machine, inputs| fold_bits(machine, inputs, 0, |a, b| a ^ b))
        "The bits that an odd number of the numbers have." "print bitxor 12 10 ; 6";
    Pure "bitnot" "number" (|machine, inputs| fold_bits(machine, inputs, -1, |a, b| a ^ b))
        "A number with all its 64 bits flipped." "print bitnot 0 ; -1";
    Pure "ashift" "number places" (|machine, inputs| shift(machine, inputs, |bits| bits))
        "Shift left, or right if the places are negative, and keep the sign." "print ashift -16 -2 ; -4";
    Pure "lshift" "number places" (|machine, inputs| shift(machine, inputs, |bits| bits & 0xFFFF_FFFF))
        "Shift left, or shift the low 32 bits right, with no sign." "print lshift -1 -28 ; 15";
}

fn exclusive_or(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let mut is_odd = false;
    for &input in inputs {
        is_odd ^= machine.truth(input)?;
    }
    Ok(Value::boolean(is_odd))
}

fn is_before(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    Ok(Value::boolean(machine.comparable(inputs[0])? < machine.comparable(inputs[1])?))
}

fn is_member(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    let members = machine.members(inputs[1])?;
    Ok(Value::boolean(machine.position_of(inputs[0], &members)?.is_some()))
}

fn is_substring(machine: &mut Machine<'_>, inputs: &[Value]) -> Output {
    if inputs.iter().any(|&input| machine.symbolic.store.word(input).is_none()) {
        return Ok(Value::FALSE);
    }
    Ok(Value::boolean(machine.comparable(inputs[1])?.contains(&machine.comparable(inputs[0])?)))
}

fn fold_bits(machine: &mut Machine<'_>, inputs: &[Value], start: i64, combine: fn(i64, i64) -> i64) -> Output {
    let mut bits = start;
    for &input in inputs {
        bits = combine(bits, machine.integer(input)?);
    }
    Ok(Value::number(bits as f64))
}

/// `kept` picks the bits that a shift to the right starts from.
fn shift(machine: &mut Machine<'_>, inputs: &[Value], kept: fn(i64) -> i64) -> Output {
    let bits = machine.integer(inputs[0])?;
    let shifted = match machine.integer(inputs[1])? {
        64.. => 0,
        places @ 0.. => bits << places,
        places => kept(bits) >> places.unsigned_abs().min(63),
    };
    Ok(Value::number(shifted as f64))
}
