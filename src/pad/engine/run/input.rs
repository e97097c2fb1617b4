//! The lines that a run has been given. Every rerun reads the same.

use std::sync::Arc;

#[derive(Clone, Default)]
pub(crate) struct Input {
    lines: Arc<Vec<String>>,
    has_ended: bool,
}

impl Input {
    pub fn new(lines: Vec<String>) -> Self {
        Self { lines: Arc::new(lines), has_ended: false }
    }

    /// `None` ends the input.
    pub fn add(&mut self, line: Option<String>) {
        match line {
            Some(line) if !self.has_ended => Arc::make_mut(&mut self.lines).push(line),
            _ => self.has_ended = true,
        }
    }

    /// Whether reading a line needs no answer from the user.
    pub fn has_answer(&self, index: usize) -> bool {
        index < self.lines.len() || self.has_ended
    }

    pub fn line(&self, index: usize) -> Option<String> {
        self.lines.get(index).cloned()
    }
}
