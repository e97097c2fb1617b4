//! The part of a line of input that the program has not read yet.

#[derive(Default)]
pub(super) struct UnreadInput {
    /// The last line that the host gave, with its end.
    line: String,
    /// How many of its bytes have been read.
    position: usize,
}

impl UnreadInput {
    pub fn of_line(line: String) -> Self {
        Self { line: line + "\n", position: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.position == self.line.len()
    }

    pub fn take_letter(&mut self) -> Option<char> {
        let letter = self.line[self.position..].chars().next()?;
        self.position += letter.len_utf8();
        Some(letter)
    }

    /// All that is left, without the line's end.
    pub fn take_rest(&mut self) -> String {
        let Self { mut line, position } = std::mem::take(self);
        line.drain(..position);
        line.pop();
        line
    }
}
