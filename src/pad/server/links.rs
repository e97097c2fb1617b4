//! The server's part in links: one that is given as an argument, and the address that new ones are made for. Only the
//! page packs and unpacks them.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::draft_store::{create_private_folder, state_folder};
use crate::diagnostic::{Error, ErrorKind};
use crate::system::{StagedFile, about};

/// What a whole link has no need of, so that nothing in a damaged one has a meaning to a browser's launcher.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'%');

fn is_address(text: &str) -> bool {
    ["https://", "http://", "file://"].iter().any(|scheme| text.starts_with(scheme))
}

/// Whether a text starts like `leona1-150-`.
fn is_fragment(text: &str) -> bool {
    let is_number = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let parts: Vec<_> = text.strip_prefix("leona").unwrap_or_default().splitn(3, '-').collect();
    matches!(parts[..], [version, count, digits] if is_number(version) && is_number(count) && !digits.contains('.'))
}

/// The fragment of the argument, if that is a link and not the name of a file.
pub(super) fn fragment_of(argument: &Path) -> Result<Option<String>, Error> {
    let Some(text) = argument.to_str().filter(|_| !argument.exists()).map(str::trim) else { return Ok(None) };
    let fragment = text.split_once('#').map_or(text, |(_, fragment)| fragment);
    if is_address(text) && (fragment == text || fragment.is_empty()) {
        return Err(Error::new(ErrorKind::Usage, "the link is cut short: its program should come after a `#`"));
    }
    Ok((is_address(text) || is_fragment(fragment)).then(|| utf8_percent_encode(fragment, ESCAPED).to_string()))
}

/// Reads the value of `--share-address`.
pub(super) fn parse_address(text: &str) -> Result<String, &'static str> {
    if is_address(text) { Ok(text.to_owned()) } else { Err("expected one such as https://example.org/leonapad.html") }
}

/// The address of the page that links are made for. It is kept in a file, because a browser keeps what it stores apart
/// by port, and each launch has another.
pub(super) struct ShareAddress {
    /// `None` if the user has no home.
    folder: Option<PathBuf>,
    address: Mutex<String>,
}

const FILE_NAME: &str = "share-address.txt";

impl ShareAddress {
    /// Starts with the one that is given, and else with the one that the user typed last.
    pub fn new(given: Option<String>) -> Self {
        let folder = state_folder().map(|state| state.join("leonapad"));
        let remembered = || fs::read_to_string(folder.as_ref()?.join(FILE_NAME)).ok();
        let address = given.or_else(remembered).unwrap_or_default();
        Self { folder, address: Mutex::new(address.trim().to_owned()) }
    }

    pub fn get(&self) -> String {
        self.address.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn keep(&self, typed: String) -> io::Result<()> {
        let mut address = self.address.lock().unwrap_or_else(PoisonError::into_inner);
        *address = typed;
        let Some(folder) = &self.folder else { return Ok(()) };
        create_private_folder(folder).map_err(|error| about("make", &folder.to_string_lossy(), &error))?;
        let mut file = StagedFile::create(&folder.join(FILE_NAME))?;
        writeln!(file, "{address}")?;
        file.commit()
    }
}
