//! Completion and help on a word, from the same analysis that the language server uses.

use serde_json::{Value, json};

use super::draft::Draft;
use super::message::Fields;
use crate::analysis::Analysis;
use crate::diagnostic::Error;

const MAX_SUGGESTIONS: usize = 60;

/// A place in the editor's text.
pub(crate) struct Caret {
    draft: Draft,
    /// In UTF-16 units, as a browser counts.
    offset: usize,
}

impl Caret {
    pub fn of(fields: &Fields) -> Result<Self, Error> {
        Ok(Self { draft: fields.get("draft")?, offset: fields.get("offset")? })
    }

    pub fn complete(&self) -> Result<Value, Error> {
        let text = &self.draft.text;
        let offset = self.byte_offset();
        let completions = self.analysis()?.completions(offset as u32);
        let start = (completions.typed.start as usize).min(offset);
        let typed = text[start..offset].to_lowercase();
        let fitting = completions.choices.iter().filter(|choice| choice.label.to_lowercase().starts_with(&typed));
        let suggestions = fitting.take(MAX_SUGGESTIONS).map(|choice| match choice.help {
            Some(help) => json!({ "name": choice.label, "usage": choice.detail, "help": help }),
            None => json!({ "name": choice.label, "usage": choice.label, "help": choice.detail }),
        });
        Ok(json!({ "start": text[..start].encode_utf16().count(), "suggestions": suggestions.collect::<Value>() }))
    }

    pub fn explain(&self) -> Result<Value, Error> {
        let hover = self.analysis()?.hover(self.byte_offset() as u32);
        Ok(hover.map(|hover| json!({ "usage": hover.usage, "help": hover.help })).into())
    }

    fn analysis(&self) -> Result<Analysis, Error> {
        Ok(Analysis::new(self.draft.language()?, &self.draft.text))
    }

    fn byte_offset(&self) -> usize {
        let mut units = 0;
        for (offset, letter) in self.draft.text.char_indices() {
            if units >= self.offset {
                return offset;
            }
            units += letter.len_utf16();
        }
        self.draft.text.len()
    }
}
