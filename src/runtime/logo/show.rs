//! Writes values as text. A list may nest to any depth, so the writer keeps its own stack. A small list whose parts are
//! shared may have an enormous text, so the text is made piece by piece.

use super::heap::Heap;
use super::state::LogoRuntime;
use crate::bytecode::unescaped;
use crate::diagnostic::{Diagnostic, ErrorKind, grouped, printable};
use crate::vm::{Trap, Value, runtime_error};

/// Text is passed on in pieces of about this many bytes.
const PIECE: usize = 1 << 14;
/// How many characters of a value a message shows.
const EXCERPT_LENGTH: usize = 40;
/// How many different warnings a run gives.
const MAX_WARNINGS: usize = 20;

/// What is still to be written.
#[derive(Clone, Copy)]
enum Task {
    Value(Value),
    /// The members of a list, each after a space.
    RestOfList(Value),
    /// The members of an array from an index on, and its closing brace.
    RestOfArray(Value, u32),
    CloseList,
}

struct Writer(Vec<Task>);

impl Writer {
    fn new(heap: &Heap, value: Value, has_brackets: bool) -> Self {
        Self(match heap.lists.get(value) {
            Some(pair) if !has_brackets => vec![Task::RestOfList(pair.rest), Task::Value(pair.first)],
            None if !has_brackets && value.is_list() => Vec::new(),
            _ => vec![Task::Value(value)],
        })
    }

    /// Adds to `out` until it has `length` bytes or more. Returns whether all has been written.
    fn write(&mut self, heap: &Heap, out: &mut String, length: usize) -> bool {
        while out.len() < length
            && let Some(task) = self.0.pop()
        {
            match task {
                Task::Value(value) => self.start(heap, value, out),
                Task::RestOfList(rest) => {
                    if let Some(pair) = heap.lists.get(rest) {
                        out.push(' ');
                        self.0.extend([Task::RestOfList(pair.rest), Task::Value(pair.first)]);
                    }
                }
                Task::RestOfArray(array, index) => self.continue_array(heap, array, index, out),
                Task::CloseList => out.push(']'),
            }
        }
        self.0.is_empty()
    }

    fn start(&mut self, heap: &Heap, value: Value, out: &mut String) {
        if let Some(word) = heap.word(value) {
            out.push_str(&unescaped(&word));
        } else if let Some(pair) = heap.lists.get(value) {
            out.push('[');
            self.0.push(Task::CloseList);
            if pair.rest != Value::EMPTY {
                self.0.push(Task::RestOfList(pair.rest));
            }
            self.0.push(Task::Value(pair.first));
        } else if heap.array(value).is_some() {
            out.push('{');
            self.0.push(Task::RestOfArray(value, 0));
        } else {
            out.push_str("[]");
        }
    }

    fn continue_array(&mut self, heap: &Heap, array: Value, index: u32, out: &mut String) {
        let Some(&member) = heap.array(array).and_then(|array| array.members.get(index as usize)) else {
            return out.push('}');
        };
        if index > 0 {
            out.push(' ');
        }
        self.0.extend([Task::RestOfArray(array, index + 1), Task::Value(member)]);
    }
}

impl LogoRuntime<'_> {
    /// Prints some values with `between` between them, and then `end`.
    pub fn print_all(&mut self, values: &[Value], has_brackets: bool, between: &str, end: &str) -> Result<(), Trap> {
        // What was drawn before must come out before.
        self.vm.events.flush()?;
        let mut text = String::new();
        for (index, &value) in values.iter().enumerate() {
            if index > 0 {
                text.push_str(between);
            }
            let mut writer = Writer::new(&self.heap, value, has_brackets);
            while !writer.write(&self.heap, &mut text, PIECE) {
                self.charge(text.len())?;
                self.vm.events.host.print(&text)?;
                text.clear();
            }
        }
        text.push_str(end);
        self.charge(text.len())?;
        Ok(self.vm.events.host.print(&text)?)
    }

    /// A value as `print` writes it, which must take at most `longest` bytes.
    pub fn text_of(&mut self, value: Value, longest: usize) -> Result<String, Trap> {
        let mut text = String::new();
        Writer::new(&self.heap, value, false).write(&self.heap, &mut text, longest + 1);
        self.charge(text.len())?;
        if text.len() > longest {
            let message = format!("{} takes a text of at most {} bytes", self.running_name(), grouped(longest));
            return Err(runtime_error(ErrorKind::Limit, message));
        }
        Ok(text)
    }

    /// The start of a value's text, safe to print.
    pub fn excerpt(&self, value: Value, has_brackets: bool, characters: usize) -> String {
        let heap = &self.heap;
        let mut text = String::new();
        Writer::new(heap, value, has_brackets).write(heap, &mut text, 4 * characters + 1);
        if let Some((cut, _)) = text.char_indices().nth(characters) {
            text.replace_range(cut.., "…");
        }
        printable(&text)
    }

    /// A value as a message names it.
    pub fn describe(&self, value: Value) -> String {
        let text = self.excerpt(value, true, EXCERPT_LENGTH);
        match self.heap.word(value) {
            _ if value == Value::NULL => "nothing".to_owned(),
            _ if value.as_number().is_some() => text,
            Some(word) if word.is_empty() => "the empty word".to_owned(),
            Some(_) => format!("the word `{text}`"),
            None if value == Value::EMPTY => "the empty list".to_owned(),
            None if value.is_list() => format!("the list `{text}`"),
            None => format!("the array `{text}`"),
        }
    }

    /// Gives a warning at the running instruction, unless it has been given before.
    pub fn warn_once(&mut self, warning: Diagnostic) {
        let given = &mut self.warnings;
        if given.len() < MAX_WARNINGS && given.insert(warning.message.clone()) {
            self.vm.warn(warning);
        }
    }
}
