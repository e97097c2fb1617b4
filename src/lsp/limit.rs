//! The limit on the size of an answer. A file of a few megabytes can ask for hundreds, which would freeze an editor.

use std::io::{self, Write};

use lsp_server::ErrorCode;
use serde_json::Value;

use super::json::Failure;

/// The most bytes of JSON that the items of one answer may take.
pub(super) const MAX_ANSWER_BYTES: usize = 4 << 20;

/// As many of the first items as fit an answer, and whether that is all of them.
pub(super) fn first_items(items: impl Iterator<Item = Value>) -> (Vec<Value>, bool) {
    let mut size = ByteCount(0);
    let mut kept = Vec::new();
    for item in items {
        serde_json::to_writer(&mut size, &item).expect("counting cannot fail");
        size.0 += ",".len();
        if size.0 > MAX_ANSWER_BYTES {
            return (kept, false);
        }
        kept.push(item);
    }
    (kept, true)
}

/// For an answer that would be wrong if it were cut short.
pub(super) fn all_items(items: impl Iterator<Item = Value>) -> Result<Vec<Value>, Failure> {
    let (kept, is_all) = first_items(items);
    let why = || format!("the name occurs too often: the answer would be larger than {} MiB", MAX_ANSWER_BYTES >> 20);
    if is_all { Ok(kept) } else { Err(Failure::new(ErrorCode::RequestFailed, why())) }
}

struct ByteCount(usize);

impl Write for ByteCount {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
