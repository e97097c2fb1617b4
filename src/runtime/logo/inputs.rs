//! Helpers for primitives: they check and convert an input, or build an output. Those that take long consume fuel.

use super::heap::{Heap, MAX_BYTES, too_much_memory};
use super::state::LogoRuntime;
use super::word::Word;
use crate::bytecode::{Op, Pools, Unary, canonical, read_number};
use crate::diagnostic::{Diagnostic, ErrorKind, quoted};
use crate::vm::{Trap, Value, runtime_error};

/// Work on this many members or bytes counts as one step.
const WORK_PER_STEP: usize = 16;

impl LogoRuntime<'_> {
    /// Consumes the fuel for work on a number of members or bytes.
    #[inline]
    pub fn charge(&mut self, work: usize) -> Result<(), Trap> {
        self.vm.events.consume_fuel((work / WORK_PER_STEP) as u64)
    }

    /// What messages call the instruction that is running.
    pub fn running_name(&self) -> String {
        let name = match self.vm.op() {
            Op::Primitive(name, _) => match self.vm.running_module().text(name) {
                "%width" => "setpensize",
                "%shape" => "filled",
                other => other,
            },
            Op::Binary(operator) => match operator.spelling() {
                "==" => "=",
                "!=" => "<>",
                other => other,
            },
            Op::Unary(Unary::Negate) => "-",
            Op::Forward => "forward",
            Op::Back => "back",
            Op::Left => "left",
            Op::Right => "right",
            Op::PickColor => "setpencolor",
            Op::RepeatPopped => "repeat",
            op => op.name(),
        };
        format!("`{name}`")
    }

    /// The error for an input that is not what the running instruction needs.
    #[cold]
    pub fn wrong_type(&self, wanted: &str, found: Value) -> Trap {
        self.input_error(ErrorKind::Type, wanted, found).into()
    }

    /// As [`Self::wrong_type`], for an input of the right type.
    #[cold]
    pub fn out_of_range(&self, wanted: &str, found: Value) -> Trap {
        self.input_error(ErrorKind::Value, wanted, found).into()
    }

    pub fn input_error(&self, kind: ErrorKind, wanted: &str, found: Value) -> Diagnostic {
        Diagnostic::error(kind, format!("{} needs {wanted}, not {}", self.running_name(), self.describe(found)))
    }

    /// The number that a value is, or spells.
    #[inline]
    pub fn as_number(&mut self, value: Value) -> Result<Option<f64>, Trap> {
        if let Some(number) = value.as_number() {
            return Ok(Some(number));
        }
        Ok(self.as_word(value)?.and_then(|word| read_number(&word)))
    }

    #[inline]
    pub fn number(&mut self, value: Value) -> Result<f64, Trap> {
        if value.float().is_finite() { Ok(value.float()) } else { self.number_from_word(value) }
    }

    fn number_from_word(&mut self, value: Value) -> Result<f64, Trap> {
        if let Some(number) = self.as_number(value)?.filter(|number| number.is_finite()) {
            return Ok(number);
        }
        let is_name = |word: &Word| word.starts_with(char::is_alphabetic) && word.chars().all(char::is_alphanumeric);
        let name = self.as_word(value)?.filter(is_name);
        let help = name.map(|name| match &*name {
            "true" | "false" => "to compare what a procedure outputs, put its call in parentheses".to_owned(),
            name => format!("for a variable's value, write {}", quoted(&format!(":{name}"))),
        });
        Err(self.input_error(ErrorKind::Type, "a number", value).maybe_help(help).into())
    }

    pub fn integer(&mut self, value: Value) -> Result<i64, Trap> {
        let number = self.number(value)?;
        let fits = (i64::MIN as f64..=i64::MAX as f64).contains(&number) && number == (number as i64) as f64;
        if fits { Ok(number as i64) } else { Err(self.out_of_range("a whole number", value)) }
    }

    /// The result of a calculation, which must be finite.
    #[inline]
    pub fn result(&self, number: f64) -> Result<Value, Trap> {
        if number.is_finite() {
            return Ok(Value(number));
        }
        let why = if number.is_nan() { "is not a number" } else { "is infinite, or too large to hold" };
        Err(runtime_error(ErrorKind::Value, format!("the result of {} {why}", self.running_name())))
    }

    #[inline]
    pub fn as_word(&mut self, value: Value) -> Result<Option<Word>, Trap> {
        let word = self.heap.word(value);
        if let Some(long @ (Word::Shared(_) | Word::Slice { .. })) = &word {
            self.charge(long.len())?;
        }
        Ok(word)
    }

    #[inline]
    pub fn word(&mut self, value: Value) -> Result<Word, Trap> {
        self.as_word(value)?.ok_or_else(|| self.wrong_type("a word", value))
    }

    /// A word as a name, in its canonical form.
    pub fn name(&mut self, value: Value) -> Result<String, Trap> {
        let word = self.as_word(value)?.ok_or_else(|| self.wrong_type("a name", value))?;
        Ok(canonical(&word).into_owned())
    }

    /// The value of the variable with a canonical name, if it has one.
    pub fn variable(&self, name: &str) -> Option<Value> {
        let variables = &self.variables;
        Some(variables.get(&self.vm.stack, variables.find(name)?)).filter(|&value| value != Value::UNSET)
    }

    /// Whether a value counts as true, if it is a condition at all.
    pub fn as_truth(&mut self, value: Value) -> Result<Option<bool>, Trap> {
        if let Some(truth) = value.as_boolean() {
            return Ok(Some(truth));
        }
        Ok(self.as_word(value)?.and_then(|word| match &*canonical(&word) {
            "true" => Some(true),
            "false" => Some(false),
            other => read_number(other).map(|number| number != 0.0),
        }))
    }

    pub fn truth(&mut self, value: Value) -> Result<bool, Trap> {
        self.as_truth(value)?.ok_or_else(|| {
            runtime_error(ErrorKind::Type, format!("a condition must be true or false, not {}", self.describe(value)))
        })
    }

    /// The members of a list.
    pub fn list(&mut self, value: Value) -> Result<Vec<Value>, Trap> {
        if !value.is_list() {
            return Err(self.wrong_type("a list", value));
        }
        let members: Vec<Value> = self.heap.lists.members(value).collect();
        self.charge(members.len())?;
        Ok(members)
    }

    /// The members of a list or an array, or the characters of a word.
    pub fn members(&mut self, value: Value) -> Result<Vec<Value>, Trap> {
        if let Some(array) = self.heap.array(value) {
            let members = array.members.to_vec();
            self.charge(members.len())?;
            return Ok(members);
        }
        let Some(word) = self.as_word(value)? else { return self.list(value) };
        Heap::check_length(word.chars().count())?;
        Ok(word.chars().map(|character| self.new_character(character)).collect())
    }

    /// The members of a list that must hold so many numbers. `wanted` describes such a list.
    pub fn numbers_in<const N: usize>(&mut self, value: Value, wanted: &str) -> Result<[f64; N], Trap> {
        let members: Vec<Value> = self.heap.lists.members(value).take(N + 1).collect();
        let mut numbers = [0.0; N];
        if members.len() != N {
            return Err(self.wrong_type(wanted, value));
        }
        for (number, member) in numbers.iter_mut().zip(members) {
            *number = self.as_number(member)?.ok_or_else(|| {
                let is_code = self.heap.word(member).is_some_and(|word| word.contains(':'));
                let help = is_code.then(|| "brackets keep words as they are; `(list :a :b)` holds values".to_owned());
                self.input_error(ErrorKind::Type, wanted, value).maybe_help(help)
            })?;
        }
        Ok(numbers)
    }

    pub fn new_character(&mut self, character: char) -> Value {
        self.heap.new_word(character.encode_utf8(&mut [0; 4]))
    }

    #[inline]
    pub fn new_word(&mut self, text: &str) -> Result<Value, Trap> {
        if text.len() > MAX_BYTES {
            return Err(too_much_memory());
        }
        Ok(self.heap.new_word(text))
    }

    pub fn new_list(&mut self, members: &[Value]) -> Result<Value, Trap> {
        Heap::check_length(members.len())?;
        self.charge(members.len())?;
        Ok(self.heap.new_list(members, Value::EMPTY))
    }

    /// A word of `members` if `model` is a word, and else a list of them.
    pub fn new_like(&mut self, model: Value, members: &[Value]) -> Result<Value, Trap> {
        if self.heap.is_word(model) { self.join(members) } else { self.new_list(members) }
    }
}
