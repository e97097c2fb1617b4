//! What a program prints, and how that differs from what the model does.

use std::str::Lines;

use crate::diagnostic::{Error, counted, quoted};
use crate::job::Console;

/// The bytes that are kept of what a program prints.
pub(super) const MAX_PRINTED: usize = 16 << 20;

#[derive(Default)]
pub(super) struct Printed {
    text: String,
    /// Whether there was more than could be kept.
    pub is_cut: bool,
}

impl Printed {
    /// All but the blanks and the blank lines at the end.
    pub fn text(&self) -> &str {
        self.text.trim_end()
    }

    /// The first way in which this differs from what the model prints.
    pub fn difference(&self, model: &Self) -> Option<String> {
        let mut lines = self.text().lines().map(str::trim_end);
        for (index, wanted) in model.text().lines().map(str::trim_end).enumerate() {
            match lines.next() {
                Some(line) if line == wanted => {}
                Some(line) => {
                    let (line, wanted) = from_difference(line, wanted);
                    return Some(format!("printed line {} is {line}, where the model prints {wanted}", index + 1));
                }
                None if index == 0 => {
                    return Some(format!("nothing is printed, where the model prints {}", shown(wanted)));
                }
                None => {
                    let count = counted(index, "line");
                    return Some(format!(
                        "the printing ends after {count}, where the model goes on with {}",
                        shown(wanted)
                    ));
                }
            }
        }
        match lines.find(|line| !line.is_empty()) {
            Some(line) => Some(format!("{} is printed after the model's last line", quoted(line))),
            None => self.is_cut.then(|| "far more is printed than the model prints".to_owned()),
        }
    }
}

fn shown(line: &str) -> String {
    if line.is_empty() { "a blank line".to_owned() } else { quoted(line) }
}

/// Quotes two lines. If they start alike at length, it leaves that out, so that the quotes show the difference.
fn from_difference(a: &str, b: &str) -> (String, String) {
    const LONGEST_START: usize = 30;
    const CONTEXT: usize = 10;
    let alike = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count();
    if alike <= LONGEST_START {
        return (shown(a), shown(b));
    }
    let rest = |line: &str| quoted(&"…".chars().chain(line.chars().skip(alike - CONTEXT)).collect::<String>());
    (rest(a), rest(b))
}

/// Hands a program its input, and keeps what it prints if that is wanted.
pub(super) struct Script<'a> {
    pub input: Lines<'a>,
    pub printed: Option<&'a mut Printed>,
}

impl Console for Script<'_> {
    fn print(&mut self, text: &str) -> Result<(), Error> {
        if let Some(printed) = &mut self.printed {
            printed.is_cut |= printed.text.len() + text.len() > MAX_PRINTED;
            if !printed.is_cut {
                printed.text.push_str(text);
            }
        }
        Ok(())
    }

    fn read_line(&mut self) -> Result<Option<String>, Error> {
        Ok(self.input.next().map(str::to_owned))
    }
}
