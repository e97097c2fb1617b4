//! What the pool and a worker say to each other. A message is a list of byte strings, each after its length.
//!
//! | From | Message |
//! |---|---|
//! | The pool, once | The model's bytecode, and the input |
//! | The worker, once it has run the model | An empty string |
//! | The pool | A submission's name and contents |
//! | The worker | An [`Assessment`] |

use std::io::{self, Read, Write};

use crate::grade::{Grade, Verdict};

pub(super) fn send(out: &mut dyn Write, parts: &[&[u8]]) -> io::Result<()> {
    for part in parts {
        out.write_all(&(part.len() as u64).to_le_bytes())?;
        out.write_all(part)?;
    }
    out.flush()
}

pub(super) fn receive<const PARTS: usize>(from: &mut dyn Read) -> io::Result<[Vec<u8>; PARTS]> {
    let mut parts = [const { Vec::new() }; PARTS];
    for part in &mut parts {
        let mut length = [0; 8];
        from.read_exact(&mut length)?;
        let length = u64::from_le_bytes(length);
        if from.take(length).read_to_end(part)? as u64 != length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
    Ok(parts)
}

pub(super) fn text(part: &[u8]) -> String {
    String::from_utf8_lossy(part).into_owned()
}

pub(super) struct Assessment {
    pub grade: Grade,
    pub exhibits: Exhibits,
}

/// What a card of the sheet shows. Whatever is absent or not wanted is empty.
#[derive(Default)]
pub(super) struct Exhibits {
    pub drawing_png: Vec<u8>,
    pub overlay_png: Vec<u8>,
    pub printed: String,
}

impl From<Grade> for Assessment {
    fn from(grade: Grade) -> Self {
        Self { grade, exhibits: Exhibits::default() }
    }
}

impl Assessment {
    pub fn send(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { grade: Grade { verdict, why }, exhibits: Exhibits { drawing_png, overlay_png, printed } } = self;
        send(out, &[verdict.name().as_bytes(), why.as_bytes(), drawing_png, overlay_png, printed.as_bytes()])
    }

    pub fn receive(from: &mut dyn Read) -> io::Result<Self> {
        let [name, why, drawing_png, overlay_png, printed] = receive(from)?;
        let verdict = Verdict::ALL.into_iter().find(|verdict| verdict.name().as_bytes() == name);
        let grade = Grade { verdict: verdict.ok_or(io::ErrorKind::InvalidData)?, why: text(&why) };
        Ok(Self { grade, exhibits: Exhibits { drawing_png, overlay_png, printed: text(&printed) } })
    }
}
